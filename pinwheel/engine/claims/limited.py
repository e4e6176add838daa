"""Running a variant's steps where they can be ended: in a worker, unless the variant is ours."""

import atexit
import sys
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from traceback import walk_stack, walk_tb
from types import FrameType
from typing import Literal, TypeVar

from pinwheel.engine.mutants import Catalogued
from pinwheel.engine.variants import Choice, loader, overridden
from pinwheel.formats.text import BadInput
from pinwheel.limits import Ended, OutOfMemory, OutOfTime, Overdue, Pool, Task, now, step, within
from pinwheel.limits.pickling import why_unsendable
from pinwheel.reductions import Construction

Result = TypeVar("Result")

STEP_SECONDS = 10  # that a variant's steps may take on one case
_MEMORY = 4 << 30
_TICK = 0.25
_TO_LOAD = 30

_pools: list[Pool] = []
_stays_here = False


class Stopped(Exception):
    """The variant did not return."""

    def __init__(self, kind: Literal["stuck", "oversized"], why: str) -> None:
        super().__init__(kind, why)
        self.kind, self.why = kind, why


def loaded(choice: Choice) -> Construction:
    """A worker loads a file first, so that one that hangs or crashes is refused."""
    if choice.path:
        try:
            within(_TO_LOAD, lambda: bool(choice.load()))
        except Ended as error:
            why = f"was still running after {_TO_LOAD} s" if isinstance(error, OutOfTime) else error
            raise BadInput(f"{choice.path} does not load: it {why}") from None
    return choice.load()


def limited(construction: Construction, work: Callable[[Construction], Result]) -> Result:
    """`work(construction)`, or Stopped. Only time within the steps counts, since the oracle has
    limits of its own. What cannot be sent to a worker runs here."""
    is_ours = isinstance(construction, Catalogued) or not overridden(construction)
    if is_ours or _stays_here or not (pool := _pool(construction)) or why_unsendable(work):
        return work(construction)
    try:
        return pool.run(partial(_watched, work, STEP_SECONDS))
    except OutOfMemory as error:
        raise Stopped("oversized", f"too large to check: the variant {error}") from None
    except OutOfTime:
        raise Stopped("stuck", f"a step ran for more than {STEP_SECONDS} s") from None
    except Ended as error:
        raise Stopped("stuck", f"the variant {error}") from None


def keep_in_this_process() -> None:
    """For a debugger, or where this process is itself under a limit."""
    global _stays_here
    _stays_here = True


@lru_cache(maxsize=1)
def _pool(construction: Construction) -> Pool | None:
    """A worker is kept for the latest variant only."""
    _end_pools()
    if why_unsendable(load := loader(construction)):
        return None
    _pools.append(Pool(setup=Task(load), memory=_MEMORY))
    return _pools[0]


@atexit.register
def _end_pools() -> None:
    while _pools:
        _pools.pop().end()


def steps_among(frames: Iterable[tuple[FrameType, int]]) -> list[str]:
    return [
        frame.f_code.co_name
        for frame, _ in frames
        if isinstance(frame.f_locals.get("self"), Construction) and "<" not in frame.f_code.co_name
    ]


def _watched(
    work: Callable[[Construction], Result], seconds: float, construction: Construction
) -> Result:
    spent, looked = 0.0, now()

    def is_stuck(frame: FrameType) -> bool:
        nonlocal spent, looked
        since, looked = now() - looked, now()
        spent += since * bool(steps_among(walk_stack(frame)))
        return spent > seconds

    try:
        with step("a variant's steps", _TICK, is_stuck, grace=seconds):
            return work(construction)
    except Overdue:
        steps = steps_among(walk_tb(sys.exc_info()[2]))[::-1]
        name = [*(name for name in steps if name in overridden(construction)), *steps, "that"][0]
        raise Stopped("stuck", f"the step {name} ran for more than {seconds} s") from None
