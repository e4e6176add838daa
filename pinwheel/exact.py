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

    def search(components: list[list[object]]) -> Iterator[tuple[int, ...]]:
        """Finishes one component before the next, so that a dead end undoes no other."""
        pending: list[tuple[list[list[object]], int, tuple[int, ...]]] = [(components, -1, ())]
        while pending:
            uncovered, usable, chosen = pending.pop()
            if not uncovered:
                yield chosen
                continue
            options = min((holding[name] & usable for name in uncovered[0]), key=int.bit_count)
            while options:
                i = options.bit_length() - 1
                options ^= 1 << i
                left = usable
                for name in sets[i]:
                    left &= ~holding[name]
                rest = [name for name in uncovered[0] if name not in sets[i]]
                pending.append(([rest] * bool(rest) + uncovered[1:], left, (*chosen, i)))

    components = _components(names, sets)
    if all(any(search([component])) for component in components[1:]):
        for chosen in search(components):
            yield tuple(sets[i] for i in sorted(chosen))


def _components(names: Sequence[object], sets: Sequence[Members]) -> list[list[object]]:
    component = {name: [name] for name in names}
    for members in sets:
        for name in members[1:]:
            small, large = sorted((component[name], component[members[0]]), key=len)
            if small is not large:
                large += small
                component.update(dict.fromkeys(small, large))
    return list({id(members): members for members in component.values()}.values())
