"""What the descriptions of graphs and of 3DM share.

Either instance has three *parts* of *members*, which are vertices or elements. It has *triples* of
members, some of which are to cover all the members once. And it is built from its parts and its
*links*, which for a graph are the edges and for 3DM the triples themselves.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product
from random import Random
from typing import Any, TypeVar

import networkx as nx

from pinwheel.engine.sat_solver import Members, exact_cover
from pinwheel.engine.sources.description import (
    LARGEST_SIZE,
    Answer,
    Description,
    Unusable,
    described,
    listed,
    one_line,
)
from pinwheel.exact import exact_covers
from pinwheel.formats.documents import to_document
from pinwheel.formats.reporting import Note, unheard
from pinwheel.formats.sources import parse_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Invalid, ThreeDM, TooLarge
from pinwheel.problems.covers import check_exact_cover

Source = TypeVar("Source", Graph, ThreeDM)
Rows = Sequence[tuple[str, ...]]

_MOST_NAMES_TO_BACKTRACK = 2000  # each step of backtracking looks at every name
_MOST_EDITS = 400  # of one kind, that are tried on a large instance in one round of shrinking


def find_cover(names: Sequence[Hashable], sets: Sequence[Members]) -> tuple[Members, ...] | None:
    """Find a choice of `sets` that covers each name once, or return None if there is none.

    Backtracking is the quicker way if it has few dead ends. If it has many, a SAT solver takes
    over.
    """
    if len(names) > _MOST_NAMES_TO_BACKTRACK:
        return exact_cover(names, sets)
    try:
        return next(exact_covers(names, sets, most_tries=200 + 2 * len(names)), None)
    except TooLarge:
        return exact_cover(names, sets)


class Covers(Description[Source]):
    """A problem that asks for triples which cover every member once. `kind` is its class."""

    sizes = range(3, LARGEST_SIZE + 1)
    solver, is_np_hard = "the exact solver", True
    kind: type[Source]
    letters: str  # with which the plainest names of each part start

    @abstractmethod
    def triples(self, source: Source) -> Rows: ...

    @abstractmethod
    def links(self, source: Source) -> Rows:
        """The edges or triples, as the constructor takes them after the parts."""

    @abstractmethod
    def deletions(self, source: Source, triples: Rows) -> Iterator[Rows]:
        """Yield groups of links, each of which shrinking may try to delete at once.

        For each of the given `triples` there is a group that is meant to destroy it.
        """

    def value_of(self, given: object) -> Source:
        if not isinstance(given, self.kind):
            raise Unusable(f"returned {described(given)}, not a pinwheel.{self.kind.__name__}")
        return self._renamed(given, {v: str(v) for part in given.parts for v in part})

    def _renamed(self, source: Source, name: Mapping[str, str]) -> Source:
        first, second, third = ([name[v] for v in part] for part in source.parts)
        return self.kind(first, second, third, ([name[v] for v in r] for r in self.links(source)))

    def _plain_names(self, source: Source) -> dict[str, str]:
        """Map each member to its plain name, which is its part's letter and its position: "x0"."""
        parts = zip(self.letters, source.parts, strict=True)
        return {v: f"{letter}{i}" for letter, part in parts for i, v in enumerate(part)}

    def size(self, source: Source) -> int:
        return len(source.parts[0])

    def rank(self, source: Source) -> tuple[int, ...]:
        """Count the members of a part, the triples, the links, and the names that are not plain."""
        odd_names = sum(v != plain for v, plain in self._plain_names(source).items())
        return self.size(source), len(self.triples(source)), len(self.links(source)), odd_names

    def answer(self, source: Source) -> Answer:
        solution = find_cover(sum(source.parts, ()), self.triples(source))
        return Answer(solution is not None, solution)

    def check(self, source: Source, solution: Any) -> None:
        if solution is None:
            raise Unusable("returned None, not a list of triangles or triples")
        check_exact_cover(sum(source.parts, ()), self.triples(source), solution)

    def simpler(self, source: Source, random: Random) -> Iterator[Source]:
        """Yield the instance with fewer members, then with fewer links, then with plainer names."""
        triples = list(self.triples(source))
        some = random.sample(triples, min(len(triples), _MOST_EDITS))
        pairs = [pair for triple in triples for pair in combinations(triple, 2)]
        for component in nx.connected_components(nx.Graph(pairs)):
            yield from self._without(source, members=component)
        for first, second in combinations([set(triple) for triple in some], 2):
            if len(first - second) == 1:
                # Suppose that a cover takes one of these two triples, which share a pair. It then
                # leaves the third member of the other free. So delete the first triple's members,
                # and let the third member of the second triple take over the links of the first
                # one's.
                heirs = dict(zip(first - second, second - first, strict=True))
                yield from self._without(source, members=first, heirs=heirs)
        # Delete one member of each part: any three if the instance is tiny, and else a triple.
        for members in product(*source.parts) if self.size(source) <= 5 else some:
            yield from self._without(source, members=members)
        for links in self.deletions(source, some):
            yield from self._without(source, links=links)
        plain = self._plain_names(source)
        yield self._renamed(source, plain)
        for v in [v for v in plain if v != plain[v]][:_MOST_EDITS]:
            # Whichever member has that plain name gets this one in exchange.
            yield self._renamed(source, {u: u for u in plain} | {plain[v]: v, v: plain[v]})

    def _without(
        self,
        source: Source,
        members: Iterable[str] = (),
        links: Rows = (),
        heirs: Mapping[str, str] | None = None,
    ) -> Iterator[Source]:
        """Yield the source without these members and links, or nothing if that is not valid.

        `heirs` maps a deleted member to the one that takes over its links.
        """
        gone, cut, heirs = set(members), set(links), heirs or {}
        first, second, third = ([v for v in part if v not in gone] for part in source.parts)
        moved = (tuple(heirs.get(v, v) for v in r) for r in self.links(source) if r not in cut)
        with suppress(Invalid):
            yield self.kind(first, second, third, dict.fromkeys(filter(gone.isdisjoint, moved)))

    def solution_text(self, source: Source, solution: Rows) -> str:
        return listed((" ".join(one_line(v, 40) for v in row) for row in solution), len(solution))

    def document(self, source: Source) -> Any:
        return to_document(source)

    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Source:
        """Read an instance in any form that `reduce` reads, which includes a saved one."""
        source = parse_source(text, note)
        if not isinstance(source, self.kind):
            raise BadInput(f"this is no instance of the source, {self.name}")
        return source
