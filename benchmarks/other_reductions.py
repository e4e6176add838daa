"""Reductions to exact packing that are not the paper's: few tasks, and huge periods.

In each, a period is a number of colors times some primes, and two tasks can have one color just
when they share one of those primes.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import lcm, prod
from random import Random

import networkx as nx

from pinwheel.problems import Graph, Instance
from pinwheel.reductions import primes_above


def _marked(colors: int, items: Iterable[object], sets: Sequence[Sequence[object]]) -> Instance:
    """A task for each item, with a prime for each set that holds it."""
    primes = primes_above(max(3, colors, *map(len, sets)))
    marked = list(zip(sets, primes, strict=False))
    return Instance.of(colors * prod(p for held, p in marked if item in held) for item in items)


def coloring(random: Random, n: int, answer: bool) -> Instance:
    """From a graph on n vertices, near the density at which three colors stop being enough."""

    def extends(colors: list[int], edges: set[tuple[int, int]]) -> bool:
        v = len(colors)
        free = {0, 1, 2} - {color for u, color in enumerate(colors) if (u, v) in edges}
        return v == n or any(extends([*colors, color], edges) for color in free)

    pairs = list(combinations(range(n), 2))
    while True:
        edges = set(random.sample(pairs, 2 * n - 2))
        if extends([0], edges) == answer:
            return _marked(3, range(n), [pair for pair in pairs if pair not in edges])


def vertex_cover(random: Random, n: int, answer: bool) -> Instance:
    """From a bipartite graph on n vertices, where edges that meet in pairs share one vertex.

    By Konig's theorem its least cover is as large as its largest matching.
    """
    pairs = [(u, v) for u in range(n // 2) for v in range(n // 2, n)]
    edges = random.sample(pairs, 3 * n // 2 - 2)
    least = len(nx.max_weight_matching(nx.Graph(edges)))
    stars = [[edge for edge in edges if v in edge] for v in range(n)]
    return _marked(least if answer else least - 1, edges, stars)


def witnesses(graph: Graph) -> Instance:
    """The paper's construction without its cells."""
    return _marked(graph.n, graph.vertices, graph.triangles)


def padded(tasks: Instance) -> Instance:
    """With as many tasks of the periods' lcm as bring the density to one."""
    length = lcm(*tasks.counts)
    free = int((1 - tasks.density) * length)
    return Instance([*tasks.runs, (length, free)]) if free > 0 else tasks
