"""Section 5. Any triangle might be in a partition, so the local claims are checked for all."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, islice, permutations, product
from math import gcd
from typing import NamedTuple

import numpy as np

from pinwheel.engine.claims import NotApplicable, claim
from pinwheel.exact import partitions
from pinwheel.problems import Graph, TooLarge, Vertex, check_residues
from pinwheel.problems.residues import Integers
from pinwheel.reductions import Construction, LocalPhases

from . import definitions
from .domains import GRAPHS, MODEST_GRAPHS, MODEST_YES_GRAPHS
from .validators import Faults, expect_verdict

MOST_PHASES = 40_000_000


class Corner(NamedTuple):
    """The vertex i of a triangle with marker p."""

    i: Vertex
    part: int
    label: int
    p: int
    m: int

    def __str__(self) -> str:
        return f"{self.i} (label {self.label}, p = {self.p}, m = {self.m})"


def _triangles(construction: Construction, graph: Graph) -> Iterator[list[Corner]]:
    m = construction.marker_products(graph)
    for triangle, p in construction.markers(graph).items():
        parts = map(graph.part, triangle)
        yield [
            Corner(i, part, construction.label(part), p, m[i])
            for i, part in zip(triangle, parts, strict=True)
        ]


def _listable(construction: Construction, graph: Graph) -> list[list[Corner]]:
    """The triangles, if all their phases can be listed."""
    found = list(_triangles(construction, graph))
    if (phases := sum(3 * corner.m for triangle in found for corner in triangle)) > MOST_PHASES:
        raise TooLarge(f"its triangles have {phases:,} local phases; the limit is {MOST_PHASES:,}")
    return found


def _corners(construction: Construction, graph: Graph) -> Iterator[Corner]:
    return (corner for triangle in _listable(construction, graph) for corner in triangle)


def _with_phases(
    construction: Construction, graph: Graph
) -> Iterator[list[tuple[Corner, LocalPhases]]]:
    for triangle in _listable(construction, graph):
        yield [(c, construction.local_phases(c.part, c.p, c.m)) for c in triangle]


def _local_periods(construction: Construction, graph: Graph) -> list[int]:
    """A few, including the extremes."""
    m = sorted(set(construction.marker_products(graph).values()))
    return [factor * product for product in {*m[:2], m[-1]} for factor in (1, 3)]


@claim("prop:completeness/separation", GRAPHS)
def test_different_triangles_never_meet(construction: Construction, graph: Graph) -> None:
    n = graph.n
    # Every period is a multiple of n, so by Equation (1) different residues modulo n suffice.
    owner: dict[int, int] = {}
    for t, d in product(range(n), _local_periods(construction, graph)):
        for phase in (0, 1, 2, d // 2, d - 1):
            r = construction.global_phase(n, t, phase)
            assert 0 <= r < n * d, f"phase {phase} of triangle {t} is {r}, no residue mod {n * d}"
            other = owner.setdefault(r % n, t)
            assert other == t, f"triangles {other} and {t} both use the residue {r % n} modulo n"


@claim("eq:cancel-outer-residue", GRAPHS)
def test_global_classes_meet_iff_local_classes_do(construction: Construction, graph: Graph) -> None:
    n = graph.n
    for d, e in product(_local_periods(construction, graph), repeat=2):
        g = gcd(d, e)
        for t, alpha, step in product({0, n - 1}, (0, d - 1), (0, 1, 3, g, g // 3, g // 2)):
            beta = (alpha + step) % e
            r, s = (construction.global_phase(n, t, phase) for phase in (alpha, beta))
            assert ((r - s) % gcd(n * d, n * e) == 0) == ((alpha - beta) % g == 0), (
                f"[{alpha}]_{d} and [{beta}]_{e} become [{r}]_{n * d} and [{s}]_{n * e}, "
                "and only one of these pairs meets"
            )


@claim("prop:completeness/labels", MODEST_GRAPHS)
def test_a_triangle_has_three_labels(construction: Construction, graph: Graph) -> None:
    for triangle in _triangles(construction, graph):
        labels = [corner.label for corner in triangle]
        assert sorted(labels) == [0, 1, 2], f"{[c.i for c in triangle]} have the labels {labels}"


@lru_cache(maxsize=512)
def _judge_regions(construction: Construction, p: int) -> None:
    grid = list(product(range(3), range(p)))
    assert sorted(construction.grid(p)) == grid, f"Q_T is not the 3 × {p} grid"
    owners: Counter[tuple[int, int]] = Counter()
    for label in map(construction.label, range(3)):
        region = construction.region(label, p)
        assert len(region) == p, f"R for label {label} has {len(region)} points, but p = {p}"
        # The proofs speak of `in_region`, so `region` must be what that describes.
        described = {point for point in grid if construction.in_region(label, p, *point)}
        assert region == described, f"region and in_region differ at {min(region ^ described)}"
        owners.update(region)
    for point in grid:
        assert owners[point] == 1, f"with p = {p}, the point {point} is in {owners[point]} regions"


@claim("prop:completeness/regions", GRAPHS)
def test_the_regions_have_size_p_and_partition_the_grid(
    construction: Construction, graph: Graph
) -> None:
    for p in construction.markers(graph).values():
        _judge_regions(construction, p)


def _points(construction: Construction, corner: Corner) -> Integers:
    """pi_i of every phase, with the grid's points numbered row by row."""
    rows, columns = construction.project(corner.p, np.arange(3 * corner.m))
    inside = (rows >= 0) & (rows < 3) & (columns >= 0) & (columns < corner.p)
    assert inside.all(), f"pi of {corner} maps {np.argmin(inside)} outside the grid"
    return np.asarray(rows * corner.p + columns)


