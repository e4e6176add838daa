"""The rules that turn one list of periods into other lists.

Each rule takes a claim and a step, checks the step's conditions, and returns the cases. Its
docstring says what it does, and why a schedule for the claim would give one for some case.

A *class* modulo a is the slots r, r + a, r + 2a and so on. In an "exact" claim, each task of period
a needs one class modulo a, and the classes must be disjoint. Below, g is the step's `modulus`.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice
from math import ceil, floor, gcd, lcm, prod
from typing import NamedTuple

from pinwheel.problems.errors import TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.refutations.claims import NoSchedule, require
from pinwheel.refutations.fields import Fields, counted, positive, positives

# These bound the work of one `merge` step: its tasks, its cases, and the periods in each case.
MOST_MERGED = 300
MOST_CASES = 64
MOST_PERIODS = 10_000


def compare_density(tasks: Instance, bound: Fraction | int) -> int:
    """Return -1, 0 or 1 as the density of the tasks is below, at or above the bound.

    The exact density of 100,000 different periods has a denominator of a million bits, and takes a
    minute to add up. So it is first enclosed between two multiples of 2**-64, which nearly always
    lie on the same side of the bound.
    """
    unit = 2**64
    at_least = sum(count * unit // a for a, count in tasks.counts.items())
    less_than = at_least + len(tasks.counts)  # each term was rounded down by less than 1
    if at_least > bound * unit:
        return 1
    if less_than <= bound * unit:
        return -1
    if tasks.density == bound:
        return 0
    return 1 if tasks.density > bound else -1


def density(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a claim whose density is above one, or in covering below one.

    In the long run a task of period a takes at least 1/a of the slots, or in covering at most that.
    """
    if claim.problem == "covering":
        require(compare_density(claim.tasks, 1) < 0, "the density is not below one")
    else:
        require(compare_density(claim.tasks, 1) > 0, "the density is not above one")
    return []


