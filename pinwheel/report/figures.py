"""The grids and the stretches of schedule, from the construction's own steps or from the oracle.

A square lists everyone who claims it, so that a broken step shows as a clash or a gap.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from math import gcd

from pinwheel.problems import Graph, Triangle, Vertex
from pinwheel.problems.schedules import IDLE, first_slots
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible, Verdict

MOST_COLUMNS = 24
LAPS = 24
_MOST_ROWS = 2_000


@dataclass
class Square:
    where: str
    owners: list[Vertex] = field(default_factory=list)
    witnesses: list[Vertex] = field(default_factory=list)

    @property
    def is_broken(self) -> bool:
        return len(self.owners) != 1 or not set(self.witnesses) <= set(self.owners)


@dataclass(frozen=True)
class Grid:
    triangle: Triangle
    p: int
    rows: list[list[Square]]


def _marker(construction: Construction, graph: Graph, triangle: Triangle) -> int:
    return next(p for t, p in construction.markers(graph).items() if set(t) == set(triangle))


def grid(construction: Construction, graph: Graph, triangle: Triangle) -> Grid:
    p, m = _marker(construction, graph, triangle), construction.marker_products(graph)
    rows = [[Square(f"row {q}, column {r}") for r in range(min(p, MOST_COLUMNS))] for q in range(3)]
    for v in triangle:
        label = construction.label(graph.part(v))
        taken = {construction.project(p, w) for w in construction.witness_split(label, m[v])}
        region = construction.region(label, p)
        for q, row in enumerate(rows):
            for r, square in enumerate(row):
                if (q, r) in region:
                    square.owners.append(v)
                if (q, r) in taken:
                    square.witnesses.append(v)
    return Grid(triangle, p, rows)


def stretch(
    construction: Construction, graph: Graph, partition: Sequence[Triangle]
) -> list[list[Square]]:
    """The first slots of the constructed schedule. Row t holds the slots t, t + n, t + 2n, ..."""
    n, m = graph.n, construction.marker_products(graph)
    slots = [Square(f"slot {slot}") for slot in range(n * LAPS)]
    for t, triangle in enumerate(partition):
        p = _marker(construction, graph, triangle)
        for v in triangle:
            label = construction.label(graph.part(v))
            for phase in range(n * LAPS):
                if 0 <= (slot := construction.global_phase(n, t, phase)) < len(slots):
                    is_witness = phase % m[v] == construction.witness_phase(label)
                    if is_witness or construction.in_region(
                        label, p, *construction.project(p, phase)
                    ):
                        slots[slot].owners.append(v)
                        if is_witness:
                            slots[slot].witnesses.append(v)
    return [slots[t::n] for t in range(n)]


def first_periods(verdict: Verdict | None, colors: int) -> list[list[int]]:
    """The period that runs in each of the oracle's first slots, or 0, in a row for each color."""
    if not isinstance(verdict, Feasible):
        return []
    instance = verdict.instance
    rows = colors or (gcd(*instance.counts) if instance.is_dense else 1)
    rows = rows if rows <= _MOST_ROWS else 1
    ends = list(accumulate(count for _, count in instance.runs))
    tasks = first_slots(instance, verdict.certificate, rows * LAPS, verdict.problem)
    periods = [0 if task == IDLE else instance.runs[bisect_right(ends, task)][0] for task in tasks]
    return [periods[t::rows] for t in range(rows)]
