"""The one place where z3 is asked, so that its three answers are never mistaken for two.

A question is text in SMT-LIB, the standard language of such solvers. The answer is "sat" with a
*model* (a value for each variable), "unsat", or "unknown" if z3 ran out of work or memory.

    >>> answer = ask("(declare-const x Int) (assert (= (* 2 x) 6))", rlimit=1000)
    >>> answer.status, answer.model
    (<Status.SAT: 'sat'>, {'x': 3})
"""

import ctypes
import re
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction

import z3

_MEGABYTES = 2048  # the memory that z3 may use
_LARGEST_RLIMIT = 2**32 - 1  # z3 keeps the limit in 32 bits
_SIMPLEX_UNITS = 8  # the older arithmetic solver counts so many units of work in the time of one

# A model is read from z3's text, since reading it through z3's objects is a hundred times slower.
# A variable appears there as `(define-fun x () Int 3)`, `... (- 3))` or `... Real (/ 1.0 3.0))`.
_VARIABLE = re.compile(r"\(define-fun (\S+) \(\) (Bool|Int|Real)\s+(true|false|[-/()\d.\s]+)\)")
_NUMBER = re.compile(r"[\d.]+")


class Status(Enum):
    """Whether the assertions can all hold. It has no truth value, so unknown cannot pass for no."""

    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        raise TypeError("a solver's status is not a truth value; compare it")


@dataclass(frozen=True)
class Answer:
    """What z3 said.

    Attributes:
        model: If sat, the values of the integers and Booleans, with 1 for true and 0 for false.
            A variable that is absent may be taken as 0.
        core: If unsat, some of the assumed names that already cannot all be true.
        why: If unknown, z3's reason.
        fractions: If sat, the values of the real variables.
    """

    status: Status
    model: dict[str, int] = field(default_factory=dict)
    core: tuple[str, ...] = ()
    why: str = ""
    fractions: dict[str, Fraction] = field(default_factory=dict)


def ask(
    text: str,
    rlimit: int,
    *,
    boolean: bool = False,
    bounded: bool = False,
    assuming: tuple[str, ...] = (),
    context: z3.Context | None = None,
) -> Answer:
    """Ask z3 whether some assertions can all hold.

    Args:
        text: Declarations and assertions in SMT-LIB.
        rlimit: The most work to do, in z3's own units. Unlike seconds, these repeat exactly.
        boolean: Whether all variables are Booleans, so that z3's SAT solver can be used.
        bounded: Whether the assertions are linear, on integers that have upper limits. For those,
            z3's older arithmetic solver is the faster by far.
        assuming: Names of Booleans that are true in this call, and that the `core` is drawn from.
        context: z3's working memory. Sharing one saves a few milliseconds in each call.

    Raises:
        KeyboardInterrupt: On Ctrl-C, which z3 by itself would report as "unknown".
    """
    if bounded:
        rlimit *= _SIMPLEX_UNITS
    rlimit = min(rlimit, _LARGEST_RLIMIT)
    try:
        context = context or z3.Context()
        solver = z3.SolverFor("QF_FD", ctx=context) if boolean else z3.SimpleSolver(ctx=context)
        if bounded:
            solver.set("arith.solver", 2)
        solver.set("rlimit", rlimit)
        solver.set("max_memory", _MEGABYTES)
        solver.from_string(text)
        return _check(solver, assuming, rlimit)
    except z3.Z3Exception as error:
        if "memory" not in str(error):
            raise
        return Answer(Status.UNKNOWN, why="out of memory")
    except ctypes.ArgumentError as error:
        # This is how a Ctrl-C comes out if it arrives while an argument is being handed to z3.
        if "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None
        raise


def _check(solver: z3.Solver, assuming: tuple[str, ...], rlimit: int) -> Answer:
    """Run a solver that holds its assertions and has the limit `rlimit`, and read its answer."""
    work_before = _work_done(solver)
    result = solver.check(*(z3.Bool(name, solver.ctx) for name in assuming))
    if result == z3.sat:
        return _read_model(solver.model().sexpr())
    if result == z3.unsat:
        core = tuple(name.sexpr() for name in solver.unsat_core()) if assuming else ()
        return Answer(Status.UNSAT, core=core)
    why = solver.reason_unknown()
    # z3 says "canceled" both for Ctrl-C and for a spent limit. The work done tells them apart.
    stopped_early = _work_done(solver) - work_before < rlimit
    if "interrupted" in why or ("canceled" in why and stopped_early):
        raise KeyboardInterrupt
    return Answer(Status.UNKNOWN, why=why)


def _work_done(solver: z3.Solver) -> int:
    """Return the units of `rlimit` that have been spent so far in the solver's context."""
    statistics = solver.statistics()
    names = statistics.keys()
    return int(statistics.get_key_value("rlimit count")) if "rlimit count" in names else 0


def _read_model(text: str) -> Answer:
    """Turn a model, as z3 prints it, into a sat answer."""
    model: dict[str, int] = {}
    fractions: dict[str, Fraction] = {}
    for name, sort, value in _VARIABLE.findall(text):
        sign = -1 if "-" in value else 1
        numbers = _NUMBER.findall(value)
        if sort == "Bool":
            model[name] = int(value == "true")
        elif sort == "Int":
            model[name] = sign * int(numbers[0])
        else:
            denominator = Fraction(numbers[1]) if "/" in value else 1
            fractions[name] = sign * Fraction(numbers[0]) / denominator
    return Answer(Status.SAT, model, fractions=fractions)
