"""Another source and another target: three-coloring a graph, by exact pinwheel packing."""

from itertools import combinations, product
from math import prod

from hypothesis import strategies as st

from pinwheel.problems import Instance
from pinwheel.reductions import Problem, Reduction, primes_above

VERTICES = range(6)
PAIRS = list(combinations(VERTICES, 2))

Edges = set[tuple[int, int]]


def is_colorable(edges: Edges) -> bool:
    colorings = product(range(3), repeat=len(VERTICES))
    return any(all(color[u] != color[v] for u, v in edges) for color in colorings)


class Coloring(Reduction):
    source = Problem(
        "3-coloring", decide=is_colorable, instances=st.sets(st.sampled_from(PAIRS)), size=len
    )
    target = "exact"

    def instance(self, edges: Edges) -> Instance:
        """Tasks with gcd 3 differ modulo 3. Any other two have a prime that can keep them apart."""
        prime = dict(zip((p for p in PAIRS if p not in edges), primes_above(3), strict=False))
        return Instance.of(3 * prod(p for pair, p in prime.items() if v in pair) for v in VERTICES)
