"""Exact solvers for the two source problems: plain backtracking, with no part in the oracle."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from pinwheel.problems import Graph, ThreeDM, Triangle, Triple

Members = TypeVar("Members", bound=tuple[object, ...])


def partitions(graph: Graph) -> Iterator[tuple[Triangle, ...]]:
    """Every triangle partition, once each."""
    return exact_covers(graph.vertices, graph.triangles)


def matchings(instance: ThreeDM) -> Iterator[tuple[Triple, ...]]:
    """Every perfect matching, once each."""
    return exact_covers(instance.elements, instance.triples)


def find_partition(graph: Graph) -> tuple[Triangle, ...] | None:
    return next(partitions(graph), None)


def find_matching(instance: ThreeDM) -> tuple[Triple, ...] | None:
    return next(matchings(instance), None)


def exact_covers(names: Sequence[object], sets: Sequence[Members]) -> Iterator[tuple[Members, ...]]:
    """Every choice of `sets` that covers each name once, with the sets in their given order."""
    holding = dict.fromkeys(names, 0)  # for each name, a bit for each set that holds it
    for i, members in enumerate(sets):
        for name in members:
            holding[name] |= 1 << i
    pending: list[tuple[list[object], int, tuple[int, ...]]] = [(list(names), -1, ())]
    while pending:
        uncovered, usable, chosen = pending.pop()
        if not uncovered:
            yield tuple(sets[i] for i in sorted(chosen))
            continue
        options = min((holding[name] & usable for name in uncovered), key=int.bit_count)
        while options:
            i = options.bit_length() - 1
            options ^= 1 << i
            left = usable
            for name in sets[i]:
                left &= ~holding[name]
            rest = [name for name in uncovered if name not in sets[i]]
            pending.append((rest, left, (*chosen, i)))
