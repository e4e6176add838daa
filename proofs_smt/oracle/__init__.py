"""The oracle: it decides whether a list of periods has a schedule.

It sees the periods and nothing else, and knows nothing of the reductions that it is used to test.
Start reading at `decision.py`. docs/oracle.md describes the methods.
"""

from pinwheel.import_paths import moved_members
from proofs_smt.oracle.decision import ENGINES, Engine, decide, decide_by_definition
from proofs_smt.oracle.verdicts import (
    Cause,
    Feasible,
    Infeasible,
    Unknown,
    Verdict,
    method_in_words,
)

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
    "method_in_words",
]

# Names that earlier releases had in this package can still be looked up here.
__getattr__ = moved_members(__name__)
