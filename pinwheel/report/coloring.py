"""A schedule of the output, read as Section 4 reads it: which witnesses share a color."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from math import gcd
from typing import NamedTuple

from pinwheel.problems import Graph, Instance, Vertex
from pinwheel.problems.schedules import Classes
from pinwheel.reductions import Block

MOST_COPIES = 8


class Witnesses(NamedTuple):
    colors: int
    periods: Mapping[Vertex, int]
    copies: int = 1  # of each vertex's witness


class Witness(NamedTuple):
    vertex: Vertex
    period: int
    residue: int


@dataclass(frozen=True)
class Color:
    number: int
    witnesses: list[Witness]
    strangers: list[tuple[Witness, Witness]]  # pairs with no edge between them

    @property
    def vertices(self) -> list[Vertex]:
        return list(dict.fromkeys(witness.vertex for witness in self.witnesses))

    @property
    def is_triangle(self) -> bool:
        return len(self.witnesses) == len(self.vertices) == 3 and not self.strangers


def tasks_of(blocks: Mapping[Vertex, Block]) -> Counter[int]:
    counts: Counter[int] = Counter()
    for block in blocks.values():
        counts[block.witness_period] += 1
        counts[block.cell_period] += block.cells
    return counts


def find_witnesses(
    instance: Instance, m: Mapping[Vertex, int], blocks: Mapping[Vertex, Block]
) -> Witnesses | None:
    """Those of the blocks, or with none given, the shortest periods that are one multiple of m."""
    if blocks:
        periods = {v: block.witness_period for v, block in blocks.items()}
        return Witnesses(gcd(*(a // gcd(a, m[v]) for v, a in periods.items())), periods)
    least = min(m.values())
    for colors in (a // least for a in instance.counts if a % least == 0):
        periods = {v: colors * product for v, product in m.items()}
        sharing = Counter(periods.values()).items()
        if copies := min(instance.counts.get(a, 0) // vertices for a, vertices in sharing):
            return Witnesses(colors, periods, copies) if copies <= MOST_COPIES else None
    return None


def colors_of(graph: Graph, schedule: Classes, witnesses: Witnesses) -> list[Color]:
    """Tasks of equal period may trade places, so as many as possible are read as true triangles."""
    periods = witnesses.periods
    tasks: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for a, vertices in Counter(periods.values()).items():
        for residue in (schedule.residue(a, rank) for rank in range(vertices * witnesses.copies)):
            tasks[residue % witnesses.colors].append((a, residue))
    unplaced = Counter(dict.fromkeys(graph.vertices, witnesses.copies))
    placed: dict[int, list[Witness]] = defaultdict(list)

    def place(v: Vertex, color: int) -> None:
        tasks[color].remove(task := next(t for t in tasks[color] if t[0] == periods[v]))
        placed[color].append(Witness(v, *task))
        unplaced[v] -= 1

    for color, held in tasks.items():
        for triangle in graph.triangles:
            fits = sorted(periods[v] for v in triangle) == sorted(a for a, _ in held)
            if fits and all(unplaced[v] for v in triangle):
                for v in triangle:
                    place(v, color)
    for color, held in tasks.items():
        while held:
            parts = {graph.part(witness.vertex) for witness in placed[color]}
            fitting = (v for v in +unplaced if periods[v] == held[0][0])
            place(min(fitting, key=lambda v: graph.part(v) in parts), color)
    return [_color(graph, number, placed[number]) for number in sorted(placed)]


def _color(graph: Graph, number: int, witnesses: list[Witness]) -> Color:
    ordered = sorted(witnesses, key=lambda witness: graph.part(witness.vertex))
    strangers = [
        (u, v)
        for u, v in combinations(ordered, 2)
        if u.vertex != v.vertex and v.vertex not in graph.neighbors[u.vertex]
    ]
    return Color(number, ordered, strangers)
