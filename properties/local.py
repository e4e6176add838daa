"""The cases for the local lemmas of Section 5, which speak of one triangle at a time.

Such a lemma reads only the triangle's marker p and the marker products of its three vertices. So it
is tried in two ways: on those four numbers drawn directly, and on the triangles of graphs.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, wraps
from inspect import signature
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any, NamedTuple

from pinwheel import strategies as generate
from pinwheel.engine.claims import claim
from pinwheel.engine.claims.domains import Batch, Case, Described, Domain, Sampler
from pinwheel.engine.claims.registry import Test
from pinwheel.problems import Graph, TooLarge
from pinwheel.problems.residues import Integers
from pinwheel.reductions import Construction, LocalPhases

from . import large
from .domains import graphs

MOST_PHASES = 40_000_000  # that are listed for one graph
_MOST_KEPT = 20_000_000  # phases in the arrays that are kept for the next lemma, 8 bytes each
_PRODUCTS = "m_x", "m_y", "m_z"


class Corner(NamedTuple):
    """The vertex i of a triangle with marker p."""

    i: str
    part: int
    label: int
    p: int
    m: int

    def __str__(self) -> str:
        return f"{self.i} (label {self.label}, p = {self.p}, m = {self.m})"


LocalLemma = Callable[[Construction, list[Corner]], None]


# The arrays that several lemmas read

_kept: dict[tuple[object, ...], Any] = {}
_phases_kept = 0


def _once(step: Callable[[int, int, int], Any], first: int, p: int, m: int) -> Any:
    """Call a step that lists about m phases, unless its result for these numbers has been kept."""
    global _phases_kept
    key = step, first, p, m
    if key not in _kept:
        if _phases_kept + m > _MOST_KEPT:
            _kept.clear()
            _phases_kept = 0
        _kept[key] = step(first, p, m)
        _phases_kept += m
    return _kept[key]


def preimage_of(construction: Construction, corner: Corner) -> Integers:
    """B_i."""
    preimage: Integers = _once(construction.preimage, corner.label, corner.p, corner.m)
    return preimage


def phases_of(construction: Construction, corner: Corner) -> LocalPhases:
    """The local phases of the witness and the cells of i."""
    phases: LocalPhases = _once(construction.local_phases, corner.part, corner.p, corner.m)
    return phases


# Drawing the numbers


class _Magnitude(NamedTuple):
    """How to draw cases from the markers of a graph with this n, which has 3n triangles."""

    n: int
    cases: int
    most_markers: int  # at one vertex
    markers_used: int  # the draws keep to this many markers, so that many share their arrays


# A case lists 3m phases for each vertex. So large markers come in few cases, and with few others.
# The paper's markers are 5 to 43 for n = 4, start at 31 for n = 30, and reach 13,000 for n = 500.
_MAGNITUDES = [
    _Magnitude(n=4, cases=860, most_markers=3, markers_used=7),
    _Magnitude(n=8, cases=90, most_markers=2, markers_used=6),
    _Magnitude(n=30, cases=10, most_markers=3, markers_used=3),
    _Magnitude(n=31, cases=28, most_markers=2, markers_used=4),
    _Magnitude(n=100, cases=1, most_markers=3, markers_used=3),
    _Magnitude(n=101, cases=10, most_markers=1, markers_used=10),
    _Magnitude(n=300, cases=1, most_markers=2, markers_used=2),
    _Magnitude(n=500, cases=2, most_markers=1, markers_used=2),
]


@lru_cache(maxsize=32)
def _markers(construction: Construction, n: int) -> list[int]:
    """The distinct markers that the construction gives a graph with 3n triangles, in order."""
    rows = [(i, (i + step) % n, (i + step) % n) for i in range(n) for step in range(3)]
    return sorted(set(construction.markers(large.graph_of(n, rows)).values()))


def _draw_numbers(random: Random, share: float, construction: Construction) -> Batch:
    """Draw distinct cases of each magnitude, with each count of markers at the three vertices."""
    found: dict[tuple[int, ...], Described] = {}
    quotas, met = [], set()
    # The small magnitudes come last, since they can make up for cases that the others repeat.
    goal = 0.0
    for n, cases, most_markers, markers_used in reversed(_MAGNITUDES):
        markers = _markers(construction, n) if share * cases >= 1 else []
        # Markers that are multiplied must be among the smaller ones.
        among = {3: markers_used, 2: max(markers_used, len(markers) // 8), 1: len(markers)}
        markers = markers[: among[most_markers]]
        markers = random.sample(markers, min(markers_used, len(markers)))
        patterns = list(combinations_with_replacement(range(most_markers, 0, -1), 3))
        if cases < len(patterns):
            patterns = [(most_markers, min(2, most_markers), 1)]
        names = [
            f"corners with {a}, {b} and {c} markers (of a graph with n = {n})"
            for a, b, c in patterns
        ]
        quotas += names
        if share * cases < 1:
            continue
        goal += share * cases
        for attempt in range(20 * cases):  # a variant may give too few markers for so many cases
            if len(found) >= goal:
                break
            name, counts = names[attempt % len(names)], patterns[attempt % len(names)]
            numbers = _numbers(random, construction, markers, random.sample(counts, 3))
            case = dict(zip(("p", *_PRODUCTS), numbers, strict=True))
            found.setdefault(numbers, Described(case, size=max(numbers), shapes=[name]))
            met.add(name)
    return Batch(list(found.values()), quotas, [name for name in quotas if name not in met])


def _numbers(
    random: Random, construction: Construction, markers: list[int], counts: Sequence[int]
) -> tuple[int, ...]:
    """Draw p, and for each vertex a product of p and further markers, `counts` of them in all."""
    p = random.choice(markers)
    others = [marker for marker in markers if marker != p]
    further = [random.sample(others, min(count - 1, len(others))) for count in counts]
    return p, *(construction.marker_product(sorted([p, *own])) for own in further)


def _simpler_numbers(case: Case, construction: Construction) -> Iterator[Case]:
    """Yield the case with one marker dropped from a product, or replaced by a smaller one."""
    markers = sorted({p for each in _MAGNITUDES for p in _markers(construction, each.n)})
    p = case["p"]
    further = {name: [q for q in markers if q != p and case[name] % q == 0] for name in _PRODUCTS}

    def case_of(p: int, further: dict[str, list[int]]) -> Case:
        products = {k: construction.marker_product(sorted([p, *own])) for k, own in further.items()}
        return {"p": p, **products}

    for name, own in further.items():
        for dropped in own:
            yield case_of(p, further | {name: [q for q in own if q != dropped]})
    in_use = {p}.union(*further.values())
    for old, new in product(sorted(in_use, reverse=True), markers):
        if new < old and new not in in_use:
            renamed = {k: [new if q == old else q for q in own] for k, own in further.items()}
            yield case_of(new if p == old else p, renamed)


NUMBERS = Domain(
    {},
    arguments=("p", *_PRODUCTS),
    samplers={"any": Sampler("markers of one triangle", _draw_numbers, True, _simpler_numbers)},
)
# The numbers do most of the work, so the graphs are few and small.
_GRAPHS = graphs(Fraction(1, 4), any=generate.source_graphs(max_n=4))


# Stating a lemma once, for both


def local_claim(label: str, lists_phases: bool = True) -> Callable[[LocalLemma], Test]:
    """Make two properties of a lemma that takes the three corners of one triangle.

    One is tried on graphs, and has the lemma's name. The other is tried on numbers, and is put
    beside it under that name with `_for_any_markers` added.
    """

    def register(lemma: LocalLemma) -> Test:
        def on_a_graph(construction: Construction, graph: Graph) -> None:
            for corners in triangles_of(construction, graph, lists_phases):
                lemma(construction, corners)

        def on_numbers(construction: Construction, p: int, m_x: int, m_y: int, m_z: int) -> None:
            products = enumerate((m_x, m_y, m_z))
            corners = [Corner("xyz"[k], k, construction.label(k), p, m) for k, m in products]
            lemma(construction, corners)

        name = f"{lemma.__name__}_for_any_markers"
        lemma.__globals__[name] = claim(label, NUMBERS)(_standing_for(lemma, on_numbers, name))
        return claim(label, _GRAPHS)(_standing_for(lemma, on_a_graph, lemma.__name__))

    return register


def _standing_for(
    lemma: LocalLemma, function: Callable[..., None], name: str
) -> Callable[..., None]:
    """Give a function this name and the lemma's source, and leave it its own parameters."""
    parameters = signature(function)
    wraps(lemma)(function)
    function.__name__ = name
    vars(function).update(__signature__=parameters)
    return function


def triangles_of(
    construction: Construction, graph: Graph, lists_phases: bool
) -> list[list[Corner]]:
    """The corners of each triangle. Raises `TooLarge` if their phases are too many to list."""
    m = construction.marker_products(graph)
    found = [
        [Corner(i, graph.part(i), construction.label(graph.part(i)), p, m[i]) for i in triangle]
        for triangle, p in construction.markers(graph).items()
    ]
    phases = sum(3 * corner.m for corners in found for corner in corners)
    if lists_phases and phases > MOST_PHASES:
        raise TooLarge(f"its triangles have {phases:,} local phases; the limit is {MOST_PHASES:,}")
    return found
