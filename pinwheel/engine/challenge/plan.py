"""Where the budget goes: every small case, then all sizes side by side, and the unknowns again.

Each rung of sizes gets an equal share of the time, so small instances are tried by the thousand
and large ones by the dozen. A rung opens once the one below it has been tried a few times.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from random import Random

import strategies as generate
from pinwheel.problems import Graph, ThreeDM
from pinwheel.engine.challenge.cases import Case, Route, Trial, Written
from pinwheel.engine.challenge.answers import solution_of
from pinwheel.engine.challenge.jobs import Draw, Explore, Job, Try

_RUNGS = (3, 5, 7, 10, 14, 20, 28, 40, 57, 81, 116, 166, 236, 336, 481, 601)
_FULL_SHARE_UP_TO = 116
_GADGET_GROWTH = 8  # n is about this many times q
_TRIES_TO_OPEN = 4
_RETRY_SHARE = 0.25
_RETRY_GROWTH = 5


def small_cases(route: Route) -> list[Case]:
    """Simplest first."""
    sources: list[Graph | ThreeDM] = []
    if not route.is_own and route.source == "graph":
        sources += dict.fromkeys([*generate.small_graphs(), *generate.labelled_graphs()])
    elif not route.is_own:
        sources += generate.small_three_dms()
    return sorted((Case(route, source) for source in sources), key=lambda case: case.complexity)


def _in_turns(cases: list[Case]) -> list[Case]:
    """Yes and no alternate on each route. Most small cases are yeses, and a budget may be short."""
    turns: dict[object, count[int]] = defaultdict(count)

    def turn(case: Case) -> int:
        assert not isinstance(case.source, Written)
        return next(turns[case.route, solution_of(case.source) is None])

    return sorted(cases, key=turn)


def first_effort(route: Route, size: int) -> float:
    """Seconds for a first try: several times what the paper's outputs need."""
    n = size * (_GADGET_GROWTH if route.name == "chain" else 1)
    return 0.4 + n / 40 + (n / 150) ** 2


@dataclass
class _Rung:
    route: Route
    sizes: range
    share: float
    below: "_Rung | None"
    spent: float = 0.0
    tries: int = 0
    pending: int = 0

    @property
    def is_open(self) -> bool:
        return self.below is None or self.below.tries >= _TRIES_TO_OPEN

    @property
    def cost(self) -> float:
        """Of one more try, as far as is known."""
        if self.tries:
            return self.spent / self.tries
        return 2 * self.below.cost if self.below else 0.0

    @property
    def turn(self) -> float:
        return (self.spent + (self.pending + 1) * self.cost) / self.share


def _rungs(route: Route, most: int) -> Iterator[_Rung]:
    share = {"main": 1.0, "gadgets": 0.6, "chain": 0.25}[route.name]
    share *= 1.0 if route.is_changed else 0.15
    growth = 1 if route.name == "main" else _GADGET_GROWTH
    below = None
    for low, high in pairwise(_RUNGS):
        if low <= most and low * growth < 2 * _RUNGS[-1]:
            fading = min(1.0, _FULL_SHARE_UP_TO / (low * (growth if route.name == "chain" else 1)))
            below = _Rung(route, range(low, min(high, most + 1)), share * fading, below)
            yield below


class Ladder:
    def __init__(self, routes: list[Route], seed: int, most: int, budget: float) -> None:
        self._head_start = budget / 8  # of the small cases
        self._random = Random(seed)
        self._own = next((route for route in routes if route.is_own), None)
        self._rungs = [rung for r in routes if not r.is_own for rung in _rungs(r, most)]
        small = [case for route in routes for case in small_cases(route) if case.size <= most]
        # The chain's small cases are slow, and say little that its two halves do not.
        self._small = _in_turns([case for case in small if case.route.name != "chain"])[::-1]
        self._unknown: list[tuple[float, int, Try]] = []
        self._order = count()
        self._drawn: dict[Job, _Rung] = {}
        self._retries: set[Job] = set()
        self._spent = self._spent_on_small = self._spent_on_retries = 0.0
        self._sessions = 0

    def begin_with(self, suspects: Sequence[Graph | ThreeDM], routes: list[Route]) -> None:
        for source in reversed(suspects):
            kind = "graph" if isinstance(source, Graph) else "3DM"
            self._small += [Case(r, source) for r in routes[::-1] if r.source == kind]

    def next_job(self, seconds_left: float) -> Job | None:
        """None means that nothing is left to try."""
        # The small cases come first, unless they are so slow that they would take the whole budget.
        is_within_share = self._spent_on_small <= self._head_start + self._spent / 3
        if self._small and (is_within_share or not self._rungs):
            case = self._small.pop()
            return Try(case, first_effort(case.route, case.size))
        is_due = self._spent_on_retries < _RETRY_SHARE * self._spent and not self._retries
        if self._unknown and (is_due or not (self._rungs or self._own)):
            job = heapq.heappop(self._unknown)[2]
            self._retries.add(job := replace(job, seconds=min(job.seconds, seconds_left)))
            return job
        seed = self._random.getrandbits(64)
        if self._own:
            self._sessions += 1
            return Explore(self._own, seed, 0.5, examples=min(50 * self._sessions, 400))
        if not self._rungs:
            return None
        rung = min((rung for rung in self._rungs if rung.is_open), key=lambda rung: rung.turn)
        rung.pending += 1
        size = self._random.choice(rung.sizes)
        sifts = rung.route.is_changed and self._random.random() < 0.5
        draw = Draw(rung.route, size, seed, first_effort(rung.route, size), sift=0.05 * sifts)
        self._drawn[draw] = rung
        return draw

    def finished(self, job: Job, seconds: float) -> None:
        self._spent += seconds
        if job in self._retries:
            self._retries.remove(job)
            self._spent_on_retries += seconds
        elif rung := self._drawn.pop(job, None):
            rung.spent += seconds
            rung.tries += 1
            rung.pending -= 1
        else:
            self._spent_on_small += seconds

    def note(self, trial: Trial) -> None:
        """An unknown comes back with more time: the cheapest first, and a no before a yes."""
        case = trial.case
        can_repeat = not isinstance(case.source, Written) or case.source.is_literal
        if not (trial.is_decided or trial.fault) and trial.may_yield and can_repeat:
            seconds = _RETRY_GROWTH * trial.seconds_allowed
            rank = seconds * (1 if trial.source_answer is False else 1.5)
            heapq.heappush(self._unknown, (rank, next(self._order), Try(case, seconds)))
