"""A shorter reduction than the paper's: witnesses alone, and padding in place of the cells.

It is right, but it lists exponentially many tasks, so it shows hardness only for lists that are
written with counts.
"""

from collections import defaultdict
from math import lcm, prod

from pinwheel import Graph, Instance, Reduction, primes_above


class Padding(Reduction):
    source = Graph

    def markers(self, graph):
        return dict(zip(graph.triangles, primes_above(3), strict=False))

    def periods(self, graph):
        """Two of these have a gcd above n exactly when their vertices share a triangle."""
        markers = self.markers(graph).items()
        return {v: graph.n * prod(p for t, p in markers if v in t) for v in graph.vertices}

    def instance(self, graph):
        """Tasks of the longest period take every slot that is left, which makes the rest rigid."""
        periods = self.periods(graph).values()
        length = lcm(*periods)
        free = length - sum(length // a for a in periods)
        return Instance([*((a, 1) for a in periods), (length, free)])

    def backward(self, graph, schedule):
        """The vertices whose tasks have the same residue modulo n form a triangle."""
        colors, seen = defaultdict(list), []
        for v, a in self.periods(graph).items():
            colors[schedule.residue(a, seen.count(a)) % graph.n].append(v)
            seen.append(a)
        return list(colors.values())
