"""Tree schedules: cut the slots into classes, and give each task one whose modulus is at most its
period. The cuts are proposed elsewhere; this turns them into a cycle."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.sparse.folding import RARE, Folded, unfolded

# For each modulus m and prime p, how many classes modulo m are cut into p equal ones.
Tree = Mapping[tuple[int, int], int]


def capped(instance: Instance) -> list[Folded]:
    """The sorted tasks, with periods shortened where that costs next to nothing. It keeps the
    numbers small and the tree shallow."""
    longest = RARE * instance.tasks
    return [Folded(min(a, longest), task) for a, task in unfolded(instance)]


@cache
def smooth_numbers(primes: tuple[int, ...], bits: int) -> list[int]:
    """The products of these primes that have at most so many bits, in order."""
    numbers = [1]
    for p in primes:
        for n in numbers:  # grows as it is read
            if (n * p).bit_length() <= bits:
                numbers.append(n * p)
    return sorted(numbers)


def tree_cycle(tasks: Sequence[Folded], tree: Tree) -> Cycle:
    """The sorted tasks take the uncut classes in order of modulus. A class that no task takes is
    left out, which only brings the others' turns closer."""
    uncut = Counter({1: 1})
    for (modulus, prime), times in tree.items():
        uncut[modulus] -= times
        uncut[modulus * prime] += times * prime
    holders: dict[int, list[int | Cycle]] = defaultdict(list)
    placed = 0
    for modulus, count in sorted(uncut.items()):
        holders[modulus] = [task.part() for task in tasks[placed : placed + count]]
        placed += count
    for (modulus, prime), times in sorted(tree.items(), reverse=True):
        pieces = holders[modulus * prime]
        for _ in range(min(times, -(-len(pieces) // prime))):
            group = [pieces.pop() for _ in range(min(prime, len(pieces)))]
            holders[modulus].append(_in_turn(group) if len(group) > 1 else group[0])
    (root,) = holders[1]
    return root if isinstance(root, Cycle) else _in_turn([root])


def _in_turn(parts: list[int | Cycle]) -> Cycle:
    # `Cycle.of` would hash every subtree again at each level.
    return Cycle(tuple(range(len(parts))), tuple(parts))