def rigidity(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Turn a claim of density one into an exact one.

    At density one, each task of a schedule runs on one residue class (Lemma 2.2).
    """
    require(claim.tasks.is_dense, "the density is not one")
    return [NoSchedule("exact", claim.tasks)]


def sublist(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Keep only some of the tasks. A schedule for all of them would serve those too."""
    kept = counted(step, "periods")
    require(kept <= Counter(claim.tasks.counts), "it keeps a task that the list does not have")
    return [NoSchedule.of(claim.problem, kept)]


def shorten(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Shorten the periods above `to` to that. In covering that only allows more.

    In packing it must be one task, and `to` at least the number of joint states of the others. A
    longer wait between two of its turns repeats such a state, and that loop can be cut out.
    """
    to, counts = positive(step, "to"), claim.tasks.counts
    short = Counter({a: count for a, count in counts.items() if a <= to})
    longer = claim.tasks.tasks - short.total()
    if claim.problem == "packing":
        require(longer == 1 and short.total() < 64, "it must shorten one task, of at most 64")
        require(prod(short.elements()) <= to, "the other tasks have more joint states")
    return [NoSchedule.of(claim.problem, short + Counter({to: longer}))]


def owned(counts: Mapping[int, int], g: int) -> int:
    """Count the residues modulo g that belong wholly to tasks whose period divides g."""
    return sum(count * g // a for a, count in counts.items() if g % a == 0)


def cut(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Replace each task whose period a divides g with g/a tasks of period g.

    Its class modulo a consists of so many classes modulo g.
    """
    g, counts = positive(step, "modulus"), claim.tasks.counts
    others = {a: counts[a] for a in counts if g % a != 0}
    return [NoSchedule.of("exact", others | {g: owned(counts, g)})]


def rescale(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Drop the tasks of period g, and count time only in the slots that they leave.

    They leave k residues modulo g to the rest. Number those from 0, and read the class of j + g*s
    modulo a as that of j + k*s modulo k*a/g. Disjoint classes stay disjoint.
    """
    g, counts = positive(step, "modulus"), claim.tasks.counts
    require(gcd(*counts) % g == 0, "the modulus does not divide every period")
    k = g - counts.get(g, 0)
    require(k > 0 and max(counts) > g, "no residue or no task is left")
    return [NoSchedule.of("exact", {a // g * k: counts[a] for a in counts if a > g})]


class _Parts(NamedTuple):
    """The tasks whose periods a step lists, those of them that are sealed, and the other tasks."""

    listed: Counter[int]
    sealed: Counter[int]
    rest: Counter[int]


def _parts(claim: NoSchedule, step: Fields, g: int) -> _Parts:
    """Divide the tasks for `coarsen` and `confine`.

    A *sealed* period is a multiple of g whose gcd with each period of the rest divides g. So
    the rest avoid every class modulo g that holds a sealed task.
    """
    tasks = Counter(claim.tasks.counts)
    listed = Counter({a: tasks[a] for a in positives(step, "periods") if a in tasks})
    rest = tasks - listed
    lcm_of_rest = lcm(*rest)
    sealed = Counter({a: listed[a] for a in listed if a % g == 0 and g % gcd(a, lcm_of_rest) == 0})
    require(sealed, "none of the listed periods is sealed")
    return _Parts(listed, sealed, rest)


def _density(counts: Mapping[int, int]) -> Fraction:
    return sum((Fraction(count, a) for a, count in counts.items()), Fraction())


def coarsen(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Replace the listed tasks with some tasks of period g.

    The sealed tasks keep the rest out of at least as many classes modulo g as their density needs.
    """
    g = positive(step, "modulus")
    _, sealed, rest = _parts(claim, step, g)
    return [NoSchedule.of("exact", rest + Counter({g: ceil(_density(sealed) * g)}))]


def confine(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Keep the sealed tasks, and replace the others with some tasks of period g.

    The sealed tasks lie in no more classes modulo g than the density of the rest leaves. At density
    one those classes must be covered by listed tasks. If these have the density of just one class,
    that takes them all, so all of them are kept.
    """
    g = positive(step, "modulus")
    listed, sealed, rest = _parts(claim, step, g)
    room = max(0, floor((1 - _density(rest)) * g))
    kept = listed if claim.tasks.is_dense and _density(listed) * g == 1 else sealed
    return [NoSchedule.of("exact", kept + Counter({g: g - room}))]


def merge(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Join the tasks of period a into tasks of shorter periods, with a case for each way to do so.

    The density must be one, g must divide every period, and a must divide no other. Within each
    class modulo g, the residues of a's tasks then give (a/g)-th roots of unity that sum to zero. By
    `mergers` they fall into regular polygons, and one with p corners is a class modulo a/p.
    """
    g, a, counts = positive(step, "modulus"), positive(step, "period"), claim.tasks.counts
    require(claim.tasks.is_dense, "the density is not one")
    require(gcd(*counts) % g == 0 and a > g, "the modulus is no proper common divisor")
    require([b for b in counts if b % a == 0] == [a], "the period is absent, or divides another")
    if len(counts) > MOST_PERIODS:
        raise TooLarge(f"the list has more than {MOST_PERIODS:,} distinct periods")
    ways = mergers(a // g, counts[a])
    require(ways is not None, "the tasks are too many for the theorem of Lam and Leung")
    rest = Counter(counts) - Counter({a: counts[a]})
    merged = (Counter({a // p: times for p, times in way.items()}) for way in ways or ())
    return [NoSchedule.of("exact", rest + classes) for classes in merged]


def mergers(n: int, count: int) -> list[dict[int, int]] | None:
    """List the ways in which `count` n-th roots of unity can sum to zero.

    A way maps each prime p to a number of regular polygons with p corners. Return None if the ways
    are too many, or if there may be a way that is not made of polygons. With p < q < r the least
    primes of n, such a way takes at least (p - 1)(q - 1) + r - 1 roots (Lam and Leung, J. Algebra
    224, 2000, Theorems 3.3 and 4.8).
    """
    if count > MOST_MERGED:
        return None
    primes: list[int] = []  # a prime above `count` has no part in any such sum
    for p in range(2, count + 1):
        if n % p == 0 and all(p % q for q in primes):
            primes.append(p)
    if len(primes) > 2 and count >= (primes[0] - 1) * (primes[1] - 1) + primes[2] - 1:
        return None
    ways = list(islice(_sums(count, primes), MOST_CASES + 1))
    return ways if len(ways) <= MOST_CASES else None


def _sums(count: int, primes: list[int]) -> Iterator[dict[int, int]]:
    """Yield each way to write `count` as a sum of these primes, as how often each is used."""
    if not primes:
        if count == 0:
            yield {}
        return
    *smaller, p = primes
    for times in range(count // p, -1, -1):
        yield from (way | {p: times} for way in _sums(count - times * p, smaller))
