"""A time limit on each step of a trial, and a fault for whatever a user's step does instead.

A signal ends most steps that overrun, and tells on which line. A step that ignores it was
announced beforehand, so that the hunt can end the process and still knows what it was doing.
"""

import signal
import sysconfig
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from traceback import extract_tb
from typing import TypeVar

import pinwheel
from pinwheel.problems import TooLarge
from pinwheel.engine.challenge.cases import Case, Fault

Returned = TypeVar("Returned")

_LIBRARIES = tuple(
    [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    + [str(Path(pinwheel.__file__).parent), str(Path(__file__).parent.parent), "<"]
)


class OutOfTime(BaseException):
    """Not an `Exception`, so that `except Exception` in the interrupted code lets it pass."""


class Failed(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


class Unusable(Exception):
    """A step returned, but not what it should have."""


@dataclass(frozen=True)
class Step:
    name: str
    seconds: float
    is_users: bool
    case: Case | None
    source_answer: bool | None
    started: float


class Clock:
    def __init__(self, announce: Callable[[Step | None], None], patience: float) -> None:
        self._announce = announce
        self.patience = patience  # for one call of a user's code
        self.case: Case | None = None
        self.source_answer: bool | None = None
        self.slowest = 0.0

    def ours(self, name: str, seconds: float, work: Callable[[], Returned]) -> Returned:
        """`work()`, or OutOfTime."""
        return self._timed(name, seconds, work, is_users=False)

    def users(self, name: str, work: Callable[[], Returned], seconds: float = 0) -> Returned:
        """`work()`, or Failed."""
        seconds, started = seconds or self.patience, time.monotonic()
        try:
            returned = self._timed(name, seconds, work, is_users=True)
        except BaseException as error:
            raise Failed(self.fault(name, seconds, error)) from None
        self.slowest = max(self.slowest, time.monotonic() - started)
        return returned

    def expect(self, name: str) -> None:
        """A user's code runs next, but under a library that the signal would confuse."""
        self._announce(Step(name, self.patience, True, None, None, time.monotonic()))

    def _timed(
        self, name: str, seconds: float, work: Callable[[], Returned], is_users: bool
    ) -> Returned:
        running = True

        def ring(*_: object) -> None:
            if running:
                raise OutOfTime

        started = time.monotonic()
        self._announce(Step(name, seconds, is_users, self.case, self.source_answer, started))
        signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, seconds, 0.1)  # again, since a destructor may eat it
        try:
            return work()
        finally:
            running = False
            signal.setitimer(signal.ITIMER_REAL, 0)
            if is_users:  # what goes wrong from here on is not their fault
                self._announce(None)

    def fault(self, step: str, seconds: float, error: BaseException) -> Fault:
        frames = extract_tb(error.__traceback__)
        own = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)]
        place = f" at {Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""
        if isinstance(error, OutOfTime):
            return Fault(step, "time", f"was still running after {seconds:g} s{place}", self.case)
        if isinstance(error, MemoryError):
            return Fault(step, "memory", f"ran out of memory{place}", self.case)
        if isinstance(error, Unusable):
            return Fault(step, "returned", str(error), self.case)
        if isinstance(error, SystemExit):
            return Fault(step, "crashed", f"called exit({error.code!r}){place}", self.case)
        kind = type(error).__name__
        detail = f"raised {kind}{place}: {one_line(error)}".removesuffix(": ")
        return Fault(
            step, "declined" if isinstance(error, TooLarge) else "raised", detail, self.case
        )


def one_line(value: object, most: int = 300) -> str:
    """A user's text, fit for a terminal."""
    try:
        text = " ".join(str(value)[: 2 * most].split())
    except Exception:
        text = "(it cannot be printed)"
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return text if len(text) <= most else text[: most - 3] + "..."
