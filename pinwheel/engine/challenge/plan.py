"""Where the budget goes: every small case, then all sizes side by side, and the unknowns again.

Each band of sizes gets an equal share of the time, so small instances are tried by the thousand
and large ones by the dozen. A band opens once the one below it has been tried a few times, and
loses time as far as its cases stay open.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, zip_longest
from math import ceil
from random import Random

from pinwheel.engine.challenge.cases import Case, Route, Trial
from pinwheel.engine.challenge.jobs import Draw, Explore, Try, first_effort
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.growth import Survey
from pinwheel.limits import Done, Task

_BAND_GROWTH = 1.4
_TRIES_TO_OPEN = 4
_RETRY_SHARE, _SMALL_RETRY_SHARE = 0.25, 0.5
_RETRY_GROWTH = 4
_SURVEY_SHARE = 0.2  # until it has used its allowance
_BARREN_RUNS = 4  # of a strategy, with nothing new, before it is taken to have no more


@dataclass
class _Band:
    route: Route
    sizes: range
    share: float
    below: "_Band | None"
    spent: float = 0.0
    jobs: int = 0
    pending: int = 0
    tries: int = 0
    decided: int = 0

    @property
    def is_open(self) -> bool:
        below = self.below
        return not below or (below.decided > 0 and max(below.tries, below.jobs) >= _TRIES_TO_OPEN)

    @property
    def cost(self) -> float:
        """Of one more job, as far as is known."""
        return self.spent / self.jobs if self.jobs else self.below.cost if self.below else 0.0

    @property
    def turn(self) -> float:
        share = self.share * (self.decided + 1) / (self.tries + 1)
        return (self.spent + (self.pending + 1) * self.cost) / share


def _bands(route: Route, most: int) -> Iterator[_Band]:
    sizes, below = route.start.sizes, None
    low, stop = sizes.start, min(sizes.stop, most + 1, 2 * sizes.stop // route.scale)
    while low < stop:
        high = min(stop, max(low + 1, ceil(low * _BAND_GROWTH)))
        share = route.share * route.start.share(low * route.scale)
        yield (below := _Band(route, range(low, high), share, below))
        low = high


class Plan:
    def __init__(
        self,
        result: Result,
        routes: list[Route],
        given: Sequence[Case],
        most: int,
        survey: Survey | None,
    ) -> None:
        self._result, self._random, self._survey = result, Random(result.seed), survey
        self._bands = [band for route in routes for band in _bands(route, most)]
        # The chain's small cases are slow, and say little that its two halves do not.
        lists = ([Case(r, s) for s in r.start.small()] for r in routes if r.name != "chain")
        small = [
            case for turn in zip_longest(*lists) for case in turn if case and case.size <= most
        ]
        result.enumerated = {case.key for case in small}
        self._small, self._given = small[::-1], [*reversed(given)]
        self._explores = routes[0].start.is_users
        self._runs = self._barren_runs = self._known = 0
        self._unknown: list[tuple[object, int, Try]] = []
        self._order = count()
        self._accounts: dict[Task, _Band | str] = {}
        self._spent = {"small": 0.0, "retries": 0.0, "all": 0.0}

    @property
    def has_more(self) -> bool:
        return any((self._given, self._small, self._unknown, self._bands, self._explores))

    def next_task(self) -> Task | None:
        result, spent, draws = self._result, self._spent, self._bands or self._explores
        if self._given:
            return Task(Try(self._given.pop(), result.patience))
        is_idle = not (draws or self._small or self._unknown)
        is_due = self._survey and (is_idle or self._survey.spent < _SURVEY_SHARE * spent["all"])
        if self._survey and is_due and (task := self._survey.next_task()):
            return task
        # The small cases come first, unless they are so slow that they would take the whole budget.
        if self._small and (spent["small"] <= result.budget / 8 + spent["all"] / 3 or not draws):
            case = self._small.pop()
            return self._on("small", Try(case, first_effort(case.route, case.size)))
        if self._unknown and (self._is_retry_due or not draws):
            return self._on("retries", heapq.heappop(self._unknown)[2])
        seed = self._random.getrandbits(64)
        if self._explores:
            self._runs += 1
            return Task(Explore(seed, min(50 * self._runs, 400), result.undecided_keys))
        if not self._bands:
            return None
        band = min((band for band in self._bands if band.is_open), key=lambda band: band.turn)
        band.pending += 1
        return self._on(band, Draw(band.route, band.sizes, seed, sifts=seed % 2 == 0))

    def _on(self, account: _Band | str, job: Try | Draw) -> Task:
        self._accounts[task := Task(job)] = account
        return task

    @property
    def _is_retry_due(self) -> bool:
        job = self._unknown[0][2]
        if job.seconds > self._result.patience or "retries" in self._accounts.values():
            return False
        share = _SMALL_RETRY_SHARE if self._result.is_small(job.case) else _RETRY_SHARE
        return self._spent["retries"] < share * self._spent["all"]

    def finished(self, done: Done) -> None:
        self._spent["all"] += done.seconds
        if self._survey and done.task is self._survey.task:
            self._survey.finished(done)
        if isinstance(account := self._accounts.pop(done.task, None), _Band):
            account.spent += done.seconds
            account.jobs += 1
            account.pending -= 1
        elif account:
            self._spent[account] += done.seconds
        elif isinstance(done.task.work, Explore) and not done.error:
            result = self._result
            known, self._known = self._known, result.yes + result.no + len(result.undecided_keys)
            self._barren_runs = self._barren_runs + 1 if known == self._known else 0
            result.is_exhausted = self._barren_runs >= _BARREN_RUNS
            self._explores = not (result.is_exhausted and done.result)

    def note(self, task: Task, trial: Trial) -> None:
        """An unknown comes back with more time, the smallest first. It gets more than the patience
        only when nothing else is left."""
        if isinstance(band := self._accounts.get(task), _Band):
            band.tries += 1
            band.decided += trial.is_decided
        if self._survey and self._explores and trial.output is not None:
            self._survey.note(trial.case.size, trial.output)
        is_open = not (trial.is_decided or trial.fault)
        if is_open and trial.unknown.may_yield and trial.seconds_allowed < self._result.budget:
            case, patience = trial.case, self._result.patience
            seconds = _RETRY_GROWTH * trial.seconds_allowed
            seconds = min(seconds, patience) if trial.seconds_allowed < patience else seconds
            rank = seconds > patience, case.size * case.route.scale, seconds, case.complexity
            heapq.heappush(self._unknown, (rank, next(self._order), Try(case, seconds)))
