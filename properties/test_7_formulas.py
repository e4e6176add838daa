"""Our own link, from satisfiability to (2,3)-3DM. The paper cites it, as Theorem A.2."""

from itertools import islice

from pinwheel.engine.claims import NotApplicable, claim
from pinwheel.engine.sat_solver import MOST_CONFLICTS, exact_cover, true_variables
from pinwheel.problems import Formula, check_assignment
from pinwheel.reductions import Construction

from .definitions import assignments, covers_once, satisfies, satisfying_assignments
from .domains import FORMULAS
from .outputs import three_dm_of
from .validators import Faults, expect_verdict


def _is_satisfiable(formula: Formula) -> bool:
    return next(satisfying_assignments(formula), None) is not None


@claim("sat/assignments", FORMULAS)
def test_exactly_the_satisfying_assignments_are_accepted(formula: Formula) -> None:
    for values in [*islice(assignments(formula), 4), *islice(satisfying_assignments(formula), 2)]:
        false: Faults = {"clause": {(c,) for c in formula.clauses if not satisfies([c], values)}}
        expect_verdict(false, check_assignment, formula, values)


@claim("sat/three-literals", FORMULAS)
def test_clauses_of_three_literals_keep_the_answer(
    construction: Construction, formula: Formula
) -> None:
    full = construction.full_clauses(formula)
    assert full, "no clause is left"
    for clause in full:
        assert len(clause) == 3, f"the clause {clause} has {len(clause)} literals"
    before, after = _is_satisfiable(formula), true_variables(full, MOST_CONFLICTS) is not None
    assert before == after, f"the formula is {'' if before else 'un'}satisfiable, but not {full}"


@claim("sat/valid", FORMULAS)
def test_the_rings_form_a_valid_instance(construction: Construction, formula: Formula) -> None:
    # `ThreeDM` refuses to be invalid, which has a property of its own.
    source, m = three_dm_of(construction, formula), len(construction.full_clauses(formula))
    counts = source.q, len(source.triples)
    assert counts == (14 * m, 33 * m), f"with m = {m}, q and the number of triples are {counts}"


@claim("sat/equivalence", FORMULAS)
def test_satisfiable_iff_matching(construction: Construction, formula: Formula) -> None:
    source = three_dm_of(construction, formula)
    assignment = "an" if _is_satisfiable(formula) else "no"
    matching = "a" if exact_cover(source.elements, source.triples, MOST_CONFLICTS) else "no"
    assert (assignment == "no") == (matching == "no"), (
        f"the formula has {assignment} assignment, but its instance has {matching} matching"
    )


@claim("sat/equivalence", FORMULAS, argument=True)
def test_assignments_and_matchings_correspond(construction: Construction, formula: Formula) -> None:
    source, solutions = (
        three_dm_of(construction, formula),
        list(islice(satisfying_assignments(formula), 8)),
    )
    if not solutions:
        raise NotApplicable("the formula is unsatisfiable")
    for values in (solutions[0], solutions[-1]):
        matching = construction.ring_matching(formula, values)
        is_matching = set(matching) <= set(source.triples) and covers_once(
            source.elements, matching
        )
        assert is_matching, f"the assignment {values} gives no matching"
    # The solver's matching may choose otherwise in each of the three copies.
    for found in (
        matching,
        exact_cover(source.elements, source.triples, MOST_CONFLICTS) or matching,
    ):
        decoded = construction.assignment(formula, found)
        is_whole = decoded.keys() == set(range(1, formula.variables + 1))
        assert is_whole and satisfies(formula.clauses, decoded), f"a matching decodes to {decoded}"
    nothing: Faults = {"cover": {(source.r[0],)}}
    expect_verdict(nothing, construction.assignment, formula, [])
