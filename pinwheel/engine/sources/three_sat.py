"""3-SAT. A formula is a tuple of clauses, and a clause three signed integers, as in DIMACS.

The size of a formula is its number of variables, n. The *threshold* is the ratio of clauses to
variables, a little above 4, at which random formulas turn from mostly yes to mostly no.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, combinations_with_replacement, pairwise, product
from random import Random
from typing import Any

from pinwheel.engine.sat_solver import true_variables
from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, Unusable, listed
from pinwheel.engine.sources.textbook import SHARE_OF_YES, Textbook, integer, members, with_fewer
from pinwheel.formats.formulas import Limits, parse_formula
from pinwheel.formats.reporting import Note, unheard
from pinwheel.problems import Invalid, formulas

Formula = tuple[tuple[int, ...], ...]

# With more variables than this, a random formula near the threshold between mostly yes and mostly
# no takes seconds to decide.
_MOST_AT_THRESHOLD = 100
# The limits on a formula that is read from a file. They can be wide, since no reduction of ours is
# run on it, and its variables are numbered anew.
_LIMITS = Limits(clauses=1_000_000, variables=10**18, width=3)


class ThreeSat(Textbook[Formula]):
    noun, letter, plural, solution_noun = "a formula", "n", "formulas", "a satisfying assignment"
    sizes = range(2, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Formula:
        """Make a formula from a list of clauses. A short clause repeats its last literal."""
        if isinstance(given, formulas.Formula):
            given = given.clauses
        formula = []
        for clause in members(given, "a list of clauses"):
            literals = [
                integer(x, "a literal", lambda x: x != 0) for x in members(clause, "a clause")
            ]
            if len(literals) > 3:
                raise Unusable(f"returned a clause of {len(literals)} literals; the most is 3")
            while 0 < len(literals) < 3:
                literals.append(literals[-1])
            formula.append(tuple(literals))
        return tuple(formula)

    def as_source(self, formula: Formula, note: Note = unheard) -> Formula:
        """Return a formula with the same answer that keeps what a reduction is promised.

        That is: it has a clause, each clause has three literals, and each of 1 to n occurs.
        """
        if not formula:
            note("a formula with no clause is tried as (1, -1, 1), which is true too")
            return ((1, -1, 1),)
        if () in formula:
            note("an empty clause is tried as (1, 1, 1) and (-1, -1, -1), which are false too")
            formula = (*(clause for clause in formula if clause), (1, 1, 1), (-1, -1, -1))
        renumbered = _renumbered(formula)
        if renumbered != formula:
            count = len(_variables(formula))
            note(f"some variables occur in no clause, so the others are numbered 1 to {count}")
        return renumbered

    def rank(self, formula: Formula) -> tuple[int, ...]:
        """Count the variables, the clauses, their distinct literals, and the negative ones."""
        literals = [literal for clause in formula for literal in set(clause)]
        negative = sum(literal < 0 for literal in literals)
        return len(_variables(formula)), len(formula), len(literals), negative

    def answer(self, formula: Formula) -> Answer:
        """Ask the SAT solver, and return a yes with a truth value for each variable that occurs.

        The solver takes memory for every number up to the largest, so it gets the variables
        renumbered.
        """
        true = true_variables(_renumbered(formula))
        if true is None:
            return Answer(False)
        numbered = enumerate(_variables(formula), start=1)
        return Answer(True, {variable: number in true for number, variable in numbered})

    def check(self, formula: Formula, solution: Any) -> None:
        """Check an assignment, given as a dict of truth values or a list of the true literals."""
        if isinstance(solution, Mapping):
            solution = [v if is_true else -v for v, is_true in solution.items()]
        true = {integer(x, "a literal") for x in members(solution, "a dict of truth values")}
        for literal in true:
            if -literal in true:
                raise Invalid("assignment", f"variable {abs(literal)} is both true and false")
        for clause in formula:
            if true.isdisjoint(clause):
                raise Invalid("clause", f"the clause {clause} is not satisfied")

    def small(self) -> list[Formula]:
        """List each kind of single clause, and any two or three short ones on two variables."""
        single = [(clause,) for clause in combinations_with_replacement((1, -1, 2, -2, 3), 3)]
        short = self.value_of([[1], [-1], [2], [-2], *product((1, -1), (2, -2))])
        several = [*combinations(short, 2), *combinations(short, 3)]
        return self.in_turns(map(_renumbered, [*single, *several]))

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Formula:
        """Draw a formula on `size` variables. With `likely_answer`, that answer is likelier.

        It has clauses that a hidden assignment satisfies. For a no, clauses are added that make
        this assignment fail, and most often every other one too.
        """
        planter = _Planter(random, size)
        # Further clauses for each variable. Three bring it near the threshold.
        ratio = random.choice([0, 0, 1, 2, 3 if size <= _MOST_AT_THRESHOLD else 0])
        stride = random.choice([1, 3])  # a clause for every true literal, or for every third
        clauses = [planter.clause_with(literal) for literal in planter.true[::stride]]
        clauses += map(planter.clause_with, random.choices(planter.true, k=ratio * size))
        is_yes = random.random() < SHARE_OF_YES if likely_answer is None else likely_answer
        if not is_yes:
            clauses += planter.obstacle()
        used = set(_variables(clauses))
        clauses += [planter.clause_with(x) for x in planter.true if abs(x) not in used]
        if random.random() < 0.1:  # now and then a clause that is always true
            literal = random.choice(planter.true)
            clauses.append([literal, -literal, random.choice(planter.true)])
        random.shuffle(clauses)
        return tuple(tuple(random.sample(clause, 3)) for clause in self.value_of(clauses))

    def shapes(self) -> dict[str, Callable[[Random, int], Formula]]:
        """Return the families on which growth is measured. They differ in how variables recur."""

        def at_random(random: Random, n: int) -> Formula:
            clauses = []
            for _ in range(4 * n):  # about the threshold
                variables = random.sample(range(1, n + 1), 3)
                clauses.append([random.choice((v, -v)) for v in variables])
            return _renumbered(clauses)

        def path(_: Random, n: int) -> Formula:
            """Each variable is in at most three clauses."""
            return tuple((-v, v + 1, v + 2) for v in range(1, n - 1))

        def hub(_: Random, n: int) -> Formula:
            """Variable 1 is in every clause, with signs that alternate."""
            return tuple((-1 if v % 2 else 1, -v, v + 1) for v in range(2, n))

        return {
            "random": at_random,
            "each variable in few clauses": path,
            "one variable in every clause": hub,
        }

    def eased(self, formula: Formula, steps: int) -> Formula:
        """Drop the first `steps` clauses, but always keep one."""
        return _renumbered(formula[min(steps, len(formula) - 1) :])

    def simpler(self, formula: Formula, random: Random) -> Iterator[Formula]:
        """Yield it with fewer clauses, a variable fixed, a literal dropped, or one negated."""
        yield from map(_renumbered, with_fewer(formula))
        for variable in _variables(formula):
            for true_literal in (variable, -variable):
                unsatisfied = [clause for clause in formula if true_literal not in clause]
                rest = [[x for x in clause if x != -true_literal] for clause in unsatisfied]
                if rest and all(rest):  # neither the formula nor a clause may be empty
                    yield _renumbered(self.value_of(rest))
        for i, clause in enumerate(formula):
            for literal in clause:
                shorter = set(clause) - {literal}
                if shorter:
                    yield _renumbered(self.value_of([*formula[:i], shorter, *formula[i + 1 :]]))
        for variable in _variables(formula):
            yield tuple(tuple(-x if abs(x) == variable else x for x in c) for c in formula)

    def rows(self, formula: Formula) -> list[str]:
        return [f"clauses {listed(map(str, formula), len(formula), ' ') or 'none'}"]

    def solution_text(self, formula: Formula, solution: dict[int, bool]) -> str:
        return listed((f"{v}: {value}" for v, value in solution.items()), len(solution))

    def document(self, formula: Formula) -> Any:
        return {"clauses": formula}

    def parse(self, text: str, note: Note) -> Formula:
        return self.as_source(self.value_of(parse_formula(text, note, _LIMITS)), note)


class _Planter:
    """Draws a hidden assignment, and then clauses around it."""

    def __init__(self, random: Random, size: int) -> None:
        self.random = random
        variables = random.sample(range(1, size + 1), size)
        self.true = [random.choice((v, -v)) for v in variables]  # the true literal of each
        # What the number of distinct literals in each clause is drawn from.
        self.widths = random.choice([[3], [3], [2, 3], [1, 2, 2, 3, 3, 3]])

    def clause_with(self, first: int) -> list[int]:
        """Draw a clause that starts with this literal, and goes on with other variables."""
        drawn = self.random.sample(self.true, min(len(self.true), 3))
        others = [self.random.choice((x, -x)) for x in drawn if abs(x) != abs(first)]
        return [first, *others][: self.random.choice(self.widths)]

    def obstacle(self) -> list[list[int]]:
        """Draw clauses that are meant to make the formula a no.

        The kinds "path" and "cube" are unsatisfiable by themselves. The kind "random" only makes a
        no likely.
        """
        size = len(self.true)
        kind = self.random.choice(
            ["path", "cube", "random" if size <= _MOST_AT_THRESHOLD else "path"]
        )
        if kind == "random":  # so many clauses against the assignment that hardly any other is left
            return [self.clause_with(-x) for x in self.random.choices(self.true, k=3 * size)]
        if kind == "cube":  # all eight clauses on three variables
            return [list(signs) for signs in product(*((x, -x) for x in self.true[:3]))]
        # The first literal is true, each implies the next, and the last is false.
        path = self.true[: self.random.randint(1, size)]
        return [[path[0]], *([-x, y] for x, y in pairwise(path)), [-path[-1]]]


def _variables(formula: Iterable[Sequence[int]]) -> list[int]:
    """Return the variables that occur, in increasing order."""
    return sorted({abs(literal) for clause in formula for literal in clause})


def _renumbered(formula: Sequence[Sequence[int]]) -> Formula:
    """Number the variables that occur 1 to n, keeping their order."""
    number = {variable: i for i, variable in enumerate(_variables(formula), start=1)}
    return tuple(tuple(number[x] if x > 0 else -number[-x] for x in clause) for clause in formula)
