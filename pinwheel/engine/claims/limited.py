"""Running a variant's steps where they can be ended: in a worker, unless the variant is ours.

A *variant* is a construction in which some methods, its *steps*, are changed. Ours are the mutants
of the catalogue. A *worker* is a separate process, which is ended if it overruns its time or
memory.
"""

import atexit
from collections.abc import Callable, Iterable
from functools import partial
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import Any, Literal, TypeVar

from pinwheel.engine.mutants import Catalogued
from pinwheel.engine.user_code import Failed, Fault, call, fault_of
from pinwheel.engine.variants import Choice, loader, overridden
from pinwheel.formats.text import BadInput
from pinwheel.limits import Ended, OutOfTime, Overdue, Pool, Task, now, say, within
from pinwheel.limits.pickling import why_unsendable
from pinwheel.reductions import Construction

Result = TypeVar("Result")

STEP_SECONDS = 10  # that a variant's steps may take on one case
_MEMORY = 4 << 30
_SECONDS_TO_LOAD = 30

# The worker of the latest variant, or None if that variant cannot be sent to a worker.
_workers: dict[Construction, Pool | None] = {}
_stays_here = False  # set by `keep_in_this_process`
_stopwatch: "_Stopwatch | None" = None  # set in a worker, while it works


class Stopped(Exception):
    """A variant's step did not return, because it ran out of time or memory or crashed."""

    def __init__(self, kind: Literal["stuck", "oversized"], why: str) -> None:
        super().__init__(kind, why)
        self.kind, self.why = kind, why


def loaded(choice: Choice) -> Construction:
    """Load the chosen construction. A worker tries a file first, in case it hangs or crashes."""
    if choice.path:
        try:
            # With `bool`, the worker need not send the construction back.
            within(_SECONDS_TO_LOAD, lambda: bool(choice.load()))
        except OutOfTime:
            why = f"it was still running after {_SECONDS_TO_LOAD} s"
            raise BadInput(f"{choice.path} does not load: {why}") from None
        except Ended as error:
            raise BadInput(f"{choice.path} does not load: it {error}") from None
    return choice.load()


def limited(
    construction: Construction,
    work: Callable[[Construction], Result],
    hear: Callable[[Any], object] = lambda _: None,
) -> Result:
    """Return `work(construction)`, or raise `Stopped` if a variant's steps do not return.

    Only the time within steps counts, since the oracle has limits of its own. The work may itself
    call `limited`, and each such call gets the whole time anew. `hear` gets what the work passes to
    `announce`. What cannot be sent to a worker runs here, with no limit.
    """
    if _stopwatch:  # this is the worker already, and the call comes from limited work
        return _stopwatch.timed(work, construction)
    is_ours = isinstance(construction, Catalogued) or not overridden(construction)
    pool = None if is_ours or _stays_here else _worker_for(construction)
    if pool is None or why_unsendable(work):
        return work(construction)
    try:
        return pool.run(partial(_in_the_worker, work, STEP_SECONDS), hear=hear)
    except Failed as failure:
        raise _stopped_by(failure.fault) from None
    except Ended as error:
        raise _stopped_by(fault_of(error, "the variant", STEP_SECONDS)) from None


def _stopped_by(fault: Fault) -> Stopped:
    """Make the error for a fault: "oversized" if memory ran out, and "stuck" for all else."""
    if fault.kind == "memory":
        return Stopped("oversized", f"too large to check: {fault.step} {fault.detail}")
    return Stopped("stuck", f"{fault.step} {fault.detail}")


def announce(message: object) -> None:
    """Send a message from limited work to its caller, if the work runs in a worker."""
    if _stopwatch:
        say(message)


def keep_in_this_process() -> None:
    """Use no worker from now on. This is for a debugger, or a process that is itself limited."""
    global _stays_here
    _stays_here = True


def _worker_for(construction: Construction) -> Pool | None:
    """The worker that holds this variant, or None if the variant cannot be sent to one."""
    if construction not in _workers:
        _end_workers()
        load = loader(construction)
        is_sendable = not why_unsendable(load)
        _workers[construction] = Pool(setup=Task(load), memory=_MEMORY) if is_sendable else None
    return _workers[construction]


@atexit.register
def _end_workers() -> None:
    for pool in filter(None, _workers.values()):
        pool.end()
    _workers.clear()


def steps_among(frames: Iterable[tuple[FrameType, int]]) -> list[str]:
    """The names of the construction's steps that these frames are running, in the frames' order.

    A frame counts as a step if its `self` is a `Construction`.
    """
    return [
        frame.f_code.co_name
        for frame, _ in frames
        if "self" in frame.f_code.co_varnames
        and isinstance(frame.f_locals.get("self"), Construction)
    ]


class _Stopwatch:
    """Adds up the time that a worker spends within a construction's steps."""

    def __init__(self, seconds: float) -> None:
        self._allowed, self._spent, self._last_look = seconds, 0.0, now()

    def is_overdue(self, frame: FrameType) -> bool:
        """Return whether the steps have used up their time. `frame` is what is running now.

        This is called several times a second. If a step is running, all the time since the last
        call is charged to the steps.
        """
        since, self._last_look = now() - self._last_look, now()
        if steps_among(walk_stack(frame)):
            self._spent += since
        return self._spent > self._allowed

    def timed(self, work: Callable[[Construction], Result], construction: Construction) -> Result:
        """Run one piece of work with the whole time, and name the step in which that runs out."""
        self._spent = 0.0
        try:
            return work(construction)
        except Overdue as overdue:
            self._spent = 0.0
            say(None)  # which tells the parent that this worker need not be ended
            running = steps_among(walk_tb(overdue.__traceback__))
            # The innermost step that the variant changes is blamed, or else the innermost of all.
            blamed = [name for name in running if name in overridden(construction)] or running
            culprit = f"the step {blamed[-1]}" if blamed else "the variant"
            raise _stopped_by(fault_of(overdue, culprit, self._allowed)) from None


def _in_the_worker(
    work: Callable[[Construction], Result], seconds: float, construction: Construction
) -> Result:
    """Run the work under a stopwatch, which calls of `limited` within it will find."""
    global _stopwatch
    _stopwatch = stopwatch = _Stopwatch(seconds)
    timed = partial(stopwatch.timed, work, construction)
    try:
        # What the work raises is for its caller to explain.
        return call(
            "the variant", timed, seconds, passes=(Exception,), is_overdue=stopwatch.is_overdue
        )
    finally:
        _stopwatch = None
