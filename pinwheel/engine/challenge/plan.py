"""What a challenge tries next: every small case, then random ones, and the unknown ones again.

The sizes of each route are divided into *bands*, such as 8 to 11. Each band gets an equal share of
the time, so small instances are tried by the thousand and large ones by the dozen. A band opens
once the one below it has been tried a few times. It gets less time if its cases stay unknown.

A *route* is one of the maps under test, and a *case* is a source instance on a route (see
`cases.py`). The *survey* measures how the output grows. The *patience* is the time limit for one
call of a user's code.
"""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, zip_longest
from math import ceil
from random import Random

from pinwheel.engine.challenge.cases import Route, SourceCase, Trial
from pinwheel.engine.challenge.jobs import Draw, Explore, Try, first_effort
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.growth import Survey
from pinwheel.limits import Done, Task

_BAND_GROWTH = 1.4  # each band starts at this many times the size of the one below
# A band opens once the band below it has had this many tries or jobs, and has decided a case.
_TRIES_TO_OPEN = 4
# Of all the time so far, this share may go to second tries. A small case gets more, since it stands
# in the way of a verdict.
_RETRY_SHARE, _SMALL_RETRY_SHARE = 0.25, 0.5
_RETRY_GROWTH = 4  # each further try gets this many times as long
_SURVEY_SHARE = 0.2  # of the time, for measuring growth, until that has used its allowance
# A user's strategy counts as exhausted after this many runs in a row that gave no new case.
_BARREN_RUNS = 4


@dataclass
class _Band:
    """A range of sizes on one route, and how much work it has had."""

    route: Route
    sizes: range
    share: float  # of the time, beside the other bands
    below: "_Band | None"
    spent: float = 0.0  # seconds
    jobs: int = 0  # that have finished
    pending: int = 0  # jobs that are still running
    tries: int = 0  # cases that were tried
    decided: int = 0  # those of them with both answers

    @property
    def is_open(self) -> bool:
        below = self.below
        return not below or (below.decided > 0 and max(below.tries, below.jobs) >= _TRIES_TO_OPEN)

    @property
    def cost(self) -> float:
        """The seconds that one more job is expected to take. A new band goes by the one below."""
        if self.jobs:
            return self.spent / self.jobs
        return self.below.cost if self.below else 0.0

    @property
    def turn(self) -> float:
        """A key by which bands take turns. The open band with the least value goes next.

        It is the time that the band will have had after one more job, divided by its share. The
        share is scaled down by the fraction of its tries that were decided.
        """
        share = self.share * (self.decided + 1) / (self.tries + 1)
        return (self.spent + (self.pending + 1) * self.cost) / share


