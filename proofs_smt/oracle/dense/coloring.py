"""The coloring modulo g, which can prove a no, or propose how to divide the tasks for a yes.

Let g divide every period. A task's *color* is its residue modulo g. Two tasks whose periods have
gcd exactly g would meet if they had one color. Call two periods *compatible* if their gcd is
larger, and call a set of pairwise compatible periods a *group*. Then the periods must fit into as
many groups as there are colors.

For example, 6, 10 and 14 have g = 2, and no two of them are compatible. They need three colors,
and there are only two.

z3 is asked to choose among the maximal groups, and not to give each period a color. That way it
never tries two colorings that differ only in the names of the colors.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, islice
from math import gcd, lcm

from pinwheel.refutations.colorings import split
from proofs_smt.oracle.dense.idle_slots import idle_set
from proofs_smt.oracle.shared.arguments import EXACT_COVER, Step, step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import listed
from proofs_smt.oracle.shared.queries import Query, any_of, total
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Answer, Status

_WHAT = "the question of which periods can share a residue"
# The pairs below are limits in the first round and in any round (see `Effort.affords`).
# Every two periods are compared. That takes a second for 3,000 of them, and a minute for 24,000.
_PERIODS_AT_FIRST = 3_000
_MOST_PERIODS = 24_000
_MOST_COMPATIBLE_PAIRS = 4_500_000  # their graph takes over a gigabyte
# Each group is a variable for z3.
_GROUPS_AT_FIRST = 1_500
_MOST_GROUPS = 20_000
# The search for idle slots is measured in the gcds that it takes.
_GCDS_AT_FIRST = 200_000
_MOST_GCDS = 10**8
# The *culprits* are the periods that a no blames. If they are more than this, no work is spent on
# dropping some, since the reason would be no easier to follow.
_MOST_CULPRITS = 40
# The most that one color may weigh in `_exact_weights`. A certificate repeats the weights in every
# step, so they should be short numbers.
_LARGEST_CAPACITY = 2**64
# The coloring usually settles the whole question, so z3 gets this many times the usual work.
_WORK_FACTOR = 30


class Coloring:
    """The question whether some periods, all proper multiples of `modulus`, fit into `colors`.

    A period can go into any group that holds one of its divisors. So each period follows its
    *leader*, which is its least divisor among the periods, and the groups hold leaders only. Among
    6, 10 and 18, the leaders are 6 and 10, and 18 is a *follower* of 6.

    Pass `counts`, the number of tasks of each period, if the tasks must fill their colors with no
    slot idle. That often allows a much faster query: see `_exact_weights`.
    """

    def __init__(
        self,
        periods: Sequence[int],
        modulus: int,
        colors: int,
        effort: Effort,
        counts: Mapping[int, int] | None = None,
    ) -> None:
        self.modulus, self.colors, self.effort = modulus, colors, effort
        self._counts = counts
        self.leader: dict[int, int] = {}
        if effort.affords(_WHAT, len(periods), _PERIODS_AT_FIRST, _MOST_PERIODS):
            self.leader = _leader_of_each(periods)
        self.leaders = sorted(set(self.leader.values()))
        self.idle_sets: list[dict[int, int]] = []  # as `bar_idle_sets` finds them

    @property
    def is_tight(self) -> bool:
        """Whether there are several colors, and too few to give each leader one of its own."""
        return len(self.leaders) > self.colors > 1

    @cached_property
    def groups(self) -> list[list[int]]:
        """The maximal groups of leaders, or an empty list if they are too many for this round."""
        # The checker has a search of its own for these, so that a fault in one shows in the other.
        import networkx as nx  # slow to import, and most small instances never get here

        g = self.modulus
        compatible = (pair for pair in combinations(self.leaders, 2) if gcd(*pair) != g)
        pairs = list(islice(compatible, _MOST_COMPATIBLE_PAIRS + 1))
        if not self.effort.affords(
            _WHAT, len(pairs), _MOST_COMPATIBLE_PAIRS, _MOST_COMPATIBLE_PAIRS
        ):
            return []
        # The maximal groups are the maximal cliques in the graph of compatible pairs.
        graph: nx.Graph[int] = nx.empty_graph(self.leaders)
        graph.add_edges_from(pairs)
        allowed = min(_GROUPS_AT_FIRST * self.effort.scale, _MOST_GROUPS)
        groups = list(islice(nx.find_cliques(graph), allowed + 1))
        if not self._affords_groups(len(groups)):
            return []
        return sorted(sorted(group) for group in groups)

    def _affords_groups(self, count: int) -> bool:
        return self.effort.affords(_WHAT, count, _GROUPS_AT_FIRST, _MOST_GROUPS)

    def bar_idle_sets(self) -> bool:
        """Split the groups that would leave a slot idle, and return whether there were any.

        This is only for periods that must fill their colors. An *idle set* is a set of periods that
        cannot all have one color, because some slot of that color could then go to no task. A group
        that holds such a set is replaced with copies of itself that each lack one member of the
        set. `idle_slots.py` finds the sets.
        """
        groups = {tuple(group) for group in self.groups}
        unexamined = sorted(groups)
        gcds = 0
        while unexamined:
            if not self.effort.affords(
                "the search for a slot that no task can take", gcds, _GCDS_AT_FIRST, _MOST_GCDS
            ):
                break
            group = unexamined.pop()
            if group not in groups:
                continue  # an earlier set has split it
            gcds += len(group) * len(self.leader)
            found = idle_set(group, list(self.leader), self.modulus)
            if found is None:
                continue
            finer_groups = split(groups, found.keys())
            if not self._affords_groups(len(finer_groups)):
                break
            self.idle_sets.append(found)
            unexamined += sorted(finer_groups - groups)
            groups = finer_groups
        self.groups = sorted(list(group) for group in groups)
        return bool(self.idle_sets)

    # The two ways to ask z3

    def _exact_weights(self) -> dict[int, int] | None:
        """Return a weight for each leader, if weights show that chosen groups cannot overlap.

        A leader's weight is the share of one color that its own and its followers' tasks need. The
        shares are scaled to whole numbers, and a whole color then weighs the *capacity*. The tasks
        fill the colors, so the weights add up to `colors` times the capacity. If no group weighs
        more than the capacity, the chosen groups must all weigh exactly that, and cannot overlap.

        Return None if some group does weigh more, if the capacity is too large a number, or if no
        `counts` were given.
        """
        if self._counts is None:
            return None
        share_of_a_color: dict[int, Fraction] = defaultdict(Fraction)
        for a, leader in self.leader.items():
            share_of_a_color[leader] += Fraction(self._counts[a] * self.modulus, a)
        capacity = lcm(*(share.denominator for share in share_of_a_color.values()))
        if capacity > _LARGEST_CAPACITY:
            return None
        weights = {a: int(share * capacity) for a, share in share_of_a_color.items()}
        if any(sum(weights[a] for a in group) > capacity for group in self.groups):
            return None
        return weights

    def _exact_query(self, weights: Mapping[int, int]) -> Query:
        """Build the query for groups that each fill a color, and that hold each leader just once.

        `weights` come from `_exact_weights`. The query has only Booleans, so z3 needs no
        arithmetic.
        """
        query = Query(
            "coloring",
            f"Can these periods be divided into groups that each fill one of {self.colors} "
            f"residues, if no two in a group have gcd {self.modulus}? No group could overfill its "
            f"residue. Each variable uses one group. Periods: {listed(self.leaders)}",
        )
        capacity = sum(weights.values()) // self.colors
        holders: dict[int, list[str]] = {a: [] for a in self.leaders}
        for i, group in enumerate(self.groups):
            if sum(weights[a] for a in group) == capacity:
                is_used = query.boolean(f"group{i}")
                for a in group:
                    holders[a].append(is_used)
        for variables in holders.values():
            query.at_least(1, variables)
            query.at_most_one(variables)
        return query

    def _counting_query(self, periods: Sequence[int], optional: bool = False) -> Query:
        """Build the query for at most `colors` groups that together hold these periods.

        The variables are integers, since z3's arithmetic is good at the counting that makes
        pigeonhole arguments hard for a SAT solver. If `optional`, a period a must be held only
        when the Boolean `period<a>` is assumed.
        """
        query = Query(
            "coloring",
            f"Can at most {self.colors} groups hold all these periods, if no two in a group have "
            f"gcd {self.modulus}? Each variable uses one maximal group. Periods: {listed(periods)}",
        )
        variables = [query.natural(f"group{i}") for i in range(len(self.groups))]
        holders: dict[int, list[str]] = {a: [] for a in self.leaders}
        for is_used, group in zip(variables, self.groups, strict=True):
            query.require(f"(<= {is_used} 1)")
            for a in group:
                holders[a].append(is_used)
        query.require(f"(<= {total(variables)} {self.colors})")
        for a in periods:
            is_held = f"(>= {total(holders[a])} 1)"
            if optional:
                is_wanted = query.boolean(f"period{a}")
                query.require(f"(=> {is_wanted} {is_held})")
            else:
                query.require(is_held)
        return query

    def _ask_for_groups(self) -> tuple[Query, Answer]:
        """Ask z3 for groups that hold all the leaders, and return the query with its answer.

        The exact query goes first if it applies. The counting query is asked if that gives no
        answer.
        """
        weights = self._exact_weights()
        if weights is not None:
            query = self._exact_query(weights)
            answer = self.effort.ask(query, weight=_WORK_FACTOR)
            if answer.status is not Status.UNKNOWN:
                return query, answer
        query = self._counting_query(self.leaders)
        return query, self.effort.ask(query, weight=_WORK_FACTOR)

    # A no

    def refutation(self) -> Infeasible | None:
        """Return a no if z3 shows that the colors are too few, and otherwise None."""
        if len(self.leaders) <= self.colors or not self.groups:
            return None
        query, answer = self._ask_for_groups()
        if answer.status is not Status.UNSAT:
            return None
        culprits = self._culprits()
        if culprits != self.leaders:
            query = self._counting_query(culprits)
        reason = (
            f"periods {listed(culprits)} cannot be separated modulo {self.modulus}: two with gcd "
            f"{self.modulus} need different residues, and {self.colors} residues are too few"
        )
        sets = self._idle_sets_within(culprits)
        if sets:
            reason += f"; and on one residue, periods {listed(sets[0])} would leave a slot idle"
        if len(sets) > 1:
            reason += f", as would {len(sets) - 1} other sets"
        method = "idle slot" if sets else "coloring"
        no = Infeasible(method, reason, tuple(culprits), self.modulus, queries=(query,))
        weights = self._exact_weights()
        if weights is None:
            return no.after(self._first_step(culprits))
        # The weights hold only for the whole set of leaders, but they make a proof much quicker to
        # find. So the certificate is about all the leaders, and not just the culprits.
        return no.after(self._first_step(self.leaders), step(EXACT_COVER, weights=weights))

    def _idle_sets_within(self, periods: list[int]) -> list[dict[int, int]]:
        """Return the idle sets found so far that have all their members among these periods."""
        return [found for found in self.idle_sets if found.keys() <= set(periods)]

    def _first_step(self, periods: list[int]) -> Step:
        """Return the certificate's step that reduces the no to "these periods need more colors".

        Its rule is `idle` if there are idle sets among the periods, and otherwise `coloring`.
        """
        sets = self._idle_sets_within(periods)
        if not sets:
            return step("coloring", modulus=self.modulus, periods=periods)
        as_pairs = [[[a, d] for a, d in found.items()] for found in sets]
        return step("idle", modulus=self.modulus, periods=periods, sets=as_pairs)

    def _culprits(self) -> list[int]:
        """Return a small set of leaders that by themselves need more colors than there are.

        It starts from the leaders that z3 used in its refutation, and tries to drop each in turn.
        The result need not be the smallest such set, and may be all the leaders.
        """
        if self.colors >= _MOST_CULPRITS and self._exact_weights() is not None:
            # Culprits outnumber the colors, so they are too many to list. The proof does without
            # them.
            return self.leaders
        query = self._counting_query(self.leaders, optional=True)

        def needed_among(periods: list[int]) -> list[int]:
            """Return the periods that z3 used to refute these, or [] if it did not."""
            core = self.effort.ask(query, tuple(f"period{a}" for a in periods)).core
            return [a for a in periods if f"period{a}" in core]

        culprits = needed_among(self.leaders) or self.leaders
        if len(culprits) > _MOST_CULPRITS:
            return culprits
        fewest_possible = self.colors + 1
        for candidate in culprits[::-1]:
            if candidate in culprits and len(culprits) > fewest_possible:
                others = [a for a in culprits if a != candidate]
                culprits = needed_among(others) or culprits
        return culprits

    # Toward a yes

    def proposals(self) -> Iterator[tuple[list[list[int]], Query]]:
        """Yield ways to share out the periods, each with the query that it answers.

        A way is a list of *shares*, each of which is the periods of one chosen group and their
        followers. Running out of ways proves nothing: a period's tasks may need several colors.
        """
        if not self.groups:
            return
        query, answer = self._ask_for_groups()
        while answer.status is Status.SAT:
            chosen = [i for i in range(len(self.groups)) if answer.model.get(f"group{i}")]
            yield self._shares(chosen), query
            # Ask again, and require that at least one of the groups just chosen is left out.
            query = query.copy()
            variables = [f"group{i}" for i in chosen]
            if query.is_boolean:
                query.require(any_of(f"(not {is_used})" for is_used in variables))
            else:
                query.require(f"(< {total(variables)} {len(chosen)})")
            answer = self.effort.ask(query, weight=_WORK_FACTOR)

    def _shares(self, chosen: list[int]) -> list[list[int]]:
        """Divide the periods among the groups with these indices, and return the nonempty shares.

        A leader that is in several of the groups joins the last, and its followers go with it.
        """
        group_of = {a: i for i in chosen for a in self.groups[i]}
        shares: dict[int, list[int]] = {i: [] for i in chosen}
        for a, leader in self.leader.items():
            shares[group_of[leader]].append(a)
        return [share for share in shares.values() if share]


def _leader_of_each(periods: Iterable[int]) -> dict[int, int]:
    """Map each period to its least divisor among the periods, which may be itself."""
    leader_of: dict[int, int] = {}
    leaders: list[int] = []
    for a in sorted(periods):
        for leader in leaders:
            if a % leader == 0:
                leader_of[a] = leader
                break
        else:
            leader_of[a] = a
            leaders.append(a)
    return leader_of


def clash(periods: Iterable[int], g: int) -> Infeasible | None:
    """Return a no if two of the periods have gcd g, and None if no such pair is found.

    This is only for tasks that have a single color left, where two such tasks must meet. To bound
    the time, only the first `_PERIODS_AT_FIRST` periods are compared.
    """
    for a, b in combinations(islice(periods, _PERIODS_AT_FIRST), 2):
        if gcd(a, b) != g:
            continue
        if g == 1:
            reason = f"periods {a} and {b} are coprime, so their residue classes must meet"
        else:
            reason = (
                f"periods {a} and {b} have gcd {g} and are left one residue modulo {g}, "
                "so they meet"
            )
        no = Infeasible("gcd", reason, (a, b), g)
        return no.after(step("coloring", modulus=g, periods=[a, b]))
    return None
