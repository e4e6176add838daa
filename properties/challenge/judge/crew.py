"""The workers of one hunt: handing out jobs, and replacing those that hang or die."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import wait

from pinwheel.formats.text import BadInput
from pinwheel.engine.challenge.cases import Fault, Route, Trial
from properties.challenge.judge.clock import Step
from pinwheel.engine.challenge.jobs import Done, Job, Ready, serve
from properties.challenge.judge.workers import Worker, uninterrupted
from properties.challenge.loading import Subject

_POLL = 0.1
_LONGEST_SILENCE = 30.0  # between the steps of a job


@dataclass(frozen=True)
class Finished:
    job: Job
    seconds: float


Event = Trial | Fault | Finished


@dataclass
class _Seat:
    worker: Worker
    since: float  # its last message
    is_ready: bool = False
    job: Job | None = None
    job_started: float = 0.0
    step: Step | None = None

    def is_overdue(self, now: float) -> bool:
        if step := self.step:
            return now > step.started + 1.2 * step.seconds + (1.0 if step.is_users else 0.2)
        return self.job is not None and now > self.since + _LONGEST_SILENCE


class Crew:
    def __init__(
        self, load: Callable[[], Subject], size: int, patience: float, to_load: float, quiet: bool
    ) -> None:
        self._start = partial(Worker, partial(serve, load, patience, to_load), quiet)
        self._size = size
        self._seats: list[_Seat] = []
        self.routes: list[Route] = []

    @property
    def is_busy(self) -> bool:
        return any(seat.job for seat in self._seats)

    def events(self, next_job: Callable[[], Job | None]) -> Iterator[Event]:
        """Gives each idle worker a job, and yields what happens within a moment."""
        while len(self._seats) < self._size:
            with uninterrupted():
                self._seats.append(_Seat(self._start(), time.monotonic()))
        for seat in self._seats:
            if seat.is_ready and not seat.job and (job := next_job()):
                seat.job, seat.step = job, None
                seat.job_started = seat.since = time.monotonic()
                seat.worker.send(job)
        readable = wait([seat.worker.connection for seat in self._seats], _POLL)
        for seat in list(self._seats):
            if seat.worker.connection in readable:
                yield from self._receive(seat)
            elif seat.is_overdue(time.monotonic()):
                yield from self._replace(seat, is_overdue=True)

    def _receive(self, seat: _Seat) -> Iterator[Event]:
        try:
            message = seat.worker.connection.recv()
        except (EOFError, OSError):
            yield from self._replace(seat, is_overdue=False)
            return
        seat.since, seat.step = time.monotonic(), message if isinstance(message, Step) else None
        if isinstance(message, BadInput | RuntimeError):
            raise message
        if isinstance(message, Ready):
            seat.is_ready, self.routes = True, message.routes
        elif isinstance(message, Trial | Fault):
            yield message
            fault = message if isinstance(message, Fault) else message.fault
            if fault and fault.is_resource:  # whatever it was in the middle of is left in disorder
                yield from self._replace(seat, is_overdue=False)
        elif isinstance(message, Done) and seat.job:
            job, seat.job = seat.job, None
            yield Finished(job, seat.since - seat.job_started)

    def _replace(self, seat: _Seat, is_overdue: bool) -> Iterator[Event]:
        with uninterrupted():
            self._seats.remove(seat)
            how = seat.worker.end()
        if (step := seat.step) and step.is_users:
            if is_overdue:
                yield _still_running(step, step.seconds)
            else:
                yield Fault(step.name, "crashed", how, step.case)
        elif step and step.case:
            yield Trial(step.case, step.seconds, step.source_answer, reason="the time ran out")
        if seat.job:
            yield Finished(seat.job, time.monotonic() - seat.job_started)

    def end(self, suspicious: float = float("inf")) -> list[Fault]:
        """Ends every worker. A user's step that had run for `suspicious` seconds is a fault."""
        with uninterrupted():
            now, seats, self._seats = time.monotonic(), self._seats, []
            steps = [seat.step for seat in seats if not seat.worker.connection.poll()]
            for seat in seats:
                seat.worker.end()
        return [
            _still_running(step, round(now - step.started, 1))
            for step in steps
            if step and step.is_users and now - step.started >= suspicious
        ]


def _still_running(step: Step, seconds: float) -> Fault:
    return Fault(step.name, "time", f"was still running after {seconds:g} s", step.case)
