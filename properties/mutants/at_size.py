"""Faults that no small instance shows: a number is narrowed, a table ends, or an index wraps."""

from collections.abc import Iterable, Sequence
from itertools import count
from math import isqrt

import numpy as np

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Graph, Instance, Residues, ThreeDM, Triangle, Vertex
from pinwheel.problems.residues import Integers
from pinwheel.problems.schedules import Classes
from pinwheel.reductions import Diamond


class TriangleCounterWraps(Catalogued, at_size=True, rare="over 4,096 triangles"):
    """Triangles are kept in a table of 4,096 places, in which the later replace the earlier."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return list({i % 4096: t for i, t in enumerate(graph.triangles)}.values())


class ShortTrialDivision(Catalogued, at_size=True, rare="markers past 10,000"):
    """Trial division stops at 100, so 101 squared passes for a prime."""

    def marker_supply(self, n: int) -> Iterable[int]:
        candidates = count(max(3, n) + 1)
        return (p for p in candidates if all(p % d for d in range(2, min(isqrt(p), 100) + 1)))


class ProductInThirtyTwoBits(Catalogued, at_size=True, rare="a marker product past 2^32"):
    """Marker products are kept in 32 bits."""

    def marker_products(self, graph: Graph) -> dict[Vertex, int]:
        return {v: m % 2**32 for v, m in super().marker_products(graph).items()}


class PeriodsInSixtyFourBits(Catalogued, at_size=True, rare="a period past 2^64"):
    """The list holds its periods in 64 bits."""

    def instance(self, graph: Graph) -> Instance:
        return Instance((a % 2**64, tasks) for a, tasks in super().instance(graph).runs)


class WitnessResiduesAsFloats(Catalogued, at_size=True, rare="a residue past 2^53"):
    """The residues of the witnesses pass through floating point."""

    def witness_residues(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        return {v: int(float(r)) for v, r in super().witness_residues(graph, schedule).items()}


class ColorsInOneByte(Catalogued, at_size=True, rare="over 256 colors"):
    """A color is kept in one byte."""

    def colors(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        return {v: color % 256 for v, color in super().colors(graph, schedule).items()}


class PhasesInSinglePrecision(Catalogued, at_size=True, rare="a local phase past 2^24"):
    """Cell phases pass through single precision."""

    def cell_phases(self, label: int, p: int, m: int) -> Integers:
        return super().cell_phases(label, p, m).astype(np.float32).astype(np.int64)


class ResiduesInThirtyOneBits(Catalogued, at_size=True, rare="a residue past 2^31"):
    """The schedule keeps 31 bits of each residue."""

    def schedule(self, graph: Graph, partition: Iterable[Iterable[Vertex]]) -> Residues:
        return Residues({a: r % 2**31 for a, r in super().schedule(graph, partition).items()})


class GadgetNamesWrap(Catalogued, at_size=True, rare="over 1,000 triples"):
    """A gadget's vertices are named by the last three digits of its number."""

    def diamond(self, instance: ThreeDM, index: int, part: int) -> Diamond:
        named = super().diamond(instance, index % 1000, part)
        return named._replace(element=instance.triples[index][part])
