"""The paper's definitions, written as directly as size allows.

Properties judge the library by these, so nothing here calls the library's own logic.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import gcd, isqrt, lcm

import networkx as nx
import numpy as np

from pinwheel.engine.sat_solver import MOST_CONFLICTS, true_variables
from pinwheel.problems import Formula, Graph
from pinwheel.problems.residues import Integers

# The lemmas of a domain share their cases, so a result is kept for as many as a round has.
CASES_KEPT = 3000
_MOST_VARIABLES = 12  # of a truth table


@lru_cache(maxsize=4096)
def is_prime(p: int) -> bool:
    return p > 1 and all(p % d for d in range(2, isqrt(p) + 1))


def triangles_of(edges: Iterable[Iterable[str]]) -> set[frozenset[str]]:
    """Every three vertices that are pairwise joined."""
    pairs = [(u, v) for u, v in edges if u != v]
    joined = defaultdict(set)
    for u, v in pairs:
        joined[u].add(v)
        joined[v].add(u)
    return {frozenset((u, v, w)) for u, v in pairs for w in joined[u] & joined[v]}


@lru_cache(maxsize=CASES_KEPT)
def triangles(graph: Graph) -> set[frozenset[str]]:
    return triangles_of(graph.edges)


def covers_once(names: Iterable[str], chosen: Iterable[Iterable[str]]) -> bool:
    return sorted(name for members in chosen for name in members) == sorted(names)


def is_partition(graph: Graph, chosen: Sequence[Iterable[str]]) -> bool:
    return set(map(frozenset, chosen)) <= triangles(graph) and covers_once(graph.vertices, chosen)


def satisfies(clauses: Iterable[Sequence[int]], values: Mapping[int, bool]) -> bool:
    return all(any(values[abs(x)] == (x > 0) for x in clause) for clause in clauses)


def assignments(formula: Formula) -> Iterator[dict[int, bool]]:
    """Yield every line of the truth table."""
    for values in product((False, True), repeat=formula.variables):
        yield dict(enumerate(values, start=1))


def satisfying_assignments(formula: Formula) -> Iterator[dict[int, bool]]:
    """Yield them all. If the truth table is too long, yield just one that a SAT solver finds."""
    if formula.variables <= _MOST_VARIABLES:
        yield from (values for values in assignments(formula) if satisfies(formula.clauses, values))
    elif (true := true_variables(formula.clauses, MOST_CONFLICTS)) is not None:
        yield {v: v in true for v in range(1, formula.variables + 1)}


def slots_of(r: int, a: int, length: int) -> set[int]:
    """The class [r]_a within the first `length` slots."""
    return set(range(r % a, length, a))


def common_residue(
    phases: Integers | Sequence[int], d: int, others: Integers | Sequence[int], e: int
) -> int | None:
    """Look for one of the classes [phase]_d that meets one of the classes [other]_e.

    By Equation (1), two such classes have a common residue modulo gcd(d, e). Return it, or None.
    """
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
    """Yield words that are schedules if they are repeated for ever. If there is one, one is found.

    In a packing each task runs at least once in every window; in a covering, at most once. A state
    says how long ago each task last ran, and a schedule is a cycle in the graph of these states.
    """
    start = tuple(a - 1 if covering else 0 for a in periods)
    moves: nx.DiGraph[tuple[int, ...]] = nx.empty_graph([start], nx.DiGraph)
    pending = [start]
    while pending:
        ages = pending.pop()
        for task, a in enumerate(periods):
            older = [0 if i == task else age + 1 for i, age in enumerate(ages)]
            capped = tuple(min(age, b - 1) for age, b in zip(older, periods, strict=True))
            has_rested, nobody_is_late = ages[task] == a - 1, capped == tuple(older)
            if has_rested if covering else nobody_is_late:
                if capped not in moves:
                    pending.append(capped)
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
