"""Asks a SAT solver for a proof that the checker's own clauses cannot all hold.

A *clause* is a list of variable numbers, negative for "not", of which at least one must hold. z3's
"unsat" is of no use here, since z3 was asked about other formulas than those the checker builds.

The proof is in the DRUP format: a list of further clauses, each of which follows from those before
it by unit propagation (see docs/certificates.md), and the last of which is empty. Each is written
on a line that ends in 0. For the clauses [1, 2], [1, -2], [-1, 2] and [-1, -2], one proof is the
line "1 0" and then the line "0".
"""

from pinwheel.problems.errors import Invalid

# Python notices Ctrl-C only between two calls of the solver. So each call stops after this many
# conflicts, which are the dead ends of its search. That takes under a second.
_CONFLICTS_PER_CALL = 5_000


def drup_proof(clauses: list[list[int]]) -> bytes:
    """Return a DRUP proof that the clauses have no solution, or raise `Invalid` if they have."""
    from pysat.solvers import Glucose4  # slow to import, and most certificates need no clauses

    if [] in clauses:
        return b""  # an empty clause is a contradiction already
    with Glucose4(bootstrap_with=clauses, with_proof=True) as solver:
        has_solution = None
        while has_solution is None:
            solver.conf_budget(_CONFLICTS_PER_CALL)
            # Without `expect_interrupt`, and in plain `solve`, pysat takes over SIGINT. Ctrl-C then
            # jumps out of the solver's C++ code, which can crash the interpreter.
            has_solution = solver.solve_limited(expect_interrupt=True)
        if has_solution:
            raise Invalid("step", "the clauses that the oracle refuted have a solution")
        return "".join(f"{line}\n" for line in [*solver.get_proof(), "0"]).encode()
