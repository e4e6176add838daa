"""Decides a list of periods. It sees nothing else, and knows nothing of the reduction."""

from proofs_smt.oracle import old_paths
from proofs_smt.oracle.decision import ENGINES, Engine, decide
from proofs_smt.oracle.verdicts import Feasible, Infeasible, Unknown, Verdict

__all__ = ["ENGINES", "Engine", "Feasible", "Infeasible", "Unknown", "Verdict", "decide"]

old_paths.install()
