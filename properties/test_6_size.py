"""Section 6: the sizes exactly, and under explicit bounds of the stated order."""

from functools import cache
from itertools import count, islice

from pinwheel.engine.claims import claim
from pinwheel.problems import Graph, encodings
from pinwheel.reductions import Construction

from .definitions import is_prime
from .domains import GRAPHS
from .outputs import instance_of


def marker_bound(n: int) -> int:
    """P, the same that the Coq proofs use."""
    return 6 * n * (6 * n).bit_length()


@cache
def _nth_prime(j: int) -> int:
    return next(islice(filter(is_prime, count(2)), j - 1, None))


@claim("sec:size/prime-index", GRAPHS)
def test_markers_are_among_the_first_6n_primes(construction: Construction, graph: Graph) -> None:
    p, last = max(construction.markers(graph).values()), _nth_prime(6 * graph.n)
    assert p <= last, f"the marker {p} is past prime number 6n, which is {last}"


@claim("eq:prime-bound", GRAPHS)
def test_markers_are_of_order_n_log_n(construction: Construction, graph: Graph) -> None:
    p = max(construction.markers(graph).values())
    assert p <= marker_bound(graph.n), f"the marker {p} exceeds P = {marker_bound(graph.n)}"


@claim("eq:task-bound", GRAPHS)
def test_the_task_count(construction: Construction, graph: Graph) -> None:
    k = instance_of(construction, graph).tasks
    exact = sum(m - 2 for m in construction.marker_products(graph).values())
    assert k == exact, f"there are {k} tasks, not {exact}"
    assert k <= 3 * graph.n * marker_bound(graph.n) ** 3, f"{k} tasks exceed 3n P^3"


@claim("sec:size/largest-period", GRAPHS)
def test_the_largest_period(construction: Construction, graph: Graph) -> None:
    a = max(instance_of(construction, graph).counts)
    exact = 3 * graph.n * max(construction.marker_products(graph).values())
    assert a == exact, f"the largest period is {a}, not {exact}"
    assert a <= 3 * graph.n * marker_bound(graph.n) ** 3, f"the period {a} exceeds 3n P^3"


@claim("sec:size/unary-length", GRAPHS)
def test_the_unary_length(construction: Construction, graph: Graph) -> None:
    n, length = graph.n, encodings.unary_length(instance_of(construction, graph))
    exact = sum(m - 2 + n * m * (3 * m - 8) for m in construction.marker_products(graph).values())
    assert length == exact, f"the unary length is {length}, not {exact}"
    assert length <= 9 * n**2 * marker_bound(n) ** 6, f"the length {length} exceeds 9n^2 P^6"
