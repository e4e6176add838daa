"""The paper's definitions, written as directly as size allows.

Properties judge the library by these, so nothing here calls the library's own logic.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from math import gcd, isqrt, lcm

import networkx as nx
import numpy as np

from pinwheel.problems import Graph
from pinwheel.problems.residues import Integers


def is_prime(p: int) -> bool:
    return p > 1 and all(p % d for d in range(2, isqrt(p) + 1))


def triangles_of(edges: Iterable[Iterable[str]]) -> set[frozenset[str]]:
    """Every three vertices that are pairwise joined."""
    joined = nx.Graph((u, v) for u, v in edges if u != v)
    pairs = ((u, pair) for u in joined for pair in combinations(joined[u], 2))
    return {frozenset((u, v, w)) for u, (v, w) in pairs if joined.has_edge(v, w)}


@lru_cache(maxsize=512)
def triangles(graph: Graph) -> set[frozenset[str]]:
    return triangles_of(graph.edges)


def covers_once(names: Iterable[str], chosen: Iterable[Iterable[str]]) -> bool:
    return sorted(name for members in chosen for name in members) == sorted(names)


def is_partition(graph: Graph, chosen: Sequence[Iterable[str]]) -> bool:
    return set(map(frozenset, chosen)) <= triangles(graph) and covers_once(graph.vertices, chosen)


def slots_of(r: int, a: int, length: int) -> set[int]:
    """The class [r]_a within the first `length` slots."""
    return set(range(r % a, length, a))


def common_residue(
    phases: Integers | Sequence[int], d: int, others: Integers | Sequence[int], e: int
) -> int | None:
    """By Equation (1): a residue modulo gcd(d, e) at which classes modulo d and e meet, if any."""
    g = gcd(d, e)
    taken = np.zeros(g, dtype=bool)
    taken[np.asarray(phases, dtype=np.int64) % g] = True
    reduced = np.asarray(others, dtype=np.int64) % g
    return next(iter(reduced[taken[reduced]].tolist()), None)


def missed_windows(periods: Sequence[int], word: Sequence[int]) -> set[tuple[int, int]]:
    """Definition 2.1 for a repeated word: every task and start whose window lacks that task."""
    return {
        (task, start)
        for task, a in enumerate(periods)
        for start in range(len(word))
        if all(word[t % len(word)] != task for t in range(start, start + a))
    }


def schedule_cycles(periods: Sequence[int], covering: bool = False) -> Iterator[list[int]]:
    """Words that can be repeated for ever, from the graph of how long ago each task last ran.

    In a packing each task runs at least once in every window; in a covering, at most once.
    There is a word for every recurrent part of that graph, so none means that there is no schedule.
    """
    start = tuple(a - 1 if covering else 0 for a in periods)
    moves: nx.DiGraph[tuple[int, ...]] = nx.empty_graph([start], nx.DiGraph)
    pending = [start]
    while pending:
        ages = pending.pop()
        for task, a in enumerate(periods):
            older = [0 if i == task else age + 1 for i, age in enumerate(ages)]
            capped = tuple(min(age, b - 1) for age, b in zip(older, periods, strict=True))
            if ages[task] == a - 1 if covering else capped == tuple(older):
                pending += [] if capped in moves else [capped]
                moves.add_edge(ages, capped, task=task)
    for component in nx.strongly_connected_components(moves):
        if len(component) > 1 or moves.has_edge(*component, *component):
            yield [moves[u][v]["task"] for u, v in nx.find_cycle(moves.subgraph(component))]


def residue_choices(periods: Sequence[int], covering: bool = False) -> Iterator[tuple[int, ...]]:
    """Every way to give each task a class so that no slot is used twice, or none is left out."""
    length = lcm(*periods)
    for residues in product([0], *map(range, periods[1:])):
        used = [t for r, a in zip(residues, periods, strict=True) for t in range(r, length, a)]
        if len(set(used)) == (length if covering else len(used)):
            yield residues
