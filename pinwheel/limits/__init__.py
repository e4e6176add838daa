"""Work under a limit of time and memory, in a process that can be ended on any platform.

`within` runs one call, and a `Pool` many. Inside a worker, `step` gives a part of the work a limit
of its own, and `say` reports to the parent. All of them keep time by `now`.
"""

from pinwheel.limits.clock import LONGEST_TIMEOUT, after, check_timeout, now
from pinwheel.limits.pool import (
    Crashed,
    Done,
    Ended,
    OutOfMemory,
    OutOfTime,
    Pool,
    Said,
    Task,
    cores,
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
