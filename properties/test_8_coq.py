"""The construction under test, and the verifier, against those that the Coq theorems are about.

A difference means only that the theorem says nothing of this construction, which may yet be right.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import strategies as st

from pinwheel import strategies as generate
from pinwheel.engine.claims import claim
from pinwheel.engine.claims.registry import NotApplicable, Undecided
from pinwheel.problems import Formula, Graph, Instance, Invalid, Residues, ThreeDM, check_residues
from pinwheel.reductions import Construction
from pinwheel.strategies import (
    FORMULA_SHAPES,
    GRAPH_SHAPES,
    THREE_DM_SHAPES,
    Demand,
    sample_graph,
    sample_three_dm,
)
from proofs_coq import CoqFailed, absence
from proofs_coq.evaluation import (
    Runs,
    Vertex,
    accepts,
    reduce_formula,
    reduce_graph,
    reduce_three_dm,
    runs_in_order,
)

from .domains import FORMULAS, GRAPHS, THREE_DMS, cases
from .samplers import for_coq, sampler

pytestmark = pytest.mark.skipif(bool(absence()), reason=absence())

COQ_GRAPHS = replace(
    GRAPHS,
    share=Fraction(1, 4),
    landmarks=lambda: ({"graph": sample_graph(Random(n), n)} for n in (5, 7, 30, 260)),
    samplers={"any": for_coq("graph", Demand(GRAPH_SHAPES, {range(4, 13): 40}))},
)
COQ_THREE_DMS = replace(
    THREE_DMS,
    share=Fraction(1, 4),
    landmarks=lambda: [{"source": sample_three_dm(Random(0), 40)}],
    samplers={"any": for_coq("source", Demand(THREE_DM_SHAPES, {range(3, 7): 24}))},
)


COQ_FORMULAS = replace(
    FORMULAS,
    share=Fraction(1, 4),
    landmarks=lambda: [{"formula": Formula([[1, -2, 3, 4, -5], [-1, 2], [5, 5, -3]])}],
    samplers={
        "any": sampler("formulas for Coq", "formula", Demand(FORMULA_SHAPES, {range(1, 5): 20}))
    },
)


@contextmanager
def _asking_coq() -> Iterator[None]:
    if absence():
        raise NotApplicable
    try:
        yield
    except CoqFailed as error:
        raise Undecided(f"Coq failed: {error}") from None


def _numbers(instance: Graph | ThreeDM) -> dict[str, Vertex]:
    """Coq knows a vertex by its part and its position."""
    return {v: (p, i) for p, part in enumerate(instance.parts) for i, v in enumerate(part)}


def _numbers_by_role(
    construction: Construction, source: ThreeDM, graph: Graph
) -> dict[str, Vertex]:
    """The paper puts no order on a part, so each vertex gets the number that Coq gives its role."""
    position = {v: i for v, (_, i) in (_numbers(graph) | _numbers(source)).items()}
    for triple, diamonds in construction.gadgets(source):
        first = source.q + 3 * source.triples.index(triple)
        for part, _, *private in diamonds:
            position |= dict.fromkeys(private, first + part)
    return {v: (graph.part(v), position[v]) for v in graph.vertices}


def _counts(runs: Runs) -> Counter[int]:
    counts: Counter[int] = Counter()
    for period, count in runs:
        counts[period] += count
    return counts


@claim(
    "sec:model/verifier-as-in-coq",
    cases(
        system=generate.covering_systems(max_tasks=12, max_period=60),
        nudge=st.integers(-2, 2),
    ),
)
def test_the_verifier_is_that_of_coq(system: list[tuple[int, int]], nudge: int) -> None:
    (r, a), *rest = system
    # As it is; a residue moved; one out of range; too sparse.
    for first in ((r, a), (r + nudge, a), (r + nudge * a, a), (r, 2 * a)):
        classes = [first, *rest]
        residues, periods = map(list, zip(*classes, strict=True))
        instance = Instance.of(periods)
        try:
            given = Residues({b: [s for s, c in classes if c == b] for b in periods})
            check_residues(instance, given)
            ours = instance.is_dense
        except Invalid:
            ours = False
        with _asking_coq():
            theirs = accepts(periods, residues)
        assert ours == theirs, f"only {'Python' if ours else 'Coq'} accepts the classes {classes}"


@claim("eq:block/as-in-coq", COQ_GRAPHS)
def test_the_periods_are_those_of_coq(construction: Construction, graph: Graph) -> None:
    number = _numbers(graph)
    with _asking_coq():
        valid, triangles, runs = reduce_graph(
            graph.n, [(number[u], number[v]) for u, v in graph.edges]
        )
        assert valid, "the graph is not valid by the definition in Coq"
        # The paper leaves both orders open: see any_task_order and any_triangle_order.
        ours = Counter(construction.instance(graph).counts)
        if ours != _counts(runs):
            marked = sorted(construction.markers(graph).items(), key=lambda item: item[1])
            order = [tuple(i for _, i in sorted(number[v] for v in t)) for t, _ in marked]
            if sorted(order) == triangles:
                runs = runs_in_order(graph.n, order)
    theirs = _counts(runs)
    for a in sorted(ours | theirs):
        assert ours[a] == theirs[a], (
            f"A(G) differs from the paper's: period {a} has {ours[a]} tasks, and in Coq {theirs[a]}"
        )


@claim("app:source/as-in-coq", COQ_THREE_DMS)
def test_the_gadget_graph_is_that_of_coq(construction: Construction, source: ThreeDM) -> None:
    element = _numbers(source)
    with _asking_coq():
        valid, n, theirs = reduce_three_dm(
            source.q, [tuple(element[e][1] for e in triple) for triple in source.triples]
        )
    assert valid, "the instance is not valid by the definition in Coq"
    graph = construction.graph(source)
    assert graph.n == n, f"G_I differs from the paper's: n = {graph.n}, and in Coq {n}"
    number = _numbers_by_role(construction, source, graph)
    name = {vertex: v for v, vertex in number.items()}
    assert name.keys() == set().union(*theirs), "G_I differs from the paper's in its vertices"
    ours = {frozenset(map(number.__getitem__, edge)) for edge in graph.edges}
    for edge in sorted(ours ^ theirs, key=sorted):
        u, v = (name[vertex] for vertex in sorted(edge))
        where = "here but not in Coq" if edge in ours else "in Coq but not here"
        raise AssertionError(f"G_I differs from the paper's: {u} and {v} are adjacent {where}")


@claim("sat/as-in-coq", COQ_FORMULAS)
def test_the_rings_are_those_of_coq(construction: Construction, formula: Formula) -> None:
    with _asking_coq():
        valid, q, theirs = reduce_formula(formula.clauses)
    assert valid, "the instance is not valid by the definition in Coq"
    source = construction.three_dm(formula)
    ours, wanted = (source.q, len(source.triples)), (q, len(theirs))
    assert ours == wanted, f"q and the number of triples are {ours}, and in Coq {wanted}"
    # Coq numbers its elements. Each of our names must always stand where one of its numbers does,
    # and since both sides have q elements in a set, the two then differ only in their names.
    number: dict[str, int] = {}
    for place, (triple, numbers) in enumerate(zip(source.triples, theirs, strict=True)):
        for name, i in zip(triple, numbers, strict=True):
            assert number.setdefault(name, i) == i, f"triple {place}, {triple}, is not Coq's"
