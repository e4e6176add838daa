"""Coloring modulo g, which proves no, and proposes how to share the tasks out.

Two tasks whose periods have gcd exactly g need different residues modulo g. So the periods must
fall into as many groups as there are residues, with no such pair in one group. z3 chooses among the
maximal groups, not among colors: that has no symmetry to break, and its arithmetic does the
counting that makes pigeonhole arguments hard for a SAT solver.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice
from math import gcd

from pinwheel.refutations.colorings import split
from proofs_smt.oracle.dense.idle_slots import idle_set
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import listed
from proofs_smt.oracle.shared.queries import Query, total
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Status

_MOST_PERIODS = 3_000
_GROUPS = 1_500
_MOST_GROUPS = 20_000
_WORK = 200_000
# A longer set of culprits is no shorter a story for being minimal.
_MINIMIZE_UP_TO = 40
_WEIGHT = 30


class Coloring:
    """Periods that are proper multiples of `modulus`, to be spread over `colors` residues."""

    def __init__(self, periods: Sequence[int], modulus: int, colors: int, effort: Effort) -> None:
        self.modulus, self.colors, self.effort = modulus, colors, effort
        # A period can go wherever one of its divisors goes, so it follows the least of them.
        self.leader: dict[int, int] = {}
        if effort.affords("the coloring", len(periods), _MOST_PERIODS, _MOST_PERIODS):
            ordered = sorted(periods)
            self.leader = {a: next(d for d in ordered if a % d == 0) for a in ordered}
        self.leaders = sorted(set(self.leader.values()))
        self.idle_sets: list[dict[int, int]] = []

    @property
    def is_tight(self) -> bool:
        return len(self.leaders) > self.colors > 1

    @cached_property
    def groups(self) -> list[list[int]]:
        """The maximal groups, or none if there are too many."""
        import networkx as nx  # slow to import, and most small instances never get here

        compatible: nx.Graph[int] = nx.empty_graph(self.leaders)
        pairs = combinations(self.leaders, 2)
        compatible.add_edges_from(pair for pair in pairs if gcd(*pair) != self.modulus)
        most = min(_GROUPS * self.effort.scale, _MOST_GROUPS)
        groups = list(islice(nx.find_cliques(compatible), most + 1))
        affordable = self.effort.affords("the coloring", len(groups), _GROUPS, _MOST_GROUPS)
        return sorted(map(sorted, groups)) if affordable else []

    def bar_idle_sets(self) -> bool:
        """For periods that must fill their colors: split the groups that would leave a slot idle.

        Whether there were any.
        """
        groups = set(map(tuple, self.groups))
        pending = sorted(groups)
        work = 0
        while pending and self.effort.affords("the search for idle slots", work, _WORK, 10**8):
            if (group := pending.pop()) not in groups:
                continue
            work += len(group) * len(self.leader)
            if moduli := idle_set(group, list(self.leader), self.modulus):
                finer = split(groups, moduli.keys())
                if not self.effort.affords("the coloring", len(finer), _GROUPS, _MOST_GROUPS):
                    break
                self.idle_sets.append(moduli)
                pending += sorted(finer - groups)
                groups = finer
        self.groups = sorted(map(list, groups))
        return bool(self.idle_sets)

    def _query(self, periods: Sequence[int], optional: bool = False) -> Query:
        query = Query(
            "coloring",
            f"Can at most {self.colors} groups hold all these periods, if no two in a group have "
            f"gcd {self.modulus}? Each variable uses one maximal group. Periods: {listed(periods)}",
        )
        used = [query.natural(f"group{i}") for i in range(len(self.groups))]
        holding: dict[int, list[str]] = {a: [] for a in self.leaders}
        for name, group in zip(used, self.groups, strict=True):
            query.require(f"(<= {name} 1)")
            for a in group:
                holding[a].append(name)
        query.require(f"(<= {total(used)} {self.colors})")
        for a in periods:
            held = f"(>= {total(holding[a])} 1)"
            query.require(f"(=> {query.boolean(f'period{a}')} {held})" if optional else held)
        return query

    def refutation(self) -> Infeasible | None:
        if len(self.leaders) <= self.colors or not self.groups:
            return None
        if self.effort.ask(self._query(self.leaders), weight=_WEIGHT).status is not Status.UNSAT:
            return None
        culprits = self._culprits()
        reason = (
            f"periods {listed(culprits)} cannot be separated modulo {self.modulus}: two with gcd "
            f"{self.modulus} need different residues, and {self.colors} residues are too few"
        )
        method, rule = "coloring", step("coloring", modulus=self.modulus, periods=culprits)
        if sets := [moduli for moduli in self.idle_sets if moduli.keys() <= set(culprits)]:
            reason += f"; and on one residue, periods {listed(sets[0])} would leave a slot idle"
            reason += f", as would {len(sets) - 1} other sets" * (len(sets) > 1)
            pairs = [[list(pair) for pair in moduli.items()] for moduli in sets]
            method, rule = (
                "idle slot",
                step("idle", modulus=self.modulus, periods=culprits, sets=pairs),
            )
        query = self._query(culprits)
        return Infeasible(method, reason, tuple(culprits), self.modulus, queries=(query,)).after(
            rule
        )

    def _culprits(self) -> list[int]:
        """Few periods that already need too many colors."""
        query = self._query(self.leaders, optional=True)

        def core(periods: list[int]) -> list[int]:
            names = self.effort.ask(query, tuple(f"period{a}" for a in periods)).core
            return [a for a in periods if f"period{a}" in names]

        culprits = core(self.leaders) or self.leaders
        if len(culprits) <= _MINIMIZE_UP_TO:
            for spare in culprits[::-1]:
                if spare in culprits and len(culprits) > self.colors + 1:
                    culprits = core([a for a in culprits if a != spare]) or culprits
        return culprits

    def proposals(self) -> Iterator[tuple[list[list[int]], Query]]:
        """Ways to share out all the periods. Running out of them proves nothing."""
        query = self._query(self.leaders)
        while self.groups:
            answer = self.effort.ask(query, weight=_WEIGHT)
            if answer.status is not Status.SAT:
                return
            chosen = [i for i in range(len(self.groups)) if answer.model.get(f"group{i}")]
            home = {a: i for i in chosen for a in self.groups[i]}
            shares = [[a for a, d in self.leader.items() if home[d] == i] for i in chosen]
            yield [share for share in shares if share], query
            query = query.copy()
            query.require(f"(< {total(f'group{i}' for i in chosen)} {len(chosen)})")


def clash(periods: Iterable[int], g: int) -> Infeasible | None:
    """Two periods that cannot share the one class modulo g that is left."""
    pairs = combinations(islice(periods, _MOST_PERIODS), 2)
    if (pair := next((pair for pair in pairs if gcd(*pair) == g), None)) is None:
        return None
    a, b = pair
    reason = (
        f"periods {a} and {b} are coprime, so their residue classes must meet"
        if g == 1
        else f"periods {a} and {b} have gcd {g} and are left one residue modulo {g}, so they meet"
    )
    return Infeasible("gcd", reason, pair, g).after(step("coloring", modulus=g, periods=[a, b]))
