"""Choices that the paper leaves free. A claim that fails on one of these demands too much."""

from collections.abc import Sequence

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Graph, Triangle, Vertex
from pinwheel.reductions import Diamond, Phases


class MarkersReversed(Catalogued, harmless=True):
    """The triangles get their markers in the opposite order."""

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        return graph.triangles[::-1]


class LabelsRotated(Catalogued, harmless=True):
    """X, Y and Z get the labels 1, 2 and 0."""

    def label(self, part: int) -> int:
        return (part + 1) % 3


class ColorsReversed(Catalogued, harmless=True):
    """Triangle t of the partition gets the outer residue n - 1 - t."""

    def global_phase(self, n: int, color: int, phase: Phases) -> Phases:
        return super().global_phase(n, n - 1 - color, phase)


class MiddlesSwapped(Catalogued, harmless=True):
    """The two middle vertices of a diamond trade parts."""

    def private_parts(self, diamond: Diamond) -> dict[Vertex, int]:
        part = super().private_parts(diamond)
        return {**part, diamond.u: part[diamond.v], diamond.v: part[diamond.u]}
