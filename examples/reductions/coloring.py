"""Another source and another target: three-coloring a graph, by exact pinwheel packing."""

from math import prod

import networkx as nx

from pinwheel import Reduction, primes_above


class Coloring(Reduction):
    source = "3-coloring"
    target = "exact"

    def instance(self, graph):
        """Tasks with gcd 3 differ modulo 3. Any other two have a prime that can keep them apart."""
        prime = dict(zip(nx.non_edges(graph), primes_above(3), strict=False))
        return [3 * prod(p for pair, p in prime.items() if v in pair) for v in graph]
