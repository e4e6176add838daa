"""The rules which show that some periods cannot be kept apart modulo g.

A period's *color* is the residue modulo g of one slot of one of its tasks. Two periods whose gcd
divides g need different colors. A *group* is a set of periods with no such pair. `coloring` and
`idle` lead to the claim that too few groups are allowed to hold all the periods, and `branch`
proves such a claim. For 2 3 6 and g = 1, there is one color, but no group holds both 2 and 3.
"""

from collections.abc import Collection, Iterator, Mapping, Set
from itertools import combinations
from math import gcd, lcm

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.arithmetic import owned
from pinwheel.refutations.claims import NoCover, NoSchedule, require
from pinwheel.refutations.fields import Fields, Malformed, counted, positive, positives

Group = tuple[int, ...]
# A group, the periods that could still join it, and those that could but were tried already.
Frame = tuple[Group, set[int], set[int]]

# These bound the checker's time and memory.
MOST_PERIODS = 12_000  # every two of them are compared
MOST_PAIRS = 4_500_000  # of periods that may share a color
MOST_MEMBERS = 2_000_000  # of all groups together, and of the cases of one step


def coloring(claim: NoSchedule, step: Fields) -> list[NoCover]:
    """Replace a claim with the claim that the listed periods do not fit into the free colors.

    In a schedule, the periods of one color would lie in one maximal group. No listed period can
    have a color that a task whose period divides g takes wholly, so only the others are free.
    """
    g, counts = positive(step, "modulus"), claim.tasks.counts
    periods = frozenset(positives(step, "periods"))
    require(periods <= counts.keys(), "it lists a period that no task has")
    require(periods and all(g % a for a in periods), "it must list periods that do not divide g")
    if len(periods) > MOST_PERIODS:
        raise TooLarge(f"a coloring may have at most {MOST_PERIODS:,} periods")
    groups, members = [], 0
    for group in _maximal_groups(_compatible(periods, g)):
        members += len(group)
        if members > MOST_MEMBERS:
            raise TooLarge("the coloring has too many maximal groups")
        groups.append(group)
    return [NoCover(periods, frozenset(groups), g - owned(counts, g))]


def idle(claim: NoSchedule, step: Fields) -> list[NoCover]:
    """Do as `coloring` does, but at density one also rule out some sets of periods as a color.

    A set is a list of pairs (a, d), in which any two d have a gcd that divides g. If its periods
    had one color, some slot would agree with the task of each a modulo its d. A task of period b
    that ran there would meet that of any a other than b for which gcd(a, b) divides d. If every b
    has such an a, the slot is idle, and density one leaves no slot idle.
    """
    require(claim.tasks.is_dense, "the density is not one, so a slot may stay idle")
    (cover,) = coloring(claim, step)
    g, groups = positive(step, "modulus"), set(cover.groups)
    sets = step.get("sets")
    if not isinstance(sets, list):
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
    """Replace each group that holds all the barred periods with those that lack one of them."""
    whole = {group for group in groups if barred <= set(group)}
    if sum(map(len, groups)) + sum(map(len, whole)) * len(barred) > MOST_MEMBERS:
        raise TooLarge("the sets split the groups into too many")
    smaller = {tuple(b for b in group if b != a) for group in whole for a in barred}
    return (groups - whole) | smaller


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


def _maximal_groups(compatible: Mapping[int, set[int]]) -> Iterator[Group]:
    """Yield each group to which no period can be added, given who may share a color with whom.

    This is the algorithm of Bron and Kerbosch, with a stack in place of recursion.
    """

    def extensions(group: Group, untried: set[int], tried: set[int]) -> Iterator[Frame]:
        # A maximal group holds the pivot or a period that is not compatible with it.
        pivot = max(untried | tried, key=lambda a: len(untried & compatible[a]))
        for a in untried - compatible[pivot]:
            yield (*group, a), untried & compatible[a], tried & compatible[a]
            untried.remove(a)
            tried.add(a)

    stack = [extensions((), set(compatible), set())]
    while stack:
        frame = next(stack[-1], None)
        if frame is None:
            stack.pop()
            continue
        group, untried, tried = frame
        if untried:
            stack.append(extensions(group, untried, tried))
        elif not tried:
            yield tuple(sorted(group))


def remaining(claim: NoCover) -> set[frozenset[int]]:
    """Return the groups, cut down to the periods that are still to be held."""
    return {claim.periods.intersection(group) for group in claim.groups} - {frozenset()}


def plain_weights(groups: Collection[frozenset[int]]) -> dict[int, int]:
    """Weigh each period in proportion to one over the size of the largest group that holds it."""
    largest = {a: len(group) for group in sorted(groups, key=len) for a in group}
    unit = lcm(*largest.values())
    return {a: unit // size for a, size in largest.items()}


def viable(
    groups: Collection[frozenset[int]], weights: Mapping[int, int], colors: int
) -> list[frozenset[int]]:
    """Return the groups that would leave no more weight than the other colors can carry."""
    load = {group: sum(map(weights.__getitem__, group)) for group in groups}
    least = sum(weights.values()) - (colors - 1) * max(load.values())
    return [group for group in groups if load[group] >= least] if colors > 0 else []


def branch(claim: NoCover, step: Fields) -> list[NoCover]:
    """Give a case for each group that could be the one to hold the step's period.

    Some chosen group holds that period. Whatever the weights, it must be a viable one.
    """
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
