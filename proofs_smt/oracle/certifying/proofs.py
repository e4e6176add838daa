"""A clausal proof for the checker's own clauses. z3's refutation speaks of other formulas."""

from pinwheel.problems.errors import Invalid


def drup_proof(clauses: list[list[int]]) -> bytes:
    from pysat.solvers import Glucose4  # most certificates need no clauses

    if not all(clauses):
        return b""
    with Glucose4(bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            raise Invalid("step", "the clauses that the oracle refuted have a solution")
        return "".join(f"{line}\n" for line in [*solver.get_proof(), "0"]).encode()
