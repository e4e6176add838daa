"""Running one property on one case, and putting into words whatever goes wrong."""

import sys
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial
from inspect import iscoroutine
from pathlib import Path
from traceback import extract_tb, walk_tb

import numpy as np
from hypothesis.errors import UnsatisfiedAssumption

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.domains import Case
from pinwheel.engine.claims.limited import Stopped, limited, steps_among
from pinwheel.engine.claims.records import Failure, Kind
from pinwheel.engine.claims.registry import NotApplicable, Property, Refuted, Undecided
from pinwheel.engine.generating import as_an_example
from pinwheel.engine.mutants import with_solver_of
from pinwheel.engine.sources import one_line
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Invalid, TooLarge
from pinwheel.reductions import Construction

# Each line of a report is cut to this length, which a graph with n = 2 just fits. The saved file
# has the whole case.
_LONGEST_LINE = 300


class Skipped(BaseException):
    """The property called `pytest.skip`. This is no Exception, so Hypothesis lets it through."""


def require_assertions() -> None:
    """Raise `BadInput` under `python -O`, where every claim would pass without being checked."""
    if not __debug__:
        raise BadInput(
            "the claims are checked by assertions, which python -O removes; "
            "run without -O, and with PYTHONOPTIMIZE unset"
        )


def judge(prop: Property, construction: Construction, case: Case) -> str | Failure | None:
    """Run a property on one case.

    Return a `Failure` if it does not pass, and None if the claim says nothing of the case. If it
    passes, return the answer that z3 gave, or "" for a property that does not ask z3.
    """
    require_assertions()
    work = partial(_judge_as_an_example if prop.file else _judge, prop, case)
    if not prop.concerns_construction:
        return work(construction)
    try:
        return limited(construction, work)
    except Stopped as error:
        return failure_on(case, error.kind, error.why)


def _judge_as_an_example(
    prop: Property, case: Case, construction: Construction
) -> str | Failure | None:
    """Run a user's lemma inside a Hypothesis test, so that it may call `assume`."""
    return as_an_example(partial(_judge, prop, case, construction))


def _judge(prop: Property, case: Case, construction: Construction) -> str | Failure | None:
    """Do the work of `judge` in this process, and turn each kind of error into its failure."""
    arguments = _copied(case) if prop.file else dict(case)
    if prop.concerns_construction:
        arguments["construction"] = construction
    skips = _of_pytest("skip")
    failures: tuple[type[BaseException], ...] = (Exception, SystemExit, *_of_pytest("fail"))
    try:
        with with_solver_of(construction):
            return _answer_in(prop.function(**arguments))
    except (NotApplicable, UnsatisfiedAssumption):
        return None
    except skips as skipped:
        raise Skipped(str(skipped)) from None
    except Undecided as error:
        return failure_on(case, "undecided", f"the oracle could not tell: {error}", construction)
    except (TooLarge, MemoryError) as error:
        return failure_on(case, "oversized", f"too large to check: {error}", construction)
    except Refuted as error:
        failure = failure_on(case, "refuted", _explain(error, prop), construction)
        return replace(failure, also=[*error.also])
    except failures as error:
        failure = failure_on(case, "false", _explain(error, prop), construction)
        if prop.argument:
            return replace(failure, blames="argument")
        return failure if isinstance(error, AssertionError) else replace(failure, blames="code")


def _copied(case: Case) -> Case:
    """Copy the plain lists, dicts and sets of a case, since a user's lemma may change them.

    The report then still shows the case as it was drawn.
    """
    copied = dict(case)
    for name, value in case.items():
        if type(value) in (list, dict, set) and cases.is_faithful(cases.encode({name: value})):
            copied[name] = deepcopy(value)
    return copied


def _answer_in(returned: object) -> str:
    """Check what a property returned. Return z3's answer if it is text, and "" for None or True.

    Anything else raises `AssertionError`. That includes values that are merely truthy: a generator,
    or a pair of a condition and a message, would be so whatever the lemma says.
    """
    if isinstance(returned, str):
        return returned
    if returned is None or (isinstance(returned, bool | np.bool_) and returned):
        return ""
    if iscoroutine(returned):
        returned.close()  # or Python would also warn that it was never awaited
    assert isinstance(returned, bool | np.bool_), (
        f"it returned {one_line(repr(returned), 80)}, but a lemma must assert its claim, "
        "or return True or False"
    )
    raise AssertionError("it returned False")


def failure_on(
    case: Case, kind: Kind, found: str, construction: Construction | None = None
) -> Failure:
    """Describe a failing case. If a `construction` is given, the report shows its markers."""
    context, where = _context(construction, case), cases.headline(case)
    return Failure(kind, _clipped(found), cases.encode(case), where, [*cases.size(case)], context)


def _of_pytest(function: str) -> tuple[type[BaseException], ...]:
    """The type of exception that `pytest.fail` or `pytest.skip` raises, as a tuple for `except`.

    The tuple is empty, and so catches nothing, if pytest has not been imported.
    """
    if "pytest" not in sys.modules:
        return ()
    return (getattr(sys.modules["pytest"], function).Exception,)


def _clipped(text: str) -> str:
    """Cut a text short, and escape what a terminal would take for a command."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:_LONGEST_LINE])
    return shown if len(text) <= _LONGEST_LINE else f"{shown} ..."


def _explain(error: BaseException, prop: Property) -> str:
    """Say in a line what went wrong, and in which step or on which line of the user's."""
    steps = steps_among(walk_tb(error.__traceback__))
    if isinstance(error, Invalid):
        return f"the step {steps[-1]} met something invalid: {error}" if steps else str(error)
    if steps:
        return f"the step {steps[-1]} raised {type(error).__name__}: {error}"
    # pytest appends the operands, and where they came from, to the message of an assertion. Only
    # the message itself is kept.
    said = str(error).split("\nassert ")[0].split("\n +")[0].split("\n  ")[0]
    if not isinstance(error, (AssertionError, *_of_pytest("fail"))):
        said = f"{type(error).__name__}: {error}"
        if not prop.file:
            said = f"the output could not be used ({said})"
    own = [frame for frame in extract_tb(error.__traceback__) if frame.filename == prop.file]
    if own:
        return f"{said or own[-1].line} ({Path(prop.file).name}, line {own[-1].lineno})"
    return said


def _context(construction: Construction | None, case: Case) -> list[list[str]]:
    """The lines that show a case: each argument, and for a graph its triangles and markers."""
    lines = [[name, _clipped(repr(value))] for name, value in case.items()]
    graph = next((value for value in case.values() if type(value) is Graph), None)
    if construction and graph:
        markers = {}
        with suppress(Exception, SystemExit):  # this may be the very step that is broken
            markers = {t: f" (marker {p})" for t, p in construction.markers(graph).items()}
        listed = (" ".join(t) + markers.get(t, "") for t in graph.triangles)
        lines.append(["triangles", _clipped(", ".join(listed))])
    return lines
