"""Calling a user's code under a time limit, and saying in words how it failed.

Both a lemma on a variant and `challenge` come through here. The code runs in a worker of
`pinwheel.limits`, which is ended if the code cannot be interrupted.

Here a *step* is one such call, and a *fault* is a step that gave no usable result.
"""

import sysconfig
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from traceback import extract_tb
from types import FrameType
from typing import Any, Literal, TypeVar

from hypothesis.errors import UnsatisfiedAssumption

from pinwheel.engine.claims import NotApplicable
from pinwheel.engine.sources import Unusable, one_line
from pinwheel.import_paths import OUR_FOLDERS
from pinwheel.limits import Ended, OutOfMemory, OutOfTime, Overdue, step
from pinwheel.problems import TooLarge

Returned = TypeVar("Returned")

# A file whose path starts with one of these is not the user's, so a message never points at it. "<"
# starts the names of code that has no file, such as "<string>".
_NOT_USERS = (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), *OUR_FOLDERS, "<")
_LOOK_EVERY = 0.25  # seconds between two calls of `is_overdue`


@dataclass(frozen=True)
class Fault:
    """A call of a user's code gave no usable result. That settles nothing about the answers."""

    step: str  # what was called: the name of a method, or a phrase such as "loading the file"
    # "returned" is a value of the wrong type, and "wrong" a solution that the checker refuses.
    # "declined" means that the code itself said that the instance is not for it.
    kind: Literal["raised", "returned", "crashed", "time", "memory", "declined", "wrong"]
    detail: str  # completes a sentence that starts with the step
    case: Any = None  # in a challenge, the `SourceCase` that was being tried

    @property
    def step_name(self) -> str:
        """The step as a message names it: "instance()" for a method, and a phrase as it is."""
        return self.step if " " in self.step else f"{self.step}()"

    @property
    def is_resource(self) -> bool:
        return self.kind in ("time", "memory")


class Failed(Exception):
    """Carries a `Fault` to the caller."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


def call(
    name: str,
    work: Callable[[], Returned],
    seconds: float,
    *,
    case: Any = None,
    passes: tuple[type[BaseException], ...] = (),
    is_overdue: Callable[[FrameType], bool] | None = None,
) -> Returned:
    """In a worker, return `work()`. Raise `Failed` if it raises, exits, or takes over `seconds`.

    An error of a type in `passes` is raised as it is. A caller that counts only part of the time
    gives `is_overdue`, which is then shown the running frame now and then, and decides instead.
    """
    limit = (
        step(name, _LOOK_EVERY, is_overdue, grace=seconds) if is_overdue else step(name, seconds)
    )
    unchanged: tuple[type[BaseException], ...] = (Failed, *passes)
    try:
        with limit:
            return work()
    except unchanged:
        raise
    except BaseException as error:
        raise Failed(fault_of(error, name, seconds, case)) from None


def fault_of(error: BaseException, step: str, seconds: float, case: Any = None) -> Fault:
    """Describe what a step raised, or how its worker ended. `seconds` is the time that it had."""
    stack = error.stack if isinstance(error, Ended) else extract_tb(error.__traceback__)
    # In both kinds of stack, a frame starts with its file and its line.
    own = [frame for frame in stack if not frame[0].startswith(_NOT_USERS)]
    place = f" at {Path(own[-1][0]).name}, line {own[-1][1]}" if own else ""
    match error:
        case Overdue() | OutOfTime():
            return Fault(step, "time", f"was still running after {seconds:g} s{place}", case)
        case MemoryError() | OutOfMemory():
            return Fault(step, "memory", f"ran out of memory{place}", case)
        case Ended():
            return Fault(step, "crashed", str(error), case)
        case SystemExit():
            return Fault(step, "crashed", f"called exit({error.code!r}){place}", case)
        case Unusable():
            return Fault(step, "returned", str(error), case)
    # An error with no message would leave a colon at the end.
    detail = f"raised {type(error).__name__}{place}: {one_line(error)}".removesuffix(": ")
    declines = isinstance(error, TooLarge | NotApplicable | UnsatisfiedAssumption)
    return Fault(step, "declined" if declines else "raised", detail, case)
