"""(2,3)-3-Dimensional Matching (Definition A.1)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from pinwheel.problems.covers import check_exact_cover, check_parts
from pinwheel.problems.errors import Invalid

Element = str
Triple = tuple[Element, Element, Element]

_ALLOWED = (2, 3)
_MOST_NAMED = 11


@dataclass(frozen=True, init=False)
class ThreeDM:
    """An instance of (2,3)-3-dimensional matching, as in Definition A.1.

    The question is whether some of its triples cover each element exactly once. A `ThreeDM` cannot
    be changed, and is always valid. `ThreeDM.of` makes one from the triples alone.

    Args:
        r: The names of the elements in the first set.
        b: Those in the second set. All three sets must have the same size q, of at least 1.
        y: Those in the third set. No name may occur twice.
        triples: Distinct triples, each with one element of `r`, one of `b` and one of `y`.

    Raises:
        Invalid: If the arguments break one of these rules, or an element is not in 2 or 3 triples.

    Example:
        >>> from pinwheel import ThreeDM
        >>> source = ThreeDM("ab", "cd", "ef", ["ace", "bdf", "acf", "bde"])
        >>> source.q, source.occurrences["a"]
        (2, 2)
    """

    r: tuple[Element, ...]
    b: tuple[Element, ...]
    y: tuple[Element, ...]
    triples: tuple[Triple, ...]

    def __init__(
        self,
        r: Iterable[Element],
        b: Iterable[Element],
        y: Iterable[Element],
        triples: Iterable[Iterable[Element]],
    ) -> None:
        vars(self).update(r=tuple(r), b=tuple(b), y=tuple(y), triples=tuple(map(tuple, triples)))
        check_parts(self.parts)
        part = {e: i for i, members in enumerate(self.parts) for e in members}
        for triple, uses in Counter(self.triples).items():
            if [part.get(e) for e in triple] != [0, 1, 2]:
                raise Invalid("product", f"the triple {triple} is not in R × B × Y", *triple)
            if uses > 1:
                raise Invalid("repeat", f"the triple {triple} is listed {uses} times", *triple)
        for e in self.elements:
            if (occ := self.occurrences[e]) not in _ALLOWED:
                raise Invalid("rare" if occ < 2 else "frequent", self._out_of_bounds(), e)

    def _out_of_bounds(self) -> str:
        occ = self.occurrences
        first, *others = (e for e in self.elements if occ[e] not in _ALLOWED)
        named = "".join(f", {e!r} in {occ[e]}" for e in others[:_MOST_NAMED])
        rest = f", and {len(others) - _MOST_NAMED:,} more" if len(others) > _MOST_NAMED else ""
        return (
            f"{first!r} occurs in {occ[first]} of the triples{named}{rest}; each element must be "
            "in 2 or 3. The paper starts from (2,3)-3DM (Definition A.1), which is still NP-hard, "
            "because an element in k triples becomes a vertex of degree 2k in k triangles, and "
            "the reduction needs degree at most 6 and 1 to 3 triangles at each vertex"
        )

    @classmethod
    def of(cls, triples: Iterable[Triple]) -> Self:
        """The instance whose sets are the three columns, each in order of first appearance."""
        rows = list(triples)
        r, b, y = (dict.fromkeys(row[column] for row in rows) for column in range(3))
        return cls(r, b, y, rows)

    @property
    def q(self) -> int:
        return len(self.r)

    @property
    def parts(self) -> tuple[tuple[Element, ...], ...]:
        return self.r, self.b, self.y

    @property
    def elements(self) -> tuple[Element, ...]:
        return self.r + self.b + self.y

    @cached_property
    def occurrences(self) -> Mapping[Element, int]:
        return Counter(e for triple in self.triples for e in triple)


def check_matching(instance: ThreeDM, matching: Iterable[Iterable[Element]]) -> None:
    """Raise `Invalid` unless `matching` consists of triples that cover each element once."""
    check_exact_cover(instance.elements, instance.triples, matching)