@claim("prop:completeness/fibres", MODEST_GRAPHS)
def test_the_fibres_of_the_projection_are_equal(construction: Construction, graph: Graph) -> None:
    for c in _corners(construction, graph):
        points = _points(construction, c)
        sizes = set(np.bincount(points, minlength=3 * c.p).tolist())
        assert {size * c.p for size in sizes} == {c.m}, f"the fibres of {c} have sizes {sizes}"
        repeats = np.array_equal(points[3 * c.p :], points[: -3 * c.p])
        assert repeats, f"pi of {c} does not repeat every 3p phases"


@claim("prop:completeness/preimage", MODEST_GRAPHS)
def test_the_preimage_of_a_region_has_m_phases(construction: Construction, graph: Graph) -> None:
    for c in _corners(construction, graph):
        preimage = construction.preimage(c.label, c.p, c.m)
        assert len(preimage) == c.m, f"B of {c} has {len(preimage)} phases"
        region = [row * c.p + column for row, column in construction.region(c.label, c.p)]
        wanted = np.flatnonzero(np.isin(_points(construction, c), region))
        assert np.array_equal(np.sort(preimage), wanted), f"B of {c} is not the preimage of R"


@claim("eq:witness-split", GRAPHS)
def test_the_witness_class_splits_in_three(construction: Construction, graph: Graph) -> None:
    for c in (corner for triangle in _triangles(construction, graph) for corner in triangle):
        alpha, split = construction.witness_phase(c.label), construction.witness_split(c.label, c.m)
        assert 0 <= alpha < c.m, f"the witness of {c} has the phase {alpha}"
        wanted = sorted(definitions.slots_of(alpha, c.m, 3 * c.m))
        assert sorted(split) == wanted, f"W of {c} is {split}, but the witness takes {wanted}"


@claim("prop:completeness/witness-inside", MODEST_GRAPHS)
def test_the_witness_lies_in_its_own_preimage(construction: Construction, graph: Graph) -> None:
    for c in _corners(construction, graph):
        preimage = construction.preimage(c.label, c.p, c.m)
        for w in construction.witness_split(c.label, c.m):
            assert w in preimage, f"{w} is in W of {c}, but not in B"


