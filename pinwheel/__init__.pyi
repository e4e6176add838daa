from pinwheel import strategies
from pinwheel.engine.challenge import challenge
from pinwheel.engine.claims import NotApplicable, claim
from pinwheel.problems import Formula, Graph, Instance, Invalid, ThreeDM, TooLarge
from pinwheel.reductions import Construction, Problem, Reduction, primes_above
from proofs_smt.oracle import Feasible, Infeasible, Unknown, decide

__version__: str
__all__ = [
    "Construction",
    "Feasible",
    "Formula",
    "Graph",
    "Infeasible",
    "Instance",
    "Invalid",
    "NotApplicable",
    "Problem",
    "Reduction",
    "ThreeDM",
    "TooLarge",
    "Unknown",
    "challenge",
    "claim",
    "decide",
    "primes_above",
    "strategies",
]
