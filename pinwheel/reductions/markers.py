"""From triangle partition to dense pinwheel packing (Sections 3 to 5).

Steps marked "arithmetic" also run on z3 terms, which is how the proofs reach them. They keep to
+, -, *, //, %, comparisons, & and |, and never branch on a number.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple, TypeVar

import numpy as np

from pinwheel.problems import (
    Graph,
    Instance,
    Residues,
    Schedule,
    TooLarge,
    Triangle,
    Vertex,
    check_partition,
    check_schedule,
)
from pinwheel.problems.residues import MAX_TASKS, Integers
from pinwheel.problems.schedules import Classes, as_classes
from pinwheel.reductions.primes import primes_above

# One phase, or an array of them at once.
Phases = TypeVar("Phases", int, Integers)


class Block(NamedTuple):
    """The tasks of one vertex: a single witness, and its cells."""

    witness_period: int
    cell_period: int
    cells: int


class LocalPhases(NamedTuple):
    """The alpha of a block's witness and the betas of its cells."""

    witness: int
    cells: Integers


class MarkerReduction:
    # The instance (Section 3.2)

    def triangles(self, graph: Graph) -> Sequence[Triangle]:
        """The triangles, in the order in which they get markers."""
        return graph.triangles

    def marker_supply(self, n: int) -> Iterable[int]:
        """The numbers that serve as markers, in order."""
        return primes_above(max(3, n))

    def markers(self, graph: Graph) -> dict[Triangle, int]:
        """p_T for every triangle T."""
        return dict(zip(self.triangles(graph), self.marker_supply(graph.n), strict=False))

    def marker_product(self, markers: Sequence[int]) -> int:
        """Equation (2), given the markers of one vertex's triangles. Arithmetic."""
        return prod(markers)

    def marker_products(self, graph: Graph) -> dict[Vertex, int]:
        """m_v for every vertex v."""
        through: dict[Vertex, list[int]] = {v: [] for v in graph.vertices}
        for triangle, marker in self.markers(graph).items():
            for v in triangle:
                through[v].append(marker)
        return {v: self.marker_product(markers) for v, markers in through.items()}

    def block(self, n: int, m: int) -> Block:
        """Equation (3). Arithmetic."""
        return Block(witness_period=n * m, cell_period=3 * n * m, cells=m - 3)

    def blocks(self, graph: Graph) -> dict[Vertex, Block]:
        return {v: self.block(graph.n, m) for v, m in self.marker_products(graph).items()}

    def instance(self, graph: Graph) -> Instance:
        """A(G): vertex by vertex, the witness and then its cells."""
        return Instance(
            run
            for block in self.blocks(graph).values()
            for run in ((block.witness_period, 1), (block.cell_period, block.cells))
        )

    # From a partition to a schedule (Section 5)

    def label(self, part: int) -> int:
        """c_i, for the vertex of a triangle that lies in part 0 (X), 1 (Y) or 2 (Z)."""
        return part

    def grid(self, p: int) -> list[tuple[int, int]]:
        """Q_T, as (row, column) pairs."""
        return [(row, column) for row in range(3) for column in range(p)]

    def in_region(self, label: int, p: int, row: int, column: int) -> bool:
        """Whether a point of Q_T lies in R_i. Arithmetic."""
        return (column == label) | ((column >= 3) & (row == label))

    def region(self, label: int, p: int) -> set[tuple[int, int]]:
        """R_i."""
        return {(row, col) for row, col in self.grid(p) if self.in_region(label, p, row, col)}

    def project(self, p: int, s: Phases) -> tuple[Phases, Phases]:
        """pi_i(s), as (row, column). Arithmetic."""
        return s % 3, s % p

    def preimage(self, label: int, p: int, m: int) -> Integers:
        """B_i, in increasing order."""
        inside = np.zeros((3, p), dtype=bool)
        for point in self.region(label, p):
            inside[point] = True
        return np.flatnonzero(inside[self.project(p, np.arange(3 * m))])

    def witness_phase(self, label: int) -> int:
        """alpha_i. Arithmetic."""
        return label

    def witness_split(self, label: int, m: int) -> tuple[int, ...]:
        """W_i: the phases modulo 3m that the witness takes up, Equation (6). Arithmetic."""
        return label, label + m, label + 2 * m

    def cell_phases(self, label: int, p: int, m: int) -> Integers:
        """B_i without W_i."""
        preimage = self.preimage(label, p, m)
        taken = np.isin(preimage, self.witness_split(label, m), kind="sort")
        return np.asarray(preimage[~taken])

    def local_phases(self, part: int, p: int, m: int) -> LocalPhases:
        """The phases of a block whose triangle in the partition has marker p."""
        label = self.label(part)
        return LocalPhases(self.witness_phase(label), self.cell_phases(label, p, m))

    def global_phase(self, n: int, color: int, phase: Phases) -> Phases:
        """The residue of a task with this local phase in triangle number `color`. Arithmetic."""
        residue: Phases = color + n * phase
        return residue

    def schedule(self, graph: Graph, partition: Iterable[Iterable[Vertex]]) -> Residues:
        """The schedule of Proposition 5.1. The t-th triangle of `partition` gets color t."""
        chosen = [tuple(triangle) for triangle in partition]
        check_partition(graph, chosen)
        if (tasks := self.instance(graph).tasks) > MAX_TASKS:
            raise TooLarge(f"A(G) has {tasks:,} tasks; schedules stop at {MAX_TASKS:,}")
        marker = {frozenset(triangle): p for triangle, p in self.markers(graph).items()}
        home = {v: (t, marker[frozenset(each)]) for t, each in enumerate(chosen) for v in each}
        m = self.marker_products(graph)
        residues: dict[int, list[Integers]] = defaultdict(list)
        for v, block in self.blocks(graph).items():
            t, p = home[v]
            local = self.local_phases(graph.part(v), p, m[v])
            witness = self.global_phase(graph.n, t, local.witness)
            residues[block.witness_period].append(np.array([witness]))
            residues[block.cell_period].append(self.global_phase(graph.n, t, local.cells))
        return Residues({period: np.concatenate(residues.pop(period)) for period in list(residues)})

    # From any feasible schedule to a partition (Section 4)

    def witness_residues(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        """r_v for every vertex v. Vertices with the same triangles have equal periods."""
        seen: Counter[int] = Counter()
        found = {}
        for v, block in self.blocks(graph).items():
            found[v] = schedule.residue(block.witness_period, seen[block.witness_period])
            seen[block.witness_period] += 1
        return found

    def color(self, n: int, residue: int) -> int:
        """c(v), given the residue of the witness of v. Arithmetic."""
        return residue % n

    def colors(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        witnesses = self.witness_residues(graph, schedule)
        return {v: self.color(graph.n, residue) for v, residue in witnesses.items()}

    def partition(self, graph: Graph, schedule: Schedule) -> tuple[Triangle, ...]:
        """The partition of Proposition 4.3. Its t-th triangle has the vertices of color t."""
        instance = self.instance(graph)
        check_schedule(instance, schedule)
        colors = self.colors(graph, as_classes(instance, schedule))
        x, y, z = (sorted(part, key=colors.__getitem__) for part in graph.parts)
        return tuple(zip(x, y, z, strict=True))
