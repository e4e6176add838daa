"""Exact solvers for the two source problems: plain backtracking, with no part in the oracle."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import TypeVar

from pinwheel.problems import Graph, ThreeDM, TooLarge, Triangle, Triple

Members = TypeVar("Members", bound=tuple[object, ...])


def partitions(graph: Graph) -> Iterator[tuple[Triangle, ...]]:
    """Yield every triangle partition, once each."""
    return exact_covers(graph.vertices, graph.triangles)


def matchings(instance: ThreeDM) -> Iterator[tuple[Triple, ...]]:
    """Yield every perfect matching, once each."""
    return exact_covers(instance.elements, instance.triples)


def find_partition(graph: Graph) -> tuple[Triangle, ...] | None:
    return next(partitions(graph), None)


def find_matching(instance: ThreeDM) -> tuple[Triple, ...] | None:
    return next(matchings(instance), None)


def exact_covers(
    names: Sequence[object], sets: Sequence[Members], most_tries: float = inf
) -> Iterator[tuple[Members, ...]]:
    """Yield every choice of `sets` that covers each name once. The sets keep their given order.

    Raises `TooLarge` once the search has tried more than `most_tries` sets.
    """
    tries = 0
    # A collection of sets is held as a bit mask, in which bit i stands for sets[i].
    holding = dict.fromkeys(names, 0)
    for i, members in enumerate(sets):
        for name in members:
            holding[name] |= 1 << i

    def search(pieces: list[list[int]]) -> Iterator[tuple[int, ...]]:
        """Cover these pieces, one after the other. A name is given by the sets that hold it."""
        nonlocal tries
        every_set = -1
        # Each entry has the names still to cover, the sets still usable, and the sets chosen.
        pending: list[tuple[list[list[int]], int, tuple[int, ...]]] = [(pieces, every_set, ())]
        while pending:
            uncovered, usable, chosen = pending.pop()
            if not uncovered:
                yield chosen
                continue
            # Branch on the name that has the fewest sets left.
            options = min([holders & usable for holders in uncovered[0]], key=int.bit_count)
            tries += options.bit_count()
            if tries > most_tries:
                raise TooLarge(f"backtracking stops after {most_tries:,} tries")
            while options:
                i = options.bit_length() - 1
                bit = 1 << i
                options ^= bit
                left = usable
                for name in sets[i]:
                    left &= ~holding[name]
                rest = [holders for holders in uncovered[0] if not holders & bit]
                later = [rest, *uncovered[1:]] if rest else uncovered[1:]
                pending.append((later, left, (*chosen, i)))

    pieces = [[holding[name] for name in piece] for piece in pieces_of(names, sets)]
    # A late piece that has no cover would otherwise be tried again for each cover of the others.
    if all(any(search([piece])) for piece in pieces[1:]):
        for chosen in search(pieces):
            yield tuple(sets[i] for i in sorted(chosen))


def pieces_of(names: Sequence[object], sets: Sequence[Members]) -> list[list[object]]:
    """Split the names into connected pieces. Two names are connected if a set holds both."""
    piece_of = {name: [name] for name in names}
    for first, *others in sets:
        for name in others:
            small, large = piece_of[name], piece_of[first]
            if small is not large:
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for moved in small:
                    piece_of[moved] = large
    return list({id(piece): piece for piece in piece_of.values()}.values())
