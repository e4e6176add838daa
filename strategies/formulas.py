"""Formulas: a Hypothesis strategy, every small one, and the shapes that a clause list can have.

A *shape* is a feature that a formula may have, such as a clause that repeats a literal. `quotas.py`
sees to it that every run meets each of them.
"""

from collections import Counter
from functools import cache, partial
from itertools import combinations_with_replacement, product
from random import Random

from hypothesis import strategies as st

from pinwheel.problems import Formula

from .building import built
from .quotas import Catalogue, Shape
from .sizes import check_bounds

_MOST_VARIABLES = 7  # of a formula that is built for a shape, so that its truth table is short

REPEAT = "a clause that repeats a literal"
TAUTOLOGY = "a clause with a literal and its negation"
UNUSED = "a variable in no clause"
ONCE = "a variable that occurs once"
OFTEN = "a variable that occurs four times or more"
TWO_LONG = "two clauses of four literals or more"
_LENGTHS = [f"a clause of length {length}" for length in (0, 1, 2, 3, 4, 5, "6 or more")]


def cnf_formulas(
    *, max_variables: int = 5, max_clauses: int = 6, max_literals: int = 5
) -> st.SearchStrategy[Formula]:
    """A strategy for formulas, satisfiable or not.

    A clause may be empty or repeat a literal, and a variable may occur in no clause.

    Args:
        max_variables: The most variables.
        max_clauses: The most clauses. The fewest is none.
        max_literals: The most literals in one clause.

    Raises:
        InvalidArgument: If one of them is below 1.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import cnf_formulas
        >>> find(cnf_formulas(), lambda formula: any(formula.clauses))
        Formula(clauses=((1,),), variables=1)
    """
    check_bounds("variables", 1, max_variables)
    check_bounds("clauses", 1, max_clauses)
    check_bounds("literals", 1, max_literals)

    def with_variables(variables: int) -> st.SearchStrategy[Formula]:
        literals = st.sampled_from([sign * v for v in range(1, variables + 1) for sign in (1, -1)])
        clauses = st.lists(st.lists(literals, max_size=max_literals), max_size=max_clauses)
        return built(clauses, partial(Formula, variables=variables))

    return st.integers(1, max_variables).flatmap(with_variables)


@cache
def small_formulas() -> tuple[Formula, ...]:
    """List the formulas of at most two clauses, each with at most one literal of two variables."""
    clauses = [(), (1,), (-1,), (2,), (-2,)]
    lists = (combinations_with_replacement(clauses, count) for count in range(3))
    return tuple(Formula(chosen) for of_one_length in lists for chosen in of_one_length)


def shapes_of(formula: Formula) -> set[str]:
    """The names of all the shapes that the formula has."""
    clauses = formula.clauses
    occurrences = Counter(abs(literal) for clause in clauses for literal in clause)
    holds = {
        REPEAT: any(len(set(clause)) < len(clause) for clause in clauses),
        TAUTOLOGY: any(-literal in clause for clause in clauses for literal in clause),
        UNUSED: len(occurrences) < formula.variables,
        ONCE: 1 in occurrences.values(),
        OFTEN: any(times >= 4 for times in occurrences.values()),
        TWO_LONG: sum(len(clause) >= 4 for clause in clauses) >= 2,
    }
    lengths = {_LENGTHS[min(len(clause), 6)] for clause in clauses}
    return lengths | {name for name, is_so in holds.items() if is_so}


def _is_satisfiable(formula: Formula) -> bool:
    """Go through the whole truth table."""
    signs = ((v, -v) for v in range(1, formula.variables + 1))
    for true_literals in map(set, product(*signs)):
        if not any(map(true_literals.isdisjoint, formula.clauses)):
            return True
    return False


def sample_formula(
    random: Random, size: int, answer: bool | None = None, is_light: bool = False
) -> Formula:
    """Draw a formula of `size` clauses, which is likely to have this answer, or either for None.

    For a yes, every clause gets a literal that a hidden assignment makes true. A few random clauses
    are seldom a no, so most noes are given one clause together with a unit clause against each of
    its literals. `is_light` is ignored, and is there because a `Catalogue` passes it to every
    sampler.
    """
    variables = random.randint(1, _MOST_VARIABLES)
    if answer is None:
        answer = random.random() < 0.5
    used = random.sample(range(1, variables + 1), random.randint(1, variables))
    true = [random.choice((v, -v)) for v in used]

    def clause(length: int) -> list[int]:
        return [random.choice((1, -1)) * random.choice(true) for _ in range(length)]

    clauses = []
    if not answer and size > 1 and random.random() < 0.8:
        denied = true[: size - 1]
        clauses = [[-literal] for literal in denied]
        clauses.append(denied + random.choices(denied, k=random.choice([0, 0, 1, 3])))
    while len(clauses) < size:
        if answer:
            clauses.append([random.choice(true), *clause(random.choice([0, 1, 2, 2, 2, 3, 4, 6]))])
        else:
            clauses.append(clause(random.choice([0, 1, 1, 2, 2, 3, 3, 4, 5, 6])))
    shuffled = [random.sample(one, len(one)) for one in random.sample(clauses, size)]
    return Formula(shuffled, variables)


def _shape(name: str, least_yes: int | None = 1, least_no: int = 2) -> Shape[Formula]:
    """Make a shape that is tried from `least_yes` clauses for a yes, and `least_no` for a no.

    None rules the answer out. Each of these shapes is common enough among plain draws that it needs
    no builder of its own.
    """
    return Shape(name, sample_formula, least_yes, least_no)


# The size of a formula is its number of clauses. The one with none is among `small_formulas`.
SHAPES = (
    _shape(_LENGTHS[0], least_yes=None, least_no=1),
    _shape(TWO_LONG, least_yes=2, least_no=3),
    *map(_shape, (*reversed(_LENGTHS[1:]), TAUTOLOGY, REPEAT, UNUSED, ONCE, OFTEN)),
)

FORMULA_SHAPES = Catalogue(SHAPES, shapes_of, _is_satisfiable, sample_formula)
