"""Tree schedules: cut the slots into classes, and give each task a class that is frequent enough.

A *class* modulo m is every m-th slot, and to *cut* it in p gives p classes modulo mp. In packing, a
task of period a can run in any class whose modulus is at most a. For the periods 2 7 7 9, cut the
slots in two, and one of the halves in three. That gives one class modulo 2 and three modulo 6. The
cuts form a *tree*, whose leaves are the classes.

`beam.py` and `rounding.py` search for trees. This module turns a tree into a cycle of tasks.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.sparse.folding import RARE, Folded, in_turn, unfolded

# For each modulus m and prime p, how many classes modulo m are cut into p equal ones.
Tree = Mapping[tuple[int, int], int]


def capped(instance: Instance) -> list[Folded]:
    """Return the tasks sorted by period, with no period above `RARE` times the number of tasks.

    Shortening the longer ones adds at most a millionth to the density. It keeps the numbers small
    and the tree shallow.
    """
    longest = RARE * instance.tasks
    return [Folded(min(a, longest), position) for a, position in unfolded(instance)]


@cache
def smooth_numbers(primes: tuple[int, ...], bits: int) -> list[int]:
    """Return, sorted, the numbers below 2**bits whose prime factors are all among `primes`.

    For the primes 2 and 3 and four bits, these are 1, 2, 3, 4, 6, 8, 9 and 12.
    """
    numbers = [1]
    for p in primes:
        for n in numbers:  # the list grows as it is read, which gives the higher powers of p
            if (n * p).bit_length() <= bits:
                numbers.append(n * p)
    return sorted(numbers)


def tree_cycle(tasks: Sequence[Folded], tree: Tree) -> Cycle:
    """Return the schedule in which the sorted tasks take the tree's leaves, by increasing modulus.

    A class that no task takes is left out, which only brings the others' turns closer together.
    """
    leaves = Counter({1: 1})  # how many classes of each modulus are not cut further
    for (modulus, prime), times in tree.items():
        leaves[modulus] -= times
        leaves[modulus * prime] += times * prime
    # For each modulus, what runs in its classes: a task, or later a cycle of the class's pieces.
    occupants: dict[int, list[int | Cycle]] = defaultdict(list)
    placed = 0
    for modulus, count in sorted(leaves.items()):
        occupants[modulus] = [task.part() for task in tasks[placed : placed + count]]
        placed += count
    # Undo the cuts, the finest first. The occupants of the pieces take turns in the whole class.
    for (modulus, prime), times in sorted(tree.items(), reverse=True):
        pieces = occupants[modulus * prime]
        for _ in range(times):
            if not pieces:
                break
            group = [pieces.pop() for _ in range(min(prime, len(pieces)))]
            occupants[modulus].append(in_turn(group) if len(group) > 1 else group[0])
    (root,) = occupants[1]
    return root if isinstance(root, Cycle) else in_turn([root])
