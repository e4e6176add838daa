"""The rules that show that some periods cannot be kept apart modulo g."""

from collections.abc import Collection, Iterator, Mapping, Set
from itertools import combinations
from math import gcd, lcm

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.arithmetic import owned
from pinwheel.refutations.claims import NoCover, NoSchedule, require
from pinwheel.refutations.fields import Fields, Malformed, counted, positive, positives

Group = tuple[int, ...]
Frame = tuple[Group, set[int], set[int]]

MOST_PERIODS = 12_000
MOST_PAIRS = 4_500_000  # of periods that may share a color
MOST_MEMBERS = 2_000_000  # of all groups together, and of the cases of one step


def coloring(claim: NoSchedule, step: Fields) -> list[NoCover]:
    """Color each listed period by the residue modulo g of one slot of one of its tasks.

    Two periods whose gcd divides g get different colors, and none gets a residue that is owned. So
    the periods of one color lie in one maximal group with no such pair.
    """
    g, counts = positive(step, "modulus"), claim.tasks.counts
    periods = frozenset(positives(step, "periods"))
    require(periods <= counts.keys(), "it lists a period that no task has")
    require(periods and all(g % a for a in periods), "it must list periods that do not divide g")
    if len(periods) > MOST_PERIODS:
        raise TooLarge(f"a coloring may have at most {MOST_PERIODS:,} periods")
    groups, members = [], 0
    for group in _maximal_groups(_compatible(periods, g)):
        if (members := members + len(group)) > MOST_MEMBERS:
            raise TooLarge("the coloring has too many maximal groups")
        groups.append(group)
    return [NoCover(periods, frozenset(groups), g - owned(counts, g))]


def idle(claim: NoSchedule, step: Fields) -> list[NoCover]:
    """As `coloring`, at density one, where some sets of periods cannot have one color.

    A set is a list of pairs (a, d), in which any two d have a gcd that divides g. If its periods
    had one color, some slot would agree with the task of each a modulo its d. A task of period b
    that ran there would meet that of any a other than b for which gcd(a, b) divides d. If every b
    has such an a, the slot is idle, and density one leaves no slot idle.
    """
    require(claim.tasks.is_dense, "the density is not one, so a slot may stay idle")
    (cover,) = coloring(claim, step)
    g, groups = positive(step, "modulus"), set(cover.groups)
    if not isinstance(sets := step.get("sets"), list):
        raise Malformed('"sets" must be a list')
    for entry in sets:
        moduli = counted({"sets": entry}, "sets")
        require(moduli.keys() <= cover.periods, "a set has a period that is not listed")
        pairs = combinations(moduli.values(), 2)
        require(all(g % gcd(*pair) == 0 for pair in pairs), "two moduli of a set share too much")
        for b in claim.tasks.counts:
            is_barred = any(a != b and d % gcd(a, b) == 0 for a, d in moduli.items())
            require(is_barred, f"a task of period {b} could cover the slot of a set")
        groups = split(groups, moduli.keys())
    return [NoCover(cover.periods, frozenset(groups), cover.colors)]


def split(groups: set[Group], barred: Set[int]) -> set[Group]:
    """A group that holds all of these periods gives way to those that lack one of them."""
    whole = {group for group in groups if barred <= set(group)}
    if sum(map(len, groups)) + sum(map(len, whole)) * len(barred) > MOST_MEMBERS:
        raise TooLarge("the sets split the groups into too many")
    return groups - whole | {tuple(b for b in group if b != a) for group in whole for a in barred}


def _compatible(periods: Collection[int], g: int) -> dict[int, set[int]]:
    """For each period, the others that may share its color: their gcd does not divide g."""
    compatible: dict[int, set[int]] = {a: set() for a in periods}
    pairs = 0
    for a, b in combinations(periods, 2):
        if g % gcd(a, b) != 0:
            compatible[a].add(b)
            compatible[b].add(a)
            pairs += 1
            if pairs > MOST_PAIRS:
                raise TooLarge("too many pairs of periods may share a color")
    return compatible


def _maximal_groups(friends: Mapping[int, set[int]]) -> Iterator[Group]:
    """The algorithm of Bron and Kerbosch, with a pivot."""

    def extensions(group: Group, open_: set[int], tried: set[int]) -> Iterator[Frame]:
        pivot = max(open_ | tried, key=lambda a: len(open_ & friends[a]))
        for a in open_ - friends[pivot]:
            yield (*group, a), open_ & friends[a], tried & friends[a]
            open_.remove(a)
            tried.add(a)

    stack = [extensions((), set(friends), set())]
    while stack:
        if (frame := next(stack[-1], None)) is None:
            stack.pop()
        elif frame[1]:
            stack.append(extensions(*frame))
        elif not frame[2]:
            yield tuple(sorted(frame[0]))


def remaining(claim: NoCover) -> set[frozenset[int]]:
    """The groups, cut down to the periods that are still to be held."""
    return {claim.periods.intersection(group) for group in claim.groups} - {frozenset()}


def plain_weights(groups: Collection[frozenset[int]]) -> dict[int, int]:
    """In proportion to one over the size of the period's largest group."""
    largest = {a: len(group) for group in sorted(groups, key=len) for a in group}
    unit = lcm(*largest.values())
    return {a: unit // size for a, size in largest.items()}


def viable(
    groups: Collection[frozenset[int]], weights: Mapping[int, int], colors: int
) -> list[frozenset[int]]:
    """The groups that leave no more weight than the other colors can carry."""
    load = {group: sum(map(weights.__getitem__, group)) for group in groups}
    least = sum(weights.values()) - (colors - 1) * max(load.values())
    return [group for group in groups if load[group] >= least] if colors > 0 else []


def branch(claim: NoCover, step: Fields) -> list[NoCover]:
    """Some chosen group holds the period, and it is a viable one under any weights."""
    a = positive(step, "period")
    require(a in claim.periods, "the period is not among those that are left")
    groups = remaining(claim)
    if "weights" in step:
        given = counted(step, "weights")
        weights = {b: given[b] for b in claim.periods}
    else:
        weights = plain_weights(groups)
    cases = sorted((g for g in viable(groups, weights, claim.colors) if a in g), key=sorted)
    if len(cases) * len(claim.periods) > MOST_MEMBERS:
        raise TooLarge("the step has too many cases")
    return [NoCover(claim.periods - group, claim.groups, claim.colors - 1) for group in cases]
