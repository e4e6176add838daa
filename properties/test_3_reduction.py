"""Section 3: markers, blocks and density."""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import count, islice
from math import prod

from hypothesis import strategies as st

from pinwheel.engine.claims import claim
from pinwheel.problems import Graph
from pinwheel.reductions import Construction, primes_above

from .definitions import is_prime, triangles
from .domains import GRAPHS, GRAPHS_AT_SIZE, cases
from .outputs import instance_of


@claim("sec:source-reduction/triangles", GRAPHS_AT_SIZE)
def test_every_triangle_is_listed_once(construction: Construction, graph: Graph) -> None:
    listed, present = Counter(map(frozenset, construction.triangles(graph))), triangles(graph)
    wrong = [t for t in listed.keys() | present if listed[t] != (t in present)]
    for corners in sorted(wrong, key=sorted):
        names, wanted = " ".join(sorted(corners)), int(corners in present)
        raise AssertionError(f"{names} is listed {listed[corners]} times, not {wanted}")


@claim("sec:source-reduction/few-triangles", GRAPHS)
def test_there_are_at_most_3n_triangles(construction: Construction, graph: Graph) -> None:
    listed = len(construction.triangles(graph))
    assert listed <= 3 * graph.n, f"{listed} triangles are listed, but 3n = {3 * graph.n}"


@claim("sec:source-reduction/markers", GRAPHS_AT_SIZE)
def test_markers_are_distinct_primes_above_three(construction: Construction, graph: Graph) -> None:
    markers = construction.markers(graph)
    assert set(map(frozenset, markers)) == triangles(graph), "markers and triangles do not pair up"
    for p, uses in Counter(markers.values()).items():
        assert isinstance(p, int) and p > 3 and is_prime(p), f"the marker {p} is no prime above 3"
        assert uses == 1, f"{uses} triangles have the marker {p}"


@claim("sec:source-reduction/markers-exceed-n", GRAPHS_AT_SIZE)
def test_markers_are_the_first_primes_above_n(construction: Construction, graph: Graph) -> None:
    markers = sorted(construction.markers(graph).values())
    primes = list(islice(filter(is_prime, count(max(3, graph.n) + 1)), len(triangles(graph))))
    agreed = 0
    while markers[agreed : agreed + 1] == primes[agreed : agreed + 1] != []:
        agreed += 1
    shown, where = slice(agreed, agreed + 8), f"after the first {agreed}, " if agreed else ""
    assert markers == primes, f"{where}the markers are {markers[shown]}, not {primes[shown]}"


@claim("sec:source-reduction/markers-exceed-n", cases(floor=st.integers(0, 1000)))
def test_the_supply_of_primes_skips_none(floor: int) -> None:
    for start in (floor % 3, floor):
        supplied = list(islice(primes_above(start), 5))
        wanted = list(islice(filter(is_prime, count(start + 1)), 5))
        assert supplied == wanted, f"the primes above {start} are given as {supplied}"


@claim("eq:marker-product", GRAPHS_AT_SIZE)
def test_marker_products_multiply_the_markers(construction: Construction, graph: Graph) -> None:
    markers, m = construction.markers(graph), construction.marker_products(graph)
    own = defaultdict(list)
    for triangle, p in markers.items():
        for v in triangle:
            own[v].append(p)
    for v in graph.vertices:
        assert m[v] == prod(own[v]), f"m[{v}] = {m[v]}, but its markers are {own[v]}"


@claim("eq:marker-product/five", GRAPHS)
def test_marker_products_are_at_least_five(construction: Construction, graph: Graph) -> None:
    for v, m in construction.marker_products(graph).items():
        assert m >= 5, f"m[{v}] = {m}"


@claim("eq:block", GRAPHS_AT_SIZE)
def test_a_block_is_one_witness_and_m_minus_3_cells(
    construction: Construction, graph: Graph
) -> None:
    n, blocks = graph.n, construction.blocks(graph)
    tasks: Counter[int] = Counter()
    for v, m in construction.marker_products(graph).items():
        assert blocks[v] == (n * m, 3 * n * m, m - 3), f"m[{v}] = {m} gives {blocks[v]}"
        tasks[n * m] += 1
        tasks[3 * n * m] += m - 3
    listed = instance_of(construction, graph).counts
    for a in sorted({*tasks, *listed}):
        assert listed.get(a) == tasks[a], f"period {a} has {listed.get(a, 0)} tasks, not {tasks[a]}"


@claim("prop:density/block", GRAPHS)
def test_a_block_has_density_one_over_3n(construction: Construction, graph: Graph) -> None:
    wanted = Fraction(1, 3 * graph.n)
    for v, block in construction.blocks(graph).items():
        a, b, cells = block
        density = Fraction(b + cells * a, a * b)  # which is 1/a + cells/b
        assert density == wanted, f"the block of {v} has density {density}"


@claim("prop:density", GRAPHS_AT_SIZE)
def test_the_density_is_exactly_one(construction: Construction, graph: Graph) -> None:
    density = sum(Fraction(count, a) for a, count in instance_of(construction, graph).runs)
    is_one = density == 1  # apart, since pytest would print a fraction of any length
    side = "above 1" if density > 1 else "below 1"
    assert is_one, f"the density is {density if density.denominator < 10**30 else side}"
