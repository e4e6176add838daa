"""Faults in reading a partition off a schedule."""

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Graph, Schedule, Triangle, Vertex
from pinwheel.problems.schedules import Classes, as_classes


class ColorByDivision(Catalogued):
    """The color is the witness's local phase, not its outer residue."""

    def color(self, n: int, residue: int) -> int:
        return residue // n


class ColorOfConstructedSchedule(Catalogued):
    """The color is found by subtracting n up to twice, enough only for constructed schedules."""

    def color(self, n: int, residue: int) -> int:
        return residue - n * ((residue >= n) + (residue >= 2 * n))


class FirstWitnessOfEachPeriod(Catalogued):
    """Vertices with equal periods all read the first task of that period."""

    def witness_residues(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        return {v: schedule.residue(b.witness_period, 0) for v, b in self.blocks(graph).items()}


class SortedByResidue(Catalogued):
    """Each part is sorted by witness residue, which matches color order only as constructed."""

    def partition(self, graph: Graph, schedule: Schedule) -> tuple[Triangle, ...]:
        super().partition(graph, schedule)
        residues = self.witness_residues(graph, as_classes(self.instance(graph), schedule))
        x, y, z = (sorted(part, key=residues.__getitem__) for part in graph.parts)
        return tuple(zip(x, y, z, strict=True))