def _bands(route: Route, most: int) -> Iterator[_Band]:
    """Divide the sizes of a route, up to `most`, into bands."""
    sizes, band = route.start.sizes, None
    # A route whose cases are costly for their size ends sooner.
    low, stop = sizes.start, min(sizes.stop, most + 1, 2 * sizes.stop // route.scale)
    while low < stop:
        high = min(stop, max(low + 1, ceil(low * _BAND_GROWTH)))
        share = route.share * route.start.share(low * route.scale)
        band = _Band(route, range(low, high), share, below=band)
        yield band
        low = high


def _small_cases(routes: list[Route], most: int) -> list[SourceCase]:
    """The enumerated cases, taken from the routes in turn."""
    # The chain's small cases are slow, and say little that its two halves do not.
    lists = ([SourceCase(r, s) for s in r.start.small()] for r in routes if r.name != "chain")
    return [case for turn in zip_longest(*lists) for case in turn if case and case.size <= most]


class Plan:
    """Chooses the next job for each idle worker, from what has been tried and how long it took.

    The cases in `given` are tried before all others. No other case is drawn from a size above
    `most`, except by a user's own strategy. `survey` is None if growth is not to be measured.
    """

    def __init__(
        self,
        result: Result,
        routes: list[Route],
        given: Sequence[SourceCase],
        most: int,
        survey: Survey | None,
    ) -> None:
        self._result, self._random, self._survey = result, Random(result.seed), survey
        self._bands = [band for route in routes for band in _bands(route, most)]
        small = _small_cases(routes, most)
        result.enumerated = {case.key for case in small}
        # Both lists are reversed, so that `pop` gives the next case.
        self._small, self._given = small[::-1], [*reversed(given)]
        # A user's own problem has no bands. Hypothesis runs its strategy, again and again.
        self._explores = routes[0].start.is_users
        self._runs = self._barren_runs = self._cases_known = 0
        self._unknown: list[tuple[object, int, Try]] = []  # a heap of second tries, by their rank
        self._order = count()  # breaks ties in that heap
        self._accounts: dict[Task, _Band | str] = {}  # what each running job's time is charged to
        self._spent = {"small": 0.0, "retries": 0.0, "all": 0.0}

    @property
    def has_more(self) -> bool:
        return any((self._given, self._small, self._unknown, self._bands, self._explores))

    def next_task(self) -> Task | None:
        """The job to start now, or None if there is none until another has finished."""
        result, spent = self._result, self._spent
        can_draw = bool(self._bands or self._explores)
        if self._given:
            return Task(Try(self._given.pop(), result.patience))

        if self._survey:
            has_nothing_else = not (can_draw or self._small or self._unknown)
            is_due = has_nothing_else or self._survey.spent < _SURVEY_SHARE * spent["all"]
            if is_due and (task := self._survey.next_task()):
                return task

        # The small cases come first. If they are slow, they get an eighth of the budget, and after
        # that a third of the time.
        if self._small and (spent["small"] <= result.budget / 8 + spent["all"] / 3 or not can_draw):
            case = self._small.pop()
            return self._charged_to("small", Try(case, first_effort(case.route, case.size)))
        if self._unknown and (self._is_retry_due or not can_draw):
            return self._charged_to("retries", heapq.heappop(self._unknown)[2])

        seed = self._random.getrandbits(64)
        if self._explores:
            self._runs += 1
            # Hypothesis starts each run with small values, so longer runs reach larger ones.
            return Task(Explore(seed, min(50 * self._runs, 400), result.undecided_keys))
        if not self._bands:
            return None
        band = min((band for band in self._bands if band.is_open), key=lambda band: band.turn)
        band.pending += 1
        # Half of the jobs pass over the instances on which a variant gives the paper's output.
        draw = Draw(band.route, band.sizes, seed, only_where_changed=seed % 2 == 0)
        return self._charged_to(band, draw)

    def _charged_to(self, account: _Band | str, job: Try | Draw) -> Task:
        """Make a task of the job, and note which band or entry of `_spent` pays for its time."""
        task = Task(job)
        self._accounts[task] = account
        return task

    @property
    def _is_retry_due(self) -> bool:
        """Whether the first unknown case may be tried again now.

        Only one retry runs at a time, and retries get only a share of the time. One that needs more
        than the patience is never due, and runs only when nothing can be drawn.
        """
        job = self._unknown[0][2]
        if job.seconds > self._result.patience or "retries" in self._accounts.values():
            return False
        share = _SMALL_RETRY_SHARE if self._result.is_small(job.case) else _RETRY_SHARE
        return self._spent["retries"] < share * self._spent["all"]

    def finished(self, done: Done) -> None:
        """Charge a job's time to its account."""
        self._spent["all"] += done.seconds
        if self._survey and done.task is self._survey.task:
            self._survey.finished(done)
        account = self._accounts.pop(done.task, None)
        if isinstance(account, _Band):
            account.spent += done.seconds
            account.jobs += 1
            account.pending -= 1
        elif account:
            self._spent[account] += done.seconds
        elif isinstance(done.task.work, Explore) and not done.error:
            self._note_a_run(ran_out_of_values=done.result)

    def _note_a_run(self, ran_out_of_values: bool) -> None:
        """After a run of a user's strategy, decide whether it has anything more to give.

        Several runs with no new case mark the result as exhausted. The runs stop only if Hypothesis
        also ran out of values in this one.
        """
        result = self._result
        known = result.yes + result.no + len(result.undecided_keys)
        self._barren_runs = self._barren_runs + 1 if known == self._cases_known else 0
        self._cases_known = known
        result.is_exhausted = self._barren_runs >= _BARREN_RUNS
        self._explores = not (result.is_exhausted and ran_out_of_values)

    def note(self, task: Task, trial: Trial) -> None:
        """Take note of a trial that a worker reports while it runs this task.

        The trial counts toward the task's band. For a user's own problem, the size of its output
        also goes to the survey. If the trial stayed unknown, and more time could settle it, it is
        queued for another try with several times as long.
        """
        band = self._accounts.get(task)
        if isinstance(band, _Band):
            band.tries += 1
            band.decided += trial.is_decided
        if self._survey and self._explores and trial.output is not None:
            self._survey.note(trial.case.size, trial.output)

        is_open = not (trial.is_decided or trial.fault)
        if is_open and trial.unknown.may_yield and trial.seconds_allowed < self._result.budget:
            case, patience = trial.case, self._result.patience
            seconds = _RETRY_GROWTH * trial.seconds_allowed
            if trial.seconds_allowed < patience:
                seconds = min(seconds, patience)
            # The smallest case goes first. One that needs more than the patience goes last.
            rank = seconds > patience, case.size * case.route.scale, seconds, case.complexity
            heapq.heappush(self._unknown, (rank, next(self._order), Try(case, seconds)))
