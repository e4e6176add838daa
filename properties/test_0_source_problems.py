"""Definitions 3.1 and A.1: the validators and checkers accept exactly what they should."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, product
from random import Random
from typing import Any

from hypothesis import strategies as st

from pinwheel import strategies as generate
from pinwheel.engine.claims import claim
from pinwheel.exact import find_matching, find_partition, matchings, partitions
from pinwheel.formats.documents import to_document
from pinwheel.problems import Graph, ThreeDM, check_matching, check_partition

from . import definitions, large
from .domains import GRAPHS, THREE_DMS, Domain, at_size
from .validators import Faults, expect_verdict

Fields = dict[str, list[Any]]  # a constructor's arguments


def _invalid(invalid: Callable[[str], Any], rules: Sequence[str]) -> Domain:
    """A family of constructor arguments for each rule that they can break."""
    families = {rule: st.fixed_dictionaries({"fields": invalid(rule)}) for rule in rules}
    return Domain(families, share=Fraction(1, 2))


def _part_faults(parts: list[list[str]]) -> Faults:
    names = Counter(name for part in parts for name in part)
    return {
        "balance": {()} if len(set(map(len, parts))) > 1 else set(),
        "nonempty": set() if names else {()},
        "distinct": {(name,) for name in names if names[name] > 1},
    }


@claim("sec:source-reduction/graphs", GRAPHS)
def test_a_generated_graph_is_valid_and_accepted(graph: Graph) -> None:
    assert _judge_graph(to_document(graph)), "the graph breaks Definition 3.1"


@claim("sec:source-reduction/graphs", _invalid(generate.invalid_graphs, generate.GRAPH_RULES))
def test_exactly_the_valid_graphs_are_accepted(fields: Fields) -> None:
    _judge_graph(fields)


def _judge_graph(fields: Fields) -> Graph | None:
    parts, edges = [fields[key] for key in "xyz"], fields["edges"]
    part = {v: i for i, members in enumerate(parts) for v in members}
    degree = Counter(v for edge in set(map(frozenset, edges)) for v in edge)
    found = definitions.triangles_of(edges)
    lies_in = Counter(v for triangle in found for v in triangle)
    faults: Faults = _part_faults(parts) | {
        "endpoint": {(v,) for v in degree if v not in part},
        "tripartite": {(u, v) for u, v in edges if part.get(u) == part.get(v)},
        "degree": {(v,) for v in part if degree[v] > 6},
        "no-triangle": {(v,) for v in part if lies_in[v] < 1},
        "crowded": {(v,) for v in part if lies_in[v] > 3},
    }
    if graph := expect_verdict(faults, lambda: Graph(**fields)):
        assert to_document(graph) == fields, "the graph is not the one that was given"
        again = Graph(graph.x, graph.y, graph.z, [edge[::-1] for edge in edges[::-1]] + edges)
        assert again == graph, "the order, direction or repeats of the edges matter"
        names = [v for members in parts for v in members]
        place = {v: i for i, v in enumerate(names)}
        in_order = sorted(sorted(map(place.__getitem__, triangle)) for triangle in found)
        ordered = tuple((names[i], names[j], names[k]) for i, j, k in in_order)
        assert graph.triangles == ordered, f"the triangles are listed as {graph.triangles}"
    return graph


@claim("def:3dm", THREE_DMS)
def test_a_generated_3dm_instance_is_valid_and_accepted(source: ThreeDM) -> None:
    assert _judge_three_dm(to_document(source)), "the instance breaks Definition A.1"


@claim("def:3dm", _invalid(generate.invalid_three_dms, generate.THREE_DM_RULES))
def test_exactly_the_valid_3dm_instances_are_accepted(fields: Fields) -> None:
    _judge_three_dm(fields)


def _judge_three_dm(fields: Fields) -> ThreeDM | None:
    parts, triples = [fields[key] for key in "rby"], list(map(tuple, fields["triples"]))
    occ = {e: sum(e in triple for triple in triples) for part in parts for e in part}
    faults: Faults = _part_faults(parts) | {
        "product": set(triples) - set(product(*parts)),
        "repeat": {triple for triple in triples if triples.count(triple) > 1},
        "rare": {(e,) for e in occ if occ[e] < 2},
        "frequent": {(e,) for e in occ if occ[e] > 3},
    }
    if source := expect_verdict(faults, lambda: ThreeDM(**fields)):
        assert to_document(source) == fields, "the instance is not the one that was given"
        columns = ThreeDM.of(triples).parts
        assert list(map(set, columns)) == list(map(set, parts)), "the columns are not R, B and Y"
    return source


def _judge_covers(
    check: Callable[[Any], None],
    names: Sequence[str],
    allowed: Collection[frozenset[str]],
    covers: Sequence[Sequence[Sequence[str]]],
) -> None:
    """Try true covers, and choices that are one set or one name away from the first of them."""
    sets = sorted(tuple(sorted(members)) for members in allowed)
    base = list(covers[0] if covers else sets[: len(names) // 3])
    near = [base[1:], *([*base, extra] for extra in sets[:3])]
    near += [[other, *base[1:]] for other in sets]
    near += [[(name, *base[0][1:]), *base[1:]] for name in names]
    near += [[(*base[0], base[0][0]), *base[1:]], [members[::-1] for members in base]]
    # A small instance gets all of those. The larger ones are many, and each gets two.
    if len(names) > 9 or len(sets) > 5:
        near = Random(str(sets)).sample(near, 2)
    candidates = [*covers, *near]
    for chosen in candidates:
        uses = Counter(name for members in chosen for name in members)
        faults: Faults = {
            "member": {tuple(s) for s in chosen if len(s) != 3 or frozenset(s) not in allowed},
            "cover": {(name,) for name in names if uses[name] != 1},
        }
        expect_verdict(faults, check, chosen)


@claim("sec:source-reduction/partitions", GRAPHS)
def test_exactly_the_partitions_are_accepted(graph: Graph) -> None:
    covers = list(islice(partitions(graph), 100 if graph.n <= 4 else 1))
    triangles = definitions.triangles(graph)
    _judge_covers(partial(check_partition, graph), graph.vertices, triangles, covers[:2])
    if graph.n <= 4:
        # n triangles that hold all 3n vertices between them hold each once.
        choices = combinations(triangles, graph.n)
        every = [c for c in choices if len(frozenset().union(*c)) == 3 * graph.n]
        assert len(covers) == len(every), f"{len(covers)} partitions are listed, of {len(every)}"


@claim("def:3dm/matchings", THREE_DMS)
def test_exactly_the_matchings_are_accepted(source: ThreeDM) -> None:
    triples = set(map(frozenset, source.triples))
    covers = list(islice(matchings(source), 2))
    _judge_covers(partial(check_matching, source), source.elements, triples, covers)


def _expect(has_solution: bool, what: str, names: Sequence[str], found: Any) -> None:
    assert bool(found) == has_solution, f"the solver says {'yes' if found else 'no'} to {what}"
    assert not found or definitions.covers_once(names, found), f"its solution of {what} is none"


def _known_answers(n: int) -> Iterator[tuple[bool, str, list[large.Row]]]:
    for is_yes, kind in ((True, "plain"), (False, "twisted")):
        yield is_yes, f"a {kind} chain", large.chain_rows(n, not is_yes)
        yield is_yes, f"many chains, the last {kind}", large.island_rows(n, not is_yes)


@claim("sec:source-reduction/solver", at_size("pairs", 4, large.LONG_CHAIN // 2))
def test_the_solver_decides_large_graphs(pairs: int) -> None:
    for is_yes, what, rows in _known_answers(n := 2 * pairs):
        graph = large.graph_of(n, rows)
        _expect(is_yes, f"{what}, n = {n}", graph.vertices, find_partition(graph))


@claim("sec:source-reduction/solver", at_size("pairs", 4, large.LONG_CHAIN // 2))
def test_the_solver_decides_large_3dm_instances(pairs: int) -> None:
    for is_yes, what, rows in _known_answers(q := 2 * pairs):
        source = large.three_dm_of(q, rows)
        _expect(is_yes, f"{what}, q = {q}", source.elements, find_matching(source))


@claim("sec:source-reduction/solver", at_size("q", 30, large.HARD_TANGLE))
def test_the_solver_does_not_give_up(q: int) -> None:
    source = large.tangle(q)
    _expect(True, "three tangled matchings", source.elements, find_matching(source))
