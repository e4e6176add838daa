"""Decides a list of periods. It sees nothing else, and knows nothing of the reduction."""

from proofs_smt.oracle import old_paths
from proofs_smt.oracle.decision import ENGINES, Engine, decide, decide_by_definition
from proofs_smt.oracle.verdicts import Cause, Feasible, Infeasible, Unknown, Verdict

__all__ = [
    "ENGINES",
    "Cause",
    "Engine",
    "Feasible",
    "Infeasible",
    "Unknown",
    "Verdict",
    "decide",
    "decide_by_definition",
]

old_paths.install()
