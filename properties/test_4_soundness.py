"""Section 4. Its lemmas speak of every feasible schedule. `outputs.py` finds some to try."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations, islice, permutations, product
from math import gcd

from pinwheel.engine.claims import NotApplicable, Undecided, Verified, claim
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.exact import find_partition, partitions
from pinwheel.problems import Cuts, Cycle, Graph, Residues, TooLarge, Vertex
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible
from proofs_smt.solver import Status
from proofs_smt.witnesses import disjoint_with_a_common_color

from .definitions import is_partition, triangles
from .domains import DECODED_GRAPHS, GRAPHS, MODEST_GRAPHS, ORACLE_NO_GRAPHS
from .outputs import instance_of, planted_schedule, schedules_of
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
    together = {pair for t in triangles(graph) for pair in permutations(t, 2)}
    for (u, m_u), (v, m_v) in combinations([(v, m[v]) for v in graph.vertices], 2):
        if (gcd(m_u, m_v) > 1) != ((u, v) in together):
            shared = "a" if (u, v) in together else "no"
            found = f"gcd(m[{u}], m[{v}]) = {gcd(m_u, m_v)}"
            raise AssertionError(f"{found}, but {u} and {v} share {shared} triangle")


@claim("sec:soundness/colors", DECODED_GRAPHS)
def test_a_color_is_the_witness_residue_modulo_n(construction: Construction, graph: Graph) -> None:
    period = {v: block.witness_period for v, block in construction.blocks(graph).items()}
    tasks = instance_of(construction, graph).counts
    for schedule in schedules_of(construction, graph):
        r, c = construction.witness_residues(graph, schedule), construction.colors(graph, schedule)
        holders = Counter((r[v], period[v]) for v in graph.vertices)
        for v in graph.vertices:
            where = f"[{r[v]}]_{period[v]}"
            residues = (schedule.residue(period[v], rank) for rank in range(tasks[period[v]]))
            is_a_class = r[v] in residues
            assert is_a_class, f"{v} gets the class {where}, which no task has"
            assert holders[r[v], period[v]] == 1, f"{v} shares its class {where} with another"
            assert c[v] == r[v] % graph.n, f"{v} has the class {where} but the color {c[v]}"


@claim("lem:part-colors", DECODED_GRAPHS)
def test_each_part_uses_each_color_once(construction: Construction, graph: Graph) -> None:
    for schedule in schedules_of(construction, graph):
        c = construction.colors(graph, schedule)
        for part in graph.parts:
            used = [c[v] for v in part]
            assert sorted(used) == list(range(graph.n)), f"{' '.join(part)} have the colors {used}"


@claim("lem:color-triangle", DECODED_GRAPHS)
def test_the_vertices_of_a_color_form_a_triangle(construction: Construction, graph: Graph) -> None:
    for schedule in schedules_of(construction, graph):
        c = construction.colors(graph, schedule)
        for color in range(graph.n):
            same = [v for v in graph.vertices if c[v] == color]
            assert frozenset(same) in triangles(graph), f"color {color} goes to {same}"


def _never_one_color(
    construction: Construction, graph: Graph, candidates: Iterable[Sequence[Vertex]]
) -> str:
    """Ask z3 whether disjoint witness classes can give one color to any of these groups."""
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


@claim("prop:soundness", ORACLE_NO_GRAPHS, z3=True)
def test_without_a_partition_there_is_no_schedule(construction: Construction, graph: Graph) -> str:
    if find_partition(graph):
        raise NotApplicable("the graph has a partition, so the conclusion holds anyway")
    instance = instance_of(construction, graph)
    if not instance.is_dense:
        raise NotApplicable("the oracle is asked the dense problem, which Proposition 3.3 is for")
    verdict = dense_verdict(instance)
    assert not isinstance(verdict, Feasible), "there is no partition, but z3 found a schedule"
    return Verified("no")


@claim("prop:soundness", DECODED_GRAPHS, argument=True)
def test_any_schedule_decodes_to_a_partition(construction: Construction, graph: Graph) -> None:
    instance, schedules = instance_of(construction, graph), schedules_of(construction, graph)
    for schedule in schedules:
        partition = construction.partition(graph, schedule)
        assert is_partition(graph, partition), f"a schedule decodes to {partition}"
        if graph.n <= 2 and isinstance(schedule, Cuts):
            forms = schedule, schedule.unfold(instance)
            short, unfolded = (construction.witness_residues(graph, form) for form in forms)
            assert short == unfolded, "the witnesses of a recipe change when it is unfolded"
        if graph.n == 1:  # the one size at which a schedule can be written out slot by slot
            word = Cycle.of(schedule.slots(instance, max(instance.counts)))
            assert construction.partition(graph, word) == partition, "a word decodes wrongly"
    nothing = Residues({})
    expect_verdict({"count": {(min(instance.counts),)}}, construction.partition, graph, nothing)


@claim("prop:soundness", DECODED_GRAPHS, argument=True)
def test_decoding_finds_whichever_partition_is_in_the_schedule(
    construction: Construction, graph: Graph
) -> None:
    """The last partition that the solver lists is taken, since `schedules_of` has the first."""
    found = list(islice(partitions(graph), 12))
    if not found:
        raise NotApplicable("the graph has no partition")
    for partition in found if graph.n <= 3 else found[-1:]:
        schedule = planted_schedule(construction, graph, partition[::-1])
        if schedule is None:
            raise NotApplicable("the blocks are not the paper's, which is for Section 3 to say")
        decoded = construction.partition(graph, schedule)
        assert set(decoded) == set(partition), f"the schedule of {partition} decodes to {decoded}"
