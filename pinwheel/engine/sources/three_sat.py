"""3-SAT. A formula is a tuple of clauses, and a clause three signed integers, as in DIMACS."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, combinations_with_replacement, groupby, pairwise, product
from random import Random
from typing import Any

from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, Unusable, listed
from pinwheel.engine.sources.textbook import Textbook, integer, members, true_variables, with_fewer
from pinwheel.formats.text import BadInput
from pinwheel.problems import Invalid

Formula = tuple[tuple[int, ...], ...]

_MOST_AT_THRESHOLD = 100  # variables, past which a random formula there takes seconds to decide


class ThreeSat(Textbook[Formula]):
    noun, letter, plural, solution_noun = "a formula", "n", "formulas", "a satisfying assignment"
    sizes = range(2, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Formula:
        """A short clause repeats its last literal."""
        formula = []
        for clause in members(given, "a list of clauses"):
            literals = [integer(x, "a literal", bool) for x in members(clause, "a clause")]
            if len(literals) > 3:
                raise Unusable(f"returned a clause of {len(literals)} literals; the most is 3")
            formula.append((*literals, *literals[-1:] * 2)[:3])
        return tuple(formula)

    def rank(self, formula: Formula) -> tuple[int, ...]:
        literals = [x for clause in formula for x in set(clause)]
        return len(_variables(formula)), len(formula), len(literals), sum(x < 0 for x in literals)

    def answer(self, formula: Formula) -> Answer:
        if (true := true_variables(_renumbered(formula))) is None:
            return Answer(False)
        return Answer(True, {v: i in true for i, v in enumerate(_variables(formula), start=1)})

    def check(self, formula: Formula, solution: Any) -> None:
        if isinstance(solution, Mapping):
            solution = [v if is_true else -v for v, is_true in solution.items()]
        true = {integer(x, "a literal") for x in members(solution, "a dict of truth values")}
        for x in true:
            if -x in true:
                raise Invalid("assignment", f"variable {abs(x)} is both true and false")
        for clause in filter(true.isdisjoint, formula):
            raise Invalid("clause", f"the clause {clause} is not satisfied")

    def small(self) -> list[Formula]:
        """Any one clause, and up to three of one or two literals each, on two variables."""
        short = self.value_of([[1], [-1], [2], [-2], *product((1, -1), (2, -2))])
        lists = [(clause,) for clause in combinations_with_replacement((1, -1, 2, -2, 3), 3)]
        return self.in_turns(
            map(_renumbered, chain(lists, *(combinations(short, m) for m in (2, 3))))
        )

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Formula:
        """Clauses that a hidden assignment satisfies, and for a no some that it does not."""
        true = [random.choice((v, -v)) for v in random.sample(range(1, size + 1), size)]
        widths = random.choice([[3], [3], [2, 3], [1, 2, 2, 3, 3, 3]])

        def clause(first: int) -> list[int]:
            others = [x for x in random.sample(true, min(size, 3)) if abs(x) != abs(first)]
            return [first, *(random.choice((x, -x)) for x in others)][: random.choice(widths)]

        ratio = random.choice([0, 0, 1, 2, 3 if size <= _MOST_AT_THRESHOLD else 0])
        clauses = [clause(x) for x in true[:: random.choice([1, 3])]]
        clauses += map(clause, random.choices(true, k=ratio * size))
        if not (random.random() < 0.45 if leaning is None else leaning):
            shape = random.choice(["path", "cube", "random" if size <= _MOST_AT_THRESHOLD else ""])
            if shape == "random":
                clauses += (clause(-x) for x in random.choices(true, k=3 * size))
            elif shape == "cube":
                clauses += map(list, product(*((x, -x) for x in true[:3])))
            else:  # one literal implies the next, and the last is denied
                path = true[: random.randint(1, size)]
                links = ([-x, y] for x, y in pairwise(path))
                clauses += [path[:1], *links, [-path[-1]]]
        used = set(_variables(clauses))
        clauses += (clause(x) for x in true if abs(x) not in used)
        if random.random() < 0.1:
            clauses.append([x := random.choice(true), -x, random.choice(true)])
        random.shuffle(clauses)
        return tuple(tuple(random.sample(clause, 3)) for clause in self.value_of(clauses))

    def shapes(self) -> dict[str, Callable[[Random, int], Formula]]:
        def drawn(random: Random, n: int) -> Formula:
            triples = (random.sample(range(1, n + 1), 3) for _ in range(4 * n))
            return _renumbered([[random.choice((v, -v)) for v in triple] for triple in triples])

        return {
            "random": drawn,
            "a path": lambda _, n: tuple((-v, v + 1, v + 2) for v in range(1, n - 1)),
            "a hub": lambda _, n: tuple(((-1) ** v, -v, v + 1) for v in range(2, n)),
        }

    def eased(self, formula: Formula, steps: int) -> Formula:
        return _renumbered(formula[min(steps, len(formula) - 1) :])

    def simpler(self, formula: Formula, random: Random) -> Iterator[Formula]:
        yield from map(_renumbered, with_fewer(formula))
        for v, sign in product(_variables(formula), (1, -1)):
            rest = [[x for x in c if abs(x) != v] for c in formula if sign * v not in c]
            if rest and all(rest):
                yield _renumbered(self.value_of(rest))
        for i, clause in enumerate(formula):
            for shorter in filter(None, (set(clause) - {x} for x in clause)):
                yield _renumbered(self.value_of([*formula[:i], shorter, *formula[i + 1 :]]))
        for v in _variables(formula):
            yield tuple(tuple(-x if abs(x) == v else x for x in clause) for clause in formula)

    def rows(self, formula: Formula) -> list[str]:
        return [f"clauses {listed(map(str, formula), len(formula), ' ') or 'none'}"]

    def solution_text(self, formula: Formula, solution: dict[int, bool]) -> str:
        return listed((f"{v}: {value}" for v, value in solution.items()), len(solution))

    def document(self, formula: Formula) -> Any:
        return {"clauses": formula}

    def given_in(self, data: Any) -> object:
        rows = members(data.get("clauses") if isinstance(data, dict) else data, "clauses")
        match rows:
            case [["p", "cnf", _, declared], *lines]:  # a 0 ends a clause, and a line does not
                words = [word for line in lines for word in members(line, "a clause")]
                rows = [list(run) for is_clause, run in groupby(words, bool) if is_clause]
                if len(rows) != declared:
                    raise BadInput(f"it declares {declared} clauses, but has {len(rows)}")
                return rows
        return [row[:-1] if isinstance(row, list) and row[1:][-1:] == [0] else row for row in rows]


def _variables(formula: Iterable[Sequence[int]]) -> list[int]:
    return sorted({abs(x) for clause in formula for x in clause})


def _renumbered(formula: Sequence[Sequence[int]]) -> Formula:
    """So that the variables are 1 to n."""
    number = {v: i for i, v in enumerate(_variables(formula), start=1)}
    return tuple(tuple(number[x] if x > 0 else -number[-x] for x in clause) for clause in formula)
