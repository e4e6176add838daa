"""Faults in the exact solver for the source problems, on which every cross-check rests."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import networkx as nx

from pinwheel.engine.mutants import Catalogued
from pinwheel.exact import exact_covers

Covers = Iterator[tuple[Any, ...]]


class SolverReadsFewSets(Catalogued, at_size=True, rare="over 1,024 triangles or triples"):
    """The exact solver keeps the usable sets in 1,024 bits."""

    def solver(self, names: Sequence[Any], sets: Sequence[Any]) -> Covers:
        return exact_covers(names, sets[:1024])


class SolverStopsAtDepth(Catalogued, at_size=True, rare="a solution of over 500 sets"):
    """The exact solver takes a branch that is 500 choices deep for a dead end."""

    def solver(self, names: Sequence[Any], sets: Sequence[Any]) -> Covers:
        return exact_covers(names, sets if len(names) <= 3 * 500 else [])


class SolverSkipsComponents(Catalogued, at_size=True, rare="over 128 components"):
    """The exact solver looks at the first 128 components, and takes the rest to be covered."""

    def solver(self, names: Sequence[Any], sets: Sequence[Any]) -> Covers:
        links = nx.Graph((members[0], name) for members in sets for name in members)
        seen = set().union(*list(nx.connected_components(links))[:128])
        return exact_covers([v for v in names if v in seen], [s for s in sets if s[0] in seen])


class SolverGivesUp(Catalogued, at_size=True, rare="a yes that takes a long search"):
    """The exact solver says no once it has tried 4,000 sets in vain."""

    def solver(self, names: Sequence[Any], sets: Sequence[Any]) -> Covers:
        # A set is read once at the start and once for each try, and a solution needs some tries.
        reads = iter(range(len(sets) + len(names) + 4_000))

        class Counted(tuple[Any, ...]):
            def __iter__(self) -> Iterator[Any]:
                if next(reads, None) is None:
                    raise TimeoutError
                return super().__iter__()

        with suppress(TimeoutError):
            cover = next(exact_covers(names, [*map(Counted, sets)]), None)
            yield from exact_covers(names, sets) if cover else ()