@claim("prop:completeness/cell-phases", MODEST_GRAPHS)
def test_the_cells_get_what_the_witness_leaves(construction: Construction, graph: Graph) -> None:
    for c in _corners(construction, graph):
        preimage = construction.preimage(c.label, c.p, c.m)
        split = construction.witness_split(c.label, c.m)
        local = construction.local_phases(c.part, c.p, c.m)
        assert local.witness == construction.witness_phase(c.label), f"{c} has another alpha"
        assert len(local.cells) == c.m - 3, f"{c} has {len(local.cells)} cell phases"
        together = np.sort(np.concatenate([local.cells, split]))
        assert np.array_equal(together, np.sort(preimage)), f"the cells of {c} are not B less W"


@claim("prop:completeness/cell-cell", MODEST_GRAPHS)
def test_two_cells_of_one_block_are_disjoint(construction: Construction, graph: Graph) -> None:
    for triangle in _with_phases(construction, graph):
        for c, local in triangle:
            uses = np.bincount(local.cells % (3 * c.m), minlength=1)
            assert uses.max() <= 1, f"{uses.max()} cells of {c} have the phase {uses.argmax()}"


@claim("prop:completeness/witness-cell", MODEST_GRAPHS)
def test_a_witness_misses_its_own_cells(construction: Construction, graph: Graph) -> None:
    for triangle in _with_phases(construction, graph):
        for c, local in triangle:
            at = definitions.common_residue([local.witness], c.m, local.cells, 3 * c.m)
            assert at is None, f"the witness of {c} and one of its cells are both {at} modulo m"


@claim("prop:completeness/witness-witness", MODEST_GRAPHS)
def test_two_witnesses_are_disjoint(construction: Construction, graph: Graph) -> None:
    for triangle in _with_phases(construction, graph):
        for (i, of_i), (j, of_j) in combinations(triangle, 2):
            at = definitions.common_residue([of_i.witness], i.m, [of_j.witness], j.m)
            assert at is None, f"the witnesses of {i} and {j} are both {at} modulo the gcd"


@claim("prop:completeness/witness-other-cell", MODEST_GRAPHS)
def test_a_witness_misses_the_cells_of_other_blocks(
    construction: Construction, graph: Graph
) -> None:
    for triangle in _with_phases(construction, graph):
        for (i, of_i), (j, of_j) in permutations(triangle, 2):
            at = definitions.common_residue([of_i.witness], i.m, of_j.cells, 3 * j.m)
            assert at is None, f"the witness of {i} and a cell of {j} are both {at} modulo the gcd"


@claim("prop:completeness/cell-other-cell", MODEST_GRAPHS)
def test_cells_of_two_blocks_are_disjoint(construction: Construction, graph: Graph) -> None:
    for triangle in _with_phases(construction, graph):
        for (i, of_i), (j, of_j) in combinations(triangle, 2):
            at = definitions.common_residue(of_i.cells, 3 * i.m, of_j.cells, 3 * j.m)
            assert at is None, f"a cell of {i} and a cell of {j} are both {at} modulo the gcd"


@claim("prop:completeness", MODEST_YES_GRAPHS, argument=True)
def test_every_partition_gives_a_schedule(construction: Construction, graph: Graph) -> None:
    # Small graphs have fewer partitions than this, so for them it is every one.
    found = list(islice(partitions(graph), 12))
    if not found:
        raise NotApplicable("the graph has no partition")
    _listable(construction, graph)
    instance = construction.instance(graph)
    for partition in [*found, [triangle[::-1] for triangle in found[0][::-1]]]:
        schedule = construction.schedule(graph, partition)
        check_residues(instance, schedule)
    if graph.n == 1:
        word = schedule.slots(instance, max(schedule))
        missed = definitions.missed_windows(list(instance.periods()), word)
        assert not missed, f"task and window {min(missed)} are missed"
    uncovered: Faults = {"cover": {(v,) for v in found[0][0]}}
    expect_verdict(uncovered, construction.schedule, graph, found[0][1:])
