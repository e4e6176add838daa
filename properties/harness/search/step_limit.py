"""Ending a step of a variant that does not end by itself."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

from pinwheel.reductions import Construction
from pinwheel.engine.variants import overridden

_TICK = 0.25


class OutOfTime(BaseException):
    """No Exception, so that neither a step nor a property can swallow it."""


def steps_among(frames: Iterator[tuple[FrameType, int]]) -> list[str]:
    return [
        frame.f_code.co_name
        for frame, _ in frames
        if isinstance(frame.f_locals.get("self"), Construction) and "<" not in frame.f_code.co_name
    ]


@contextmanager
def step_limit(construction: Construction, seconds: float) -> Iterator[None]:
    """Only time within the variant's steps counts. z3 has limits of its own, counted in work."""
    can_signal = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    # A timer that is already running is someone else's, such as pytest-timeout's.
    if not (can_signal and overridden(construction)) or any(signal.getitimer(signal.ITIMER_REAL)):
        yield
        return
    spent = 0.0

    def tick(_: int, frame: FrameType | None) -> None:
        nonlocal spent
        if steps := steps_among(walk_stack(frame)):
            spent += _TICK
            if spent > seconds:
                own = [step for step in steps if step in overridden(construction)]
                raise OutOfTime(f"the step {(own or steps)[0]} ran for more than {seconds:g} s")

    before = signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
