"""Plain 3-Dimensional Matching, in which an element may lie in any number of triples.

The three sets are R, B and Y. A *row* is a triple that is written as the positions of its elements
in them, and the *plain names* of the elements are r0, b0, y0, r1 and so on. A *certificate map* is
a reduction's `forward` or `backward`, which turns one solution into another.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

from pinwheel.engine.sources.covers import find_cover
from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, Unusable, listed, one_line
from pinwheel.engine.sources.textbook import Textbook, members, with_fewer
from pinwheel.formats.any_triples import parse_any_triples
from pinwheel.formats.reporting import Note
from pinwheel.problems import Invalid, ThreeDM
from pinwheel.strategies import sample_three_dm

Row = tuple[int, ...]  # a triple, as the position of its element in each of the three sets


class PlainThreeDM(NamedTuple):
    """An instance as a user's reduction gets it."""

    r: tuple[str, ...]
    b: tuple[str, ...]
    y: tuple[str, ...]
    triples: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Rows:
    """An instance with its elements numbered, whatever objects a user chose for them."""

    sizes: tuple[int, ...]  # of the three sets
    rows: tuple[Row, ...]
    labels: tuple[tuple[str, ...], ...] = ()  # how a user's elements are printed, set by set
    # Those elements, for certificate maps. They may be any objects, so they are never sent.
    kept: tuple[tuple[Hashable, ...], ...] = field(default=(), compare=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"kept": ()}

    @property
    def plain_names(self) -> list[tuple[str, ...]]:
        """r0, r1, ... for the first set, and likewise with b and y."""
        return [tuple(f"{x}{i}" for i in range(q)) for x, q in zip("rby", self.sizes, strict=True)]

    def named(
        self, rows: Sequence[Row], names: Sequence[Sequence[Any]] = ()
    ) -> list[tuple[Any, ...]]:
        """Write rows with these names for the elements, by default the plain ones."""
        names = names or self.plain_names
        return [tuple(names[part][i] for part, i in enumerate(row)) for row in rows]

    def rows_of(self, triples: Sequence[Sequence[str]]) -> list[Row]:
        """Turn triples of plain names back into rows."""
        return [tuple(int(name[1:]) for name in triple) for triple in triples]


