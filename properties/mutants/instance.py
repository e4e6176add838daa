"""Faults in building A(G): triangles, markers, marker products and blocks."""

from collections.abc import Iterable, Sequence
from itertools import chain, combinations, count, cycle, islice, product, repeat, takewhile
from math import lcm, prod

import networkx as nx

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Graph, Instance, Triangle
from pinwheel.reductions import Block, primes_above


class TrianglesListedTwice(Catalogued):
    """Every triangle is listed once per orientation."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return [t for x, y, z in graph.triangles for t in ((x, y, z), (x, z, y))]


class PathsAsTriangles(Catalogued, unsound=True):
    """The listing never looks for the edge between Y and Z."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return [
            (x, y, z)
            for x in graph.x
            for y, z in product(graph.neighbors[x], repeat=2)
            if (graph.part(y), graph.part(z)) == (1, 2)
        ]


class OneTrianglePerEdge(Catalogued, rare="triangles that share an edge"):
    """The listing stops at the first triangle on each edge between X and Y."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return list({t[:2]: t for t in reversed(graph.triangles)}.values())[::-1]


class FiveNeighbors(Catalogued, rare="a vertex of degree six"):
    """The listing looks at five neighbors of a vertex, reading "at most six" as "fewer"."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return [(x, y, z) for x, y, z in graph.triangles if z in graph.neighbors[x][:5]]


class FirstComponentOnly(Catalogued, rare="a disconnected graph"):
    """Triangles are collected by a search from the first vertex."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        reached = nx.node_connected_component(nx.Graph(graph.edges), graph.x[0])
        return [triangle for triangle in graph.triangles if triangle[0] in reached]


class EveryEdgeInATriangle(Catalogued, rare="an edge in no triangle"):
    """The listing takes for granted that the ends of every edge have a common neighbor."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        on_edge = {edge: t for t in graph.triangles for edge in combinations(t, 2)}
        return list(dict.fromkeys([*graph.triangles, *(on_edge[edge] for edge in graph.edges)]))


class RepeatedMarker(Catalogued, unsound=True):
    """Every triangle gets the first marker."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return repeat(next(primes_above(max(3, n))))


class OnlyNMarkers(Catalogued, unsound=True):
    """There is a marker for each of n triangles, as in a partition, and then they are reused."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return cycle(islice(primes_above(max(3, n)), n))


class MarkerPerXVertex(Catalogued, unsound=True):
    """The marker advances with the outer loop, so triangles through one vertex of X share it."""

    def markers(self, graph: Graph) -> dict[Triangle, int]:
        marker = dict(zip(graph.x, self.marker_supply(graph.n), strict=False))
        return {triangle: marker[triangle[0]] for triangle in self.triangles(graph)}


class MarkersFromTwo(Catalogued):
    """Markers are the primes above n, with no floor of 3."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return primes_above(n)


class MarkersFromThree(Catalogued):
    """The floor is 2 where it should be 3."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return primes_above(max(2, n))


class MarkersFromN(Catalogued, rare="a prime n of at least 5"):
    """A marker may equal n."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return primes_above(max(3, n - 1))


class OddMarkers(Catalogued):
    """Odd numbers stand in for primes."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return count((max(3, n) + 1) | 1, 2)


class ShortPrimeTable(Catalogued, rare="some twenty triangles"):
    """Markers come from a table of the primes below 100, which wraps around."""

    def marker_supply(self, n: int) -> Iterable[int]:
        return cycle(takewhile(lambda p: p < 100, primes_above(max(3, n))))


class DoublingMarkers(Catalogued):
    """Each marker is the first prime past twice the last: correct, but exponentially large."""

    def marker_supply(self, n: int) -> Iterable[int]:
        # Past a bound the primes are successive again, so that trial division still ends.
        doubling = [next(primes_above(max(3, n)))]
        while doubling[-1] < 300:
            doubling.append(next(primes_above(2 * doubling[-1])))
        return chain(doubling, primes_above(doubling[-1]))


class ThirdMarkerDropped(Catalogued, rare="a vertex in three triangles"):
    """A marker product takes two markers at most."""

    def marker_product(self, markers: Sequence[int]) -> int:
        return prod(markers[:2])


class FirstMarkerDropped(Catalogued):
    """The product's loop starts one late."""

    def marker_product(self, markers: Sequence[int]) -> int:
        return prod(markers[1:])


class MarkerSum(Catalogued):
    """The markers are added."""

    def marker_product(self, markers: Sequence[int]) -> int:
        return sum(markers)


class ProductFromFive(Catalogued, unsound=True):
    """The product starts from 5, to be sure that m_v is at least 5."""

    def marker_product(self, markers: Sequence[int]) -> int:
        return prod(markers, start=5)


class OneCellTooMany(Catalogued):
    """A block has m_v - 2 cells, which is its number of tasks."""

    def block(self, n: int, m: int) -> Block:
        return Block(n * m, 3 * n * m, m - 2)


class OneCellTooFew(Catalogued):
    """A block has m_v - 4 cells."""

    def block(self, n: int, m: int) -> Block:
        return Block(n * m, 3 * n * m, m - 4)


class WitnessWithoutN(Catalogued):
    """The witness gets its local period."""

    def block(self, n: int, m: int) -> Block:
        return Block(m, 3 * n * m, m - 3)


class CellPeriodLcm(Catalogued, rare="n divisible by three"):
    """Cells have the period lcm(3, n) m_v."""

    def block(self, n: int, m: int) -> Block:
        return Block(n * m, lcm(3, n) * m, m - 3)


class WitnessAsCell(Catalogued, unsound=True):
    """The witness is one more cell, so a block is m_v tasks of period 3n m_v."""

    def block(self, n: int, m: int) -> Block:
        return Block(3 * n * m, 3 * n * m, m - 1)

    def witness_split(self, label: int, m: int) -> tuple[int, ...]:
        return (label,)


class EqualPeriodsMerged(Catalogued):
    """Blocks go into a dictionary by period, so that equal ones overwrite each other."""

    def instance(self, graph: Graph) -> Instance:
        return Instance(dict(super().instance(graph).runs))
