"""What graphs and 3DM share: three parts, and triples of their members that are to cover them."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product
from random import Random
from typing import Any, TypeVar

import networkx as nx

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
from pinwheel.problems import Graph, Invalid, ThreeDM
from pinwheel.problems.covers import check_exact_cover

Source = TypeVar("Source", Graph, ThreeDM)
Rows = Sequence[tuple[str, ...]]

_MOST_EDITS = 400


class Covers(Description[Source]):
    sizes = range(3, LARGEST_SIZE + 1)
    is_np_hard = True
    kind: type[Source]
    letters: str  # with which the plainest names of each part start

    @abstractmethod
    def triples(self, source: Source) -> Rows: ...

    @abstractmethod
    def links(self, source: Source) -> Rows:
        """What the constructor takes after the parts."""

    @abstractmethod
    def deletions(self, source: Source, triples: Rows) -> Iterator[Rows]:
        """Links to delete together, among them those of each of these triples."""

    def value_of(self, given: object) -> Source:
        if not isinstance(given, self.kind):
            raise Unusable(f"returned {described(given)}, not a pinwheel.{self.kind.__name__}")
        return self._renamed(given, {v: str(v) for part in given.parts for v in part})

    def _renamed(self, source: Source, name: Mapping[str, str]) -> Source:
        first, second, third = ([name[v] for v in part] for part in source.parts)
        return self.kind(first, second, third, ([name[v] for v in r] for r in self.links(source)))

    def _plain_names(self, source: Source) -> dict[str, str]:
        parts = zip(self.letters, source.parts, strict=True)
        return {v: f"{letter}{i}" for letter, part in parts for i, v in enumerate(part)}

    def size(self, source: Source) -> int:
        return len(source.parts[0])

    def rank(self, source: Source) -> tuple[int, ...]:
        odd_names = sum(v != plain for v, plain in self._plain_names(source).items())
        return self.size(source), len(self.triples(source)), len(self.links(source)), odd_names

    def answer(self, source: Source) -> Answer:
        solution = next(exact_covers(sum(source.parts, ()), self.triples(source)), None)
        return Answer(solution is not None, solution)

    def check(self, source: Source, solution: Any) -> None:
        if solution is None:
            raise Unusable("returned None, not a list of triangles or triples")
        check_exact_cover(sum(source.parts, ()), self.triples(source), solution)

    def simpler(self, source: Source, random: Random) -> Iterator[Source]:
        triples = list(self.triples(source))
        some = random.sample(triples, min(len(triples), _MOST_EDITS))
        pairs = [pair for triple in triples for pair in combinations(triple, 2)]
        for component in nx.connected_components(nx.Graph(pairs)):
            yield from self._without(source, members=component)
        for first, second in combinations([set(triple) for triple in some], 2):
            if len(first - second) == 1:
                # Two triples on one pair hand a spare member along, which one member can do alone.
                heirs = dict(zip(first - second, second - first, strict=True))
                yield from self._without(source, members=first, heirs=heirs)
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
        """The source without these, if that is valid. An heir takes a member's place."""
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
