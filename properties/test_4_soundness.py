"""Section 4. Its lemmas speak of every feasible schedule, so z3 supplies the schedules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations, islice, product
from math import gcd

from pinwheel.engine.claims import NotApplicable, Undecided, Verified, claim
from pinwheel.engine.claims.oracle_answers import MOST_TASKS, dense_verdict, found_schedules
from pinwheel.exact import partitions
from pinwheel.problems import Cycle, Graph, Residues, TooLarge, Vertex, check_residues
from pinwheel.problems.schedules import as_classes
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible
from proofs_smt.solver import Status
from proofs_smt.witnesses import disjoint_with_a_common_color

from .definitions import is_partition, triangles
from .domains import GRAPHS, MODEST_GRAPHS, MODEST_YES_GRAPHS
from .validators import expect_verdict

MOST_N = 25


@claim("sec:soundness/coprime-to-n", GRAPHS)
def test_marker_products_are_coprime_to_n(construction: Construction, graph: Graph) -> None:
    for v, m in construction.marker_products(graph).items():
        assert gcd(graph.n, m) == 1, f"gcd(n, m[{v}]) = gcd({graph.n}, {m}) = {gcd(graph.n, m)}"


@claim("eq:marker-gcd", GRAPHS)
def test_marker_products_share_a_factor_iff_vertices_share_a_triangle(
    construction: Construction, graph: Graph
) -> None:
    m = construction.marker_products(graph)
    together = {frozenset(pair) for t in triangles(graph) for pair in combinations(t, 2)}
    for u, v in combinations(graph.vertices, 2):
        share = frozenset((u, v)) in together
        assert (gcd(m[u], m[v]) > 1) == share, (
            f"gcd(m[{u}], m[{v}]) = {gcd(m[u], m[v])}, "
            f"but {u} and {v} share {'a' if share else 'no'} triangle"
        )


@claim("sec:soundness/colors", MODEST_YES_GRAPHS)
def test_a_color_is_the_witness_residue_modulo_n(construction: Construction, graph: Graph) -> None:
    period = {v: block.witness_period for v, block in construction.blocks(graph).items()}
    for schedule in found_schedules(construction, graph):
        r, c = construction.witness_residues(graph, schedule), construction.colors(graph, schedule)
        holders = Counter((r[v], period[v]) for v in graph.vertices)
        for v in graph.vertices:
            where = f"[{r[v]}]_{period[v]}"
            assert r[v] in schedule[period[v]], f"{v} gets the class {where}, which no task has"
            assert holders[r[v], period[v]] == 1, f"{v} shares its class {where} with another"
            assert c[v] == r[v] % graph.n, f"{v} has the class {where} but the color {c[v]}"


@claim("lem:part-colors", MODEST_YES_GRAPHS)
def test_each_part_uses_each_color_once(construction: Construction, graph: Graph) -> None:
    for schedule in found_schedules(construction, graph):
        c = construction.colors(graph, schedule)
        for part in graph.parts:
            used = [c[v] for v in part]
            assert sorted(used) == list(range(graph.n)), f"{' '.join(part)} have the colors {used}"


@claim("lem:color-triangle", MODEST_YES_GRAPHS)
def test_the_vertices_of_a_color_form_a_triangle(construction: Construction, graph: Graph) -> None:
    for schedule in found_schedules(construction, graph):
        c = construction.colors(graph, schedule)
        for color in range(graph.n):
            same = [v for v in graph.vertices if c[v] == color]
            assert frozenset(same) in triangles(graph), f"color {color} goes to {same}"


def _never_one_color(
    construction: Construction, graph: Graph, candidates: Iterable[Sequence[Vertex]]
) -> str:
    if graph.n > MOST_N:
        raise TooLarge(f"the query stops at n = {MOST_N}")
    blocks, groups = construction.blocks(graph), list(candidates)
    periods = [blocks[v].witness_period for v in graph.vertices]
    positions = [[graph.position[v] for v in group] for group in groups]
    answer = disjoint_with_a_common_color(periods, graph.n, positions)
    if answer.status is Status.UNKNOWN:
        raise Undecided(answer.why)
    if answer.status is Status.SAT:
        r = {v: answer.model.get(f"r{i}", 0) for i, v in enumerate(graph.vertices)}
        group = next(g for g in groups if len({r[v] % graph.n for v in g}) == 1)
        classes = ", ".join(f"{v} [{r[v]}]_{blocks[v].witness_period}" for v in group)
        raise AssertionError(f"z3 found disjoint witnesses where these have one color: {classes}")
    # By Equation (1), two classes of one color meet if the gcd of their periods divides n.
    gcds = ([gcd(periods[i], periods[j]) for i, j in combinations(p, 2)] for p in positions)
    return Verified("no") if all(any(graph.n % g == 0 for g in own) for own in gcds) else "no"


@claim("lem:part-colors", MODEST_GRAPHS, z3=True)
def test_no_disjoint_witnesses_repeat_a_color_in_a_part(
    construction: Construction, graph: Graph
) -> str:
    pairs = [pair for part in graph.parts for pair in combinations(part, 2)]
    return _never_one_color(construction, graph, pairs)


@claim("lem:color-triangle", MODEST_GRAPHS, z3=True)
def test_no_disjoint_witnesses_give_one_color_to_a_non_triangle(
    construction: Construction, graph: Graph
) -> str:
    found = triangles(graph)
    others = (t for t in product(*graph.parts) if frozenset(t) not in found)
    return _never_one_color(construction, graph, others)


@claim("prop:soundness", MODEST_GRAPHS, argument=True)
def test_any_schedule_decodes_to_a_partition(construction: Construction, graph: Graph) -> None:
    for schedule in found_schedules(construction, graph):
        partition = construction.partition(graph, schedule)
        assert is_partition(graph, partition), f"a schedule decodes to {partition}"
    if isinstance(verdict := dense_verdict(construction.instance(graph)), Feasible):
        from_cuts = construction.partition(graph, verdict.certificate)
        assert is_partition(graph, from_cuts), f"z3's recipe of cuts decodes to {from_cuts}"
        forms = verdict.certificate, verdict.schedule
        short, unfolded = (
            construction.witness_residues(graph, as_classes(verdict.instance, s)) for s in forms
        )
        assert short == unfolded, "the witnesses of a recipe change when it is unfolded"
    if graph.n == 1:  # the one size at which a schedule can be written out slot by slot
        word = schedule.slots(construction.instance(graph), max(schedule))
        assert construction.partition(graph, Cycle.of(word)) == partition, "a word decodes wrongly"
    expect_verdict({"count": {(min(schedule),)}}, construction.partition, graph, Residues({}))


@claim("prop:soundness", MODEST_YES_GRAPHS, argument=True)
def test_decoding_finds_whichever_partition_is_in_the_schedule(
    construction: Construction, graph: Graph
) -> None:
    """z3's schedule holds one partition. This reaches the graph's others."""
    instance, found = construction.instance(graph), list(islice(partitions(graph), 12))
    if len(found) < 2 or instance.tasks > MOST_TASKS:
        raise NotApplicable("there is no other partition to reach")
    for partition in found:
        try:
            check_residues(instance, schedule := construction.schedule(graph, partition))
        except Exception as error:
            raise NotApplicable("building schedules is the business of Section 5") from error
        decoded = construction.partition(graph, schedule)
        assert set(decoded) == set(partition), f"the schedule of {partition} decodes to {decoded}"
