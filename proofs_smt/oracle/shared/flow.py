"""The cutting flow, which finds a filling by counting cuts. It can only prove yes.

`fillings.py` defines the words class, cut and filling.

Classes flow from short moduli to long ones. An integer variable says how often each kind of cut is
made at each modulus. Every class that is made must be cut again or given to a task. For the periods
2 4 4, let x classes modulo 1 and y classes modulo 2 be cut in two. Then

    1 = x,    2x = y + 1,    2y = 2,

and z3 finds x = y = 1. The size of such a query does not depend on the number of tasks.

An *equal cut* divides a class into q classes of one modulus. Some schedules cannot be built from
equal cuts, and a *crossing* (see `_crossings`) supplies more of them, but still not all. So a flow
with no solution proves nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.shared.queries import Query, total
from proofs_smt.solver import Status

Pattern = Mapping[int, Sequence[int]]  # an unequal cut, written as the `into` of a `Cut`
Option = tuple[int, int | Pattern]  # a modulus, and a way to cut its classes

# How this method is named to the user when it meets a limit.
_WHAT = "the question of how to cut the slots into residue classes"
_SMALL = 100  # z3 answers a flow with so many moduli within milliseconds
# Limits on the size of a query, in the first round and in any round (see `Effort.affords`). Each
# modulus is an equation for z3, and each `Option` a variable.
_MODULI_AT_FIRST = 400
_MOST_MODULI = 6_000
_OPTIONS_AT_FIRST = 1_000
_MOST_OPTIONS = 20_000
_MOST_PERIODS = 1_000  # finding their factors compares every two of them
# z3 gets this many times the usual work on a flow with bundles, which is the likeliest to succeed.
_BUNDLED_WORK_FACTOR = 3
# Three primes p, q, r have about pqr crossings, so only small primes are affordable.
_CROSSING_PRIMES = (2, 3, 5, 7, 11, 13)


class Way(NamedTuple):
    """One way to give some tasks their classes.

    Attributes:
        classes: How many classes of each modulus the flow must supply.
        cuts: The cuts that turn those into the tasks' own classes.
    """

    classes: Mapping[int, int]
    cuts: tuple[Cut, ...] = ()


class Bundle(NamedTuple):
    """A set of tasks that are served together, and that occurs `copies` times in the list.

    For each copy, the flow chooses one of the `ways` to serve it. `dense.bundles` builds them.
    """

    copies: int
    ways: Sequence[Way]


class Flow:
    """The question how to cut `classes` classes modulo `root` into a class for each task.

    `root` must divide every period. `bundles`, if given, must together hold all the tasks. The flow
    then has to supply only the classes that their ways start from: see `dense.bundles`.
    """

    def __init__(
        self, tasks: Instance, root: int, classes: int, bundles: Sequence[Bundle] = ()
    ) -> None:
        self.tasks, self.root, self.classes = tasks, root, classes
        # Without bundles, all tasks form one bundle, in which each takes a class of its period.
        self._bundles = bundles or [Bundle(1, [Way(tasks.counts)])]
        self._is_bundled = bool(bundles)

    @cached_property
    def _most_needed(self) -> Counter[int]:
        """For each modulus, an upper bound on how many of its classes the bundles can take.

        It adds up the needs of all the ways, so it holds whichever of them are chosen.
        """
        needed: Counter[int] = Counter()
        for copies, ways in self._bundles:
            for way in ways:
                for modulus, count in way.classes.items():
                    needed[modulus] += copies * count
        return needed

    @cached_property
    def factors(self) -> list[int]:
        """The numbers of pieces that an equal cut may have. Empty if the periods are too many."""
        if len(self.tasks.counts) > _MOST_PERIODS:
            return []
        return coprime_factors([a // self.root for a in self.tasks.counts])

    @cached_property
    def moduli(self) -> set[int]:
        """The moduli that can occur on the way from `root` to the classes that are needed.

        With root 1 and the periods 4 and 6, these are 1, 2, 3, 4 and 6. If there are more than
        `_MOST_MODULI`, the set is incomplete.
        """
        return self._moduli_on_the_way(_MOST_MODULI)

    @property
    def is_small(self) -> bool:
        """Whether z3 will answer this flow at once. Finding that out is quick too."""
        counts = self.tasks.counts
        if len(counts) > _SMALL or (max(counts) // self.root).bit_length() > _SMALL:
            return False  # not even worth factoring
        return len(self._moduli_on_the_way(_SMALL)) <= _SMALL

    def _moduli_on_the_way(self, most: int) -> set[int]:
        """Return the needed moduli, and all that come from dividing them by `factors` repeatedly.

        Only multiples of `root` are kept. The search stops early once it has more than `most`.
        """
        moduli = set(self._most_needed)
        unvisited = list(moduli)
        while unvisited and len(moduli) <= most:
            modulus = unvisited.pop()
            divisors = {modulus // q for q in self.factors if modulus % (self.root * q) == 0}
            new = divisors - moduli
            moduli |= new
            unvisited += new
        return moduli

    def filling(self, effort: Effort, crossings: bool = False) -> Filling | None:
        """Ask z3 for cuts that give each task a class, and return them.

        It uses equal cuts alone, unless `crossings` is true. Return None if there are no such cuts,
        or if this round cannot tell.
        """
        # The moduli are found from the longest down, so a search that gave up may lack the root.
        is_incomplete = self.root not in self.moduli
        size = _MOST_MODULI + 1 if is_incomplete else len(self.moduli)
        if not effort.affords(_WHAT, size, _MODULI_AT_FIRST, _MOST_MODULI):
            return None
        # The pair (d, q) stands for cutting a class modulo d into q equal pieces.
        equal_cuts = [
            (d, q) for d in sorted(self.moduli) for q in self.factors if d * q in self.moduli
        ]
        if crossings:
            return self._solve_with_crossings(equal_cuts, effort)
        if not self._leaves_no_class_over:
            return self._solve(equal_cuts, effort)
        limits = self._limits(equal_cuts)
        if self._is_bundled:  # there the limits are small numbers, which speed z3 up
            return self._solve(list(limits), effort, limits.values())
        return self._solve(list(limits), effort)

    def _solve_with_crossings(self, equal_cuts: Sequence[Option], effort: Effort) -> Filling | None:
        """Ask z3 for a filling that may use crossings. Return None if none is found.

        Each further prime multiplies the choices. So this first allows only the crossings of the
        three least primes, then those of the four least, and so on.
        """
        options = list(equal_cuts)
        primes = [p for p in self.factors if p in _CROSSING_PRIMES]
        moduli = sorted(self.moduli)
        for position, r in enumerate(primes):
            added: list[Option] = []
            for p, q in combinations(primes[:position], 2):
                for d in moduli:
                    if d * p * q * r in self.moduli:
                        added += [(d, pattern) for pattern in _crossings(p, q, r)]
            options += added
            if not effort.affords(_WHAT, len(options), _OPTIONS_AT_FIRST, _MOST_OPTIONS):
                return None
            if added:
                filling = self._solve(options, effort)
                if filling is not None:
                    return filling
        return None

    @property
    def _leaves_no_class_over(self) -> bool:
        """Whether the tasks need every slot of the given classes, so that no piece stays idle."""
        return self.tasks.density * self.root == self.classes

    def _limits(self, equal_cuts: list[tuple[int, int]]) -> dict[tuple[int, int], int]:
        """Map each cut (d, q) to the most times that it can be made if no piece may be left over.

        A cut that can never be made is left out. `equal_cuts` must be sorted by modulus, since the
        bounds are worked out from the longest modulus back.
        """
        usable = self._most_needed.copy()  # the most classes of each modulus that could be used up
        limits = {}
        for d, q in reversed(equal_cuts):
            # A cut is limited by the classes modulo d that can exist, and by the use for its
            # pieces.
            available = self.classes * d // self.root
            limits[d, q] = min(usable[d * q] // q, available)
            usable[d] += limits[d, q]
        return {cut: limits[cut] for cut in equal_cuts if limits[cut] > 0}

    def _solve(
        self, options: Sequence[Option], effort: Effort, limits: Iterable[int] = ()
    ) -> Filling | None:
        """Ask z3 how often to make each of these cuts. Return None unless it finds a solution.

        `limits`, if given, has an upper bound for each option.
        """
        query = self._query(options)
        for i, limit in enumerate(limits):
            query.require(f"(<= cut{i} {limit})")
            query.is_bounded = True
        answer = effort.ask(query, weight=_BUNDLED_WORK_FACTOR if self._is_bundled else 1)
        if answer.status is not Status.SAT:
            return None
        cuts = [Cut(d, answer.model.get(f"cut{i}", 0), into) for i, (d, into) in enumerate(options)]
        for i, (copies, ways) in enumerate(self._bundles):
            for j, way in enumerate(ways):
                times = answer.model.get(f"way{i}_{j}", 0) if len(ways) > 1 else copies
                cuts += [cut._replace(times=times * cut.times) for cut in way.cuts]
        method = "bundled flow" if self._is_bundled else "cutting flow"
        return Filling(tuple(cut for cut in cuts if cut.times > 0), (method,), (query,))

    def _query(self, options: Sequence[Option]) -> Query:
        """Build the query that, for each modulus, enough classes are made for all that are used.

        The variable `cut<i>` counts the uses of option i, and `way<i>_<j>` the copies of bundle i
        that are served in its way j.
        """
        query = Query(
            "flow",
            f"Can {self.classes} classes modulo {self.root} be cut into a class for each task?",
        )
        made: dict[int, list[str]] = defaultdict(list)  # for each modulus, the terms of a sum
        used: dict[int, list[str]] = defaultdict(list)
        made[self.root].append(str(self.classes))
        for i, (d, into) in enumerate(options):
            times = query.natural(f"cut{i}")
            used[d].append(times)
            if isinstance(into, int):
                made[d * into].append(f"(* {into} {times})")
            else:
                for factor, pieces in into.items():
                    made[d * factor].append(f"(* {len(pieces)} {times})")
        for i, (copies, ways) in enumerate(self._bundles):
            if len(ways) == 1:
                copies_per_way = [str(copies)]
            else:
                copies_per_way = [query.natural(f"way{i}_{j}") for j in range(len(ways))]
                query.require(f"(= {total(copies_per_way)} {copies})")
                for variable in copies_per_way:
                    query.require(f"(<= {variable} {copies})")
            for times, way in zip(copies_per_way, ways, strict=True):
                for d, count in way.classes.items():
                    used[d].append(f"(* {count} {times})")
        relation = "=" if self._leaves_no_class_over else ">="
        for d in sorted(self.moduli):
            query.require(f"({relation} {total(made[d])} {total(used[d])})")
        return query


def coprime_factors(numbers: list[int]) -> list[int]:
    """Return pairwise coprime numbers, such that each given number is a product of some of them.

    They serve in place of primes, and are found by gcds alone. So a product of two huge primes
    costs nothing: it stays whole unless another number splits it. The primes up to 13 are always
    split off, for the sake of the crossings.

    >>> coprime_factors([17 * 19 * 23, 2 * 23])
    [2, 23, 323]
    """
    factors: list[int] = []
    unplaced = numbers + [p for p in _CROSSING_PRIMES if any(a % p == 0 for a in numbers)]
    while unplaced:
        number = unplaced.pop()
        overlapping = next((factor for factor in factors if gcd(number, factor) > 1), None)
        if overlapping is None:
            if number > 1:
                factors.append(number)
            continue
        common = gcd(number, overlapping)
        if common < overlapping:  # that factor has to be split as well
            factors.remove(overlapping)
            unplaced += [common, overlapping // common]
        unplaced.append(number // common)
    return sorted(factors)


@cache
def _crossings(p: int, q: int, r: int) -> list[Pattern]:
    """Return the *crossings* of three primes: unequal cuts that equal cuts cannot imitate.

    A crossing cuts a class modulo m into classes modulo mpq, mpr, mqr and mpqr.

    No sequence of equal cuts gives the first three together, since no prime divides all of pq, pr
    and qr. Picture the residues modulo pqr as a box whose axes are the residues modulo p, q and r.
    A class modulo pq is then a line through the box. Split each axis at some point. Lines in two
    directions miss each other if they keep to opposite sides of the split on the third axis. The
    points that no line takes become pieces of their own.
    """
    patterns: list[Pattern] = []
    for i, j, k in product(range(1, p), range(1, q), range(1, r)):  # where the axes are split
        lines = {
            p * q: [s for s in range(p * q) if s % p < i and s % q < j],
            p * r: [s for s in range(p * r) if s % p >= i and s % r < k],
            q * r: [s for s in range(q * r) if s % q >= j and s % r >= k],
        }
        free_points = set(range(p * q * r))
        for factor, residues in lines.items():
            for s in residues:
                free_points -= set(range(s, p * q * r, factor))
        patterns.append({**lines, p * q * r: sorted(free_points)})
    return patterns
