"""Section 5. Any triangle might be in a partition, so the local lemmas are checked for all.

A local lemma takes the three corners of one triangle. `local.py` says what it is tried on.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, islice, permutations, product
from math import gcd
from random import Random

import numpy as np

from pinwheel.engine.claims import NotApplicable, claim
from pinwheel.exact import partitions
from pinwheel.problems import Graph, TooLarge, check_residues
from pinwheel.problems.residues import Integers
from pinwheel.reductions import Construction

from . import definitions
from .domains import GRAPHS, LISTED_GRAPHS
from .local import Corner, local_claim, phases_of, preimage_of
from .outputs import instance_of
from .samplers import MOST_TASKS
from .validators import Faults, expect_verdict


def _local_periods(construction: Construction, graph: Graph) -> list[int]:
    """The local periods of the witnesses and cells with the least and the greatest m_v."""
    m = construction.marker_products(graph).values()
    return [factor * product for product in {min(m), max(m)} for factor in (1, 3)]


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
        g, global_gcd = gcd(d, e), gcd(n * d, n * e)
        for t, alpha in ((0, d - 1), (n - 1, 0)):
            r = construction.global_phase(n, t, alpha)
            for step in {0, 1, 3, g, g // 3, g // 2}:
                beta = (alpha + step) % e
                s = construction.global_phase(n, t, beta)
                assert ((r - s) % global_gcd == 0) == ((alpha - beta) % g == 0), (
                    f"[{alpha}]_{d} and [{beta}]_{e} become [{r}]_{n * d} and [{s}]_{n * e}, "
                    "and only one of these pairs meets"
                )


@local_claim("prop:completeness/labels", lists_phases=False)
def test_a_triangle_has_three_labels(construction: Construction, corners: list[Corner]) -> None:
    labels = [corner.label for corner in corners]
    assert sorted(labels) == [0, 1, 2], f"{[c.i for c in corners]} have the labels {labels}"


@local_claim("prop:completeness/regions", lists_phases=False)
def test_the_regions_have_size_p_and_partition_the_grid(
    construction: Construction, corners: list[Corner]
) -> None:
    _judge_regions(construction, corners[0].p)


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


def _points(construction: Construction, p: int, m: int) -> Integers:
    """pi_i of every phase, with the points of the grid numbered row by row."""
    rows, columns = construction.project(p, np.arange(3 * m))
    inside = (rows >= 0) & (rows < 3) & (columns >= 0) & (columns < p)
    assert inside.all(), f"with p = {p} and m = {m}, pi maps {np.argmin(inside)} outside the grid"
    return np.asarray(rows * p + columns)


@local_claim("prop:completeness/fibres")
def test_the_fibres_of_the_projection_are_equal(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        _judge_fibres(construction, c.p, c.m)


@lru_cache(maxsize=4096)
def _judge_fibres(construction: Construction, p: int, m: int) -> None:
    points, which = _points(construction, p, m), f"with p = {p} and m = {m}"
    sizes = set(np.bincount(points, minlength=3 * p).tolist())
    assert {size * p for size in sizes} == {m}, f"{which}, the fibres have the sizes {sizes}"
    repeats = np.array_equal(points[3 * p :], points[: -3 * p])
    assert repeats, f"{which}, pi does not repeat every 3p phases"


@local_claim("prop:completeness/preimage")
def test_the_preimage_of_a_region_has_m_phases(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        _judge_preimage(construction, c)


@lru_cache(maxsize=4096)
def _judge_preimage(construction: Construction, c: Corner) -> None:
    preimage = preimage_of(construction, c)
    assert len(preimage) == c.m, f"B of {c} has {len(preimage)} phases"
    is_in_region = np.zeros(3 * c.p, dtype=bool)
    is_in_region[[row * c.p + column for row, column in construction.region(c.label, c.p)]] = True
    wanted = np.flatnonzero(is_in_region[_points(construction, c.p, c.m)])
    assert np.array_equal(np.sort(preimage), wanted), f"B of {c} is not the preimage of R"


@local_claim("eq:witness-split", lists_phases=False)
def test_the_witness_class_splits_in_three(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        alpha, split = construction.witness_phase(c.label), construction.witness_split(c.label, c.m)
        assert 0 <= alpha < c.m, f"the witness of {c} has the phase {alpha}"
        wanted = sorted(definitions.slots_of(alpha, c.m, 3 * c.m))
        assert sorted(split) == wanted, f"W of {c} is {split}, but the witness takes {wanted}"


@local_claim("prop:completeness/witness-inside")
def test_the_witness_lies_in_its_own_preimage(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        for w in construction.witness_split(c.label, c.m):
            is_inside = w in preimage_of(construction, c)
            assert is_inside, f"{w} is in W of {c}, but not in B"


@local_claim("prop:completeness/cell-phases")
def test_the_cells_get_what_the_witness_leaves(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        preimage, local = preimage_of(construction, c), phases_of(construction, c)
        split = construction.witness_split(c.label, c.m)
        assert local.witness == construction.witness_phase(c.label), f"{c} has another alpha"
        assert len(local.cells) == c.m - 3, f"{c} has {len(local.cells)} cell phases"
        # A stable sort is quick on phases that are nearly in order already.
        together = np.sort(np.concatenate([local.cells, split]), kind="stable")
        is_all = np.array_equal(together, np.sort(preimage, kind="stable"))
        assert is_all, f"the cells of {c} are not B less W"


@local_claim("prop:completeness/cell-cell")
def test_two_cells_of_one_block_are_disjoint(
    construction: Construction, corners: list[Corner]
) -> None:
    for c in corners:
        uses = np.bincount(phases_of(construction, c).cells % (3 * c.m), minlength=1)
        assert uses.max() <= 1, f"{uses.max()} cells of {c} have the phase {uses.argmax()}"


@local_claim("prop:completeness/witness-cell")
def test_a_witness_misses_its_own_cells(construction: Construction, corners: list[Corner]) -> None:
    for c in corners:
        local = phases_of(construction, c)
        at = definitions.common_residue([local.witness], c.m, local.cells, 3 * c.m)
        assert at is None, f"the witness of {c} and one of its cells are both {at} modulo m"


@local_claim("prop:completeness/witness-witness")
def test_two_witnesses_are_disjoint(construction: Construction, corners: list[Corner]) -> None:
    for i, j in combinations(corners, 2):
        of_i, of_j = phases_of(construction, i), phases_of(construction, j)
        at = definitions.common_residue([of_i.witness], i.m, [of_j.witness], j.m)
        assert at is None, f"the witnesses of {i} and {j} are both {at} modulo the gcd"


@local_claim("prop:completeness/witness-other-cell")
def test_a_witness_misses_the_cells_of_other_blocks(
    construction: Construction, corners: list[Corner]
) -> None:
    for i, j in permutations(corners, 2):
        of_i, of_j = phases_of(construction, i), phases_of(construction, j)
        at = definitions.common_residue([of_i.witness], i.m, of_j.cells, 3 * j.m)
        assert at is None, f"the witness of {i} and a cell of {j} are both {at} modulo the gcd"


@local_claim("prop:completeness/cell-other-cell")
def test_cells_of_two_blocks_are_disjoint(
    construction: Construction, corners: list[Corner]
) -> None:
    for i, j in combinations(corners, 2):
        of_i, of_j = phases_of(construction, i), phases_of(construction, j)
        at = definitions.common_residue(of_i.cells, 3 * i.m, of_j.cells, 3 * j.m)
        assert at is None, f"a cell of {i} and a cell of {j} are both {at} modulo the gcd"


@claim("prop:completeness", LISTED_GRAPHS, argument=True)
def test_every_partition_gives_a_schedule(construction: Construction, graph: Graph) -> None:
    # A graph with n ≤ 3 has fewer partitions than this, so for those it is every one.
    found = [list(partition) for partition in islice(partitions(graph), 12)]
    if not found:
        raise NotApplicable("the graph has no partition")
    instance = instance_of(construction, graph)
    if instance.tasks > MOST_TASKS:
        raise TooLarge(f"A(G) has {instance.tasks:,} tasks; the limit is {MOST_TASKS:,}")
    # The triangles may come in any order, and so may their corners.
    random = Random(len(graph.edges))
    shuffled = [random.sample(t, 3) for t in random.sample(random.choice(found), graph.n)]
    tried: list[Sequence[Sequence[str]]] = [shuffled, *found] if graph.n <= 3 else [shuffled]
    for partition in tried:
        schedule = construction.schedule(graph, partition)
        check_residues(instance, schedule)
    if graph.n == 1:
        word = schedule.slots(instance, max(schedule))
        missed = definitions.missed_windows(list(instance.periods()), word)
        assert not missed, f"task and window {min(missed)} are missed"
    uncovered: Faults = {"cover": {(v,) for v in found[0][0]}}
    expect_verdict(uncovered, construction.schedule, graph, found[0][1:])
