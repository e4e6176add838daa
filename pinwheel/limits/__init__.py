"""Runs work under a limit of time and memory, in a process that can be ended on any platform.

Python cannot stop a thread, nor code that is stuck in a C library. So whatever may not end runs in
a *worker*: a separate Python process, which its *parent* watches and ends if need be.

    >>> from functools import partial
    >>> from pinwheel.limits import within
    >>> within(10, partial(pow, 2, 5))
    32

`within` runs one call, and a `Pool` runs many. Inside a worker, `step` gives one part of the work a
limit of its own, and `say` reports progress to the parent. All of them keep time by `now`.
"""

from pinwheel.limits.clock import LONGEST_TIMEOUT, after, check_timeout, now
from pinwheel.limits.machine import cores
from pinwheel.limits.pool import (
    Crashed,
    Done,
    Ended,
    OutOfMemory,
    OutOfTime,
    Pool,
    Said,
    Task,
    standby,
    within,
)
from pinwheel.limits.worker import Overdue, say, step

__all__ = [
    "LONGEST_TIMEOUT",
    "Crashed",
    "Done",
    "Ended",
    "OutOfMemory",
    "OutOfTime",
    "Overdue",
    "Pool",
    "Said",
    "Task",
    "after",
    "check_timeout",
    "cores",
    "now",
    "say",
    "standby",
    "step",
    "within",
]
