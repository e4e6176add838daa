"""The one place where z3 is asked, so that its three answers are never mistaken for two."""

import re
from dataclasses import dataclass, field
from enum import Enum

import z3

_MEGABYTES = 2048
_SIMPLEX_UNITS = 8  # the older solver counts so many units in the time of one
_VALUE = re.compile(r"\(define-fun (\S+) \(\) \w+\s+(?:\(- (\d+)\)|(\d+|true|false))\)")


class Status(Enum):
    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        raise TypeError("a solver's status is not a truth value; compare it")


@dataclass(frozen=True)
class Answer:
    status: Status
    model: dict[str, int] = field(default_factory=dict)  # true is 1; what is absent may be 0
    core: tuple[str, ...] = ()
    why: str = ""


def ask(
    text: str,
    rlimit: int,
    *,
    boolean: bool = False,
    bounded: bool = False,
    assuming: tuple[str, ...] = (),
    context: z3.Context | None = None,
) -> Answer:
    """Solve SMT-LIB declarations and assertions within `rlimit`, z3's repeatable unit of work.

    For linear constraints on `bounded` integers, z3's older simplex solver is the faster by far.
    """
    context = context or z3.Context()
    solver = z3.SolverFor("QF_FD", ctx=context) if boolean else z3.SimpleSolver(ctx=context)
    if bounded:
        solver.set("arith.solver", 2)
        rlimit *= _SIMPLEX_UNITS
    solver.set("rlimit", rlimit := min(rlimit, 2**32 - 1))
    solver.set("max_memory", _MEGABYTES)
    try:
        solver.from_string(text)
        before = _work_done(solver)
        result = solver.check(*(z3.Bool(name, context) for name in assuming))
    except z3.Z3Exception as error:
        if "memory" not in str(error):
            raise
        return Answer(Status.UNKNOWN, why="out of memory")
    if result == z3.sat:
        found = _VALUE.findall(solver.model().sexpr())
        return Answer(Status.SAT, {name: _value(minus, plain) for name, minus, plain in found})
    if result == z3.unsat:
        return Answer(Status.UNSAT, core=tuple(map(str, solver.unsat_core())) if assuming else ())
    why = solver.reason_unknown()
    # z3 swallows Ctrl-C. "canceled" stands for that and for a spent rlimit, so count the work.
    if "interrupted" in why or ("canceled" in why and _work_done(solver) - before < rlimit):
        raise KeyboardInterrupt
    return Answer(Status.UNKNOWN, why=why)


def _work_done(solver: z3.Solver) -> int:
    statistics = solver.statistics()
    names = statistics.keys()
    return int(statistics.get_key_value("rlimit count")) if "rlimit count" in names else 0


def _value(minus: str, plain: str) -> int:
    return -int(minus) if minus else int(plain) if plain.isdigit() else int(plain == "true")
