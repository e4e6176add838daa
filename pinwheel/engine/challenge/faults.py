"""Whatever a step does instead of returning, in words: inside a worker, or by ending it."""

import sysconfig
from pathlib import Path
from traceback import extract_tb

from hypothesis.errors import UnsatisfiedAssumption

from pinwheel.engine.challenge.cases import Case, Fault
from pinwheel.engine.claims import NotApplicable
from pinwheel.engine.sources import Answer, Unusable, one_line
from pinwheel.import_paths import OUR_FOLDERS
from pinwheel.limits import Ended, OutOfMemory, OutOfTime, Overdue
from pinwheel.problems import TooLarge

# The names of steps. The first two run no code of a user's.
SOLVING, DRAWING = "our solver", "our sampler"
LOADING, DECIDING, PREPARING = "loading the file", "the decider of", "getting a solution for"

_NOT_USERS = (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), *OUR_FOLDERS, "<")


class Failed(Exception):
    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


def fault_of(error: BaseException, step: str, seconds: float, case: Case | None) -> Fault:
    stack = error.stack if isinstance(error, Ended) else extract_tb(error.__traceback__)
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
    detail = f"raised {type(error).__name__}{place}: {one_line(error)}".removesuffix(": ")
    declines = isinstance(error, TooLarge | NotApplicable | UnsatisfiedAssumption)
    return Fault(step, "declined" if declines else "raised", detail, case)


def as_unknown(fault: Fault) -> Answer | None:
    """Any decider may well be exponential, and no failure of ours is the user's."""
    if fault.step in (SOLVING, DRAWING) or (fault.step.startswith(DECIDING) and fault.is_resource):
        return Answer(None, reason=f"{fault.step} {fault.detail}", may_yield=True)
    return None