class PlainMatching(Textbook[Rows]):
    noun, letter, plural = "a plain 3DM instance", "q", "plain 3DM"
    solution_noun = "a perfect matching"
    solver = "the exact solver"
    sizes = range(3, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Rows:
        """Take the three sets and the triples, or only the triples, or a `ThreeDM`."""
        if isinstance(given, Rows):
            return replace(given, kept=())
        if isinstance(given, ThreeDM):
            given = *given.parts, given.triples
        try:
            sets, triples = _sets_and_triples(members(given, "a list of triples"))
            positions = [{e: i for i, e in enumerate(dict.fromkeys(one))} for one in sets]
            rows = [_row_of(triple, positions) for triple in triples]
        except TypeError as error:
            raise Unusable(f"returned something that cannot be an element ({error})") from None
        elements = tuple(tuple(one) for one in positions)
        labels = tuple(tuple(one_line(e, 100) for e in one) for one in elements)
        return Rows(tuple(map(len, elements)), tuple(dict.fromkeys(rows)), labels, elements)

    def for_user(self, value: Rows) -> PlainThreeDM:
        r, b, y = value.plain_names
        return PlainThreeDM(r, b, y, tuple(value.named(value.rows)))

    def rank(self, value: Rows) -> tuple[int, ...]:
        return max(value.sizes), len(value.rows), len(value.labels)

    def answer(self, value: Rows) -> Answer:
        """Look for an exact cover of the elements. A solution lists triples of plain names."""
        if len(set(value.sizes)) > 1:
            return Answer(False)  # a solver would be slow to see that the counts differ
        elements = [(part, i) for part, q in enumerate(value.sizes) for i in range(q)]
        cover = find_cover(elements, [tuple(enumerate(row)) for row in value.rows])
        if cover is None:
            return Answer(False)
        return Answer(True, value.named([tuple(i for _, i in triple) for triple in cover]))

    def solution_for_map(self, value: Rows, answer: Answer) -> list[tuple[Any, ...]]:
        return value.named(value.rows_of(answer.solution), value.kept)

    def check(self, value: Rows, solution: Any) -> None:
        chosen = [tuple(members(triple, "a triple")) for triple in members(solution, "a matching")]
        allowed = set(value.named(value.rows, value.kept))
        for triple in chosen:
            if triple not in allowed:
                raise Invalid("member", f"{one_line(triple, 60)} is no triple of the instance")
        for part, q in enumerate(value.sizes):
            if not len(chosen) == len({triple[part] for triple in chosen}) == q:
                raise Invalid(
                    "cover", f"the {q} elements of set {part + 1} are not each covered once"
                )

    def small(self) -> list[Rows]:
        """Every instance with q = 1, and those with q = 2 and up to four triples."""
        rows = list(product(range(2), repeat=3))
        pairs = (Rows((2, 2, 2), some) for count in range(5) for some in combinations(rows, count))
        return self.in_turns([Rows((1, 1, 1), ()), Rows((1, 1, 1), ((0, 0, 0),)), *pairs])

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Rows:
        """Draw a (2,3)-3DM instance, and then perhaps drop some triples and add others.

        An element may so end up in fewer than two triples, or in more than three.
        """
        rows = list(self.value_of(sample_three_dm(random, size, likely_answer)).rows)
        if likely_answer is not True:
            rows = random.sample(rows, len(rows) - random.choice([0, 0, 1, size // 2]))
        # Further triples all go through a few elements, which seldom makes a no a yes.
        part, busy = random.randrange(3), random.choices(range(size), k=2)
        for _ in range(random.choice([0, 1, size, 2 * size])):
            rows.append(tuple(random.choice(busy if k == part else range(size)) for k in range(3)))
        return Rows((size, size, size), tuple(dict.fromkeys(rows)))

    def eased(self, value: Rows, steps: int) -> Rows:
        """Add the triples (i, i, i) for each i below `steps`. All q of them are a matching."""
        diagonal = [(i, i, i) for i in range(min(steps, *value.sizes))]
        return Rows(value.sizes, tuple(dict.fromkeys([*value.rows, *diagonal])))

    def simpler(self, value: Rows, random: Random) -> Iterator[Rows]:
        """Yield it without the three elements of some triple, and then with fewer triples."""
        for gone in value.rows if min(value.sizes) > 1 else ():
            kept = [
                row for row in value.rows if all(i != g for i, g in zip(row, gone, strict=True))
            ]
            # In each set, the elements after the deleted one move down by one position.
            moved_up = (tuple(i - (i > g) for i, g in zip(row, gone, strict=True)) for row in kept)
            yield Rows(tuple(q - 1 for q in value.sizes), tuple(moved_up))
        for fewer in with_fewer(value.rows):
            yield Rows(value.sizes, fewer)

    def rows(self, value: Rows) -> list[str]:
        sizes = ", ".join(map(str, value.sizes))
        triples = self.solution_text(value, value.named(value.rows))
        return [f"sets of sizes {sizes}; triples {triples or 'none'}"]

    def solution_text(self, value: Rows, solution: Sequence[Sequence[str]]) -> str:
        labelled = value.named(value.rows_of(solution), value.labels)
        return listed(map(" ".join, labelled), len(solution))

    def document(self, value: Rows) -> Any:
        r, b, y, triples = self.for_user(value)
        return {"r": r, "b": b, "y": y, "triples": triples}

    def parse(self, text: str, note: Note) -> Rows:
        return self.value_of(parse_any_triples(text, note))


def _sets_and_triples(given: list[Any]) -> tuple[list[list[Any]], list[list[Any]]]:
    """Return the three sets and the triples, from (R, B, Y, triples) or from a list of triples.

    For a list of triples, the sets are its three columns. Four items could be either form. They are
    taken as (R, B, Y, triples) if the last holds only triples from R × B × Y, or if one of the four
    has a length other than 3.
    """
    parts = [members(one, "a triple or a set") for one in given]
    if len(parts) == 4:
        *sets, last = parts
        is_in_the_product = all(
            isinstance(t, tuple | list) and len(t) == 3 and all(t[k] in sets[k] for k in range(3))
            for t in last
        )
        if is_in_the_product or any(len(one) != 3 for one in parts):
            return sets, [members(triple, "a triple") for triple in last]
    return [[triple[k] for triple in parts if len(triple) == 3] for k in range(3)], parts


def _row_of(triple: list[Any], positions: list[dict[Any, int]]) -> Row:
    """Turn a triple into a row, or raise `Unusable`. `positions` numbers each set's elements."""
    if len(triple) != 3 or any(e not in one for e, one in zip(triple, positions, strict=True)):
        shown = one_line(tuple(triple), 60)
        raise Unusable(f"returned {shown} in place of a triple with one element of each set")
    return tuple(one[e] for e, one in zip(triple, positions, strict=True))
