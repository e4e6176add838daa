"""The paper's arithmetic, proved by z3 with no bound on n, p or m."""

from proofs_smt.lemmas import arithmetic, disjointness, gadgets, model, regions, soundness
from proofs_smt.lemmas.obligations import REGISTERED, Obligation
from proofs_smt.lemmas.prover import Outcome, Result, prove, state

# In the order of the paper.
OBLIGATIONS = tuple(
    obligation
    for section in (arithmetic, model, soundness, regions, disjointness, gadgets)
    for obligation in REGISTERED
    if obligation.module == section.__name__
)

__all__ = ["OBLIGATIONS", "Obligation", "Outcome", "Result", "prove", "state"]
