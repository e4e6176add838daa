"""Decides a list of periods. It sees nothing else, and knows nothing of the reduction."""

from pinwheel.import_paths import moved_members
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

__getattr__ = moved_members(__name__)
