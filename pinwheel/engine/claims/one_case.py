"""Running one property on one case, and putting into words whatever goes wrong."""

import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from traceback import extract_tb, walk_tb

from hypothesis.errors import UnsatisfiedAssumption

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.domains import Case
from pinwheel.engine.claims.limited import Stopped, limited, steps_among
from pinwheel.engine.claims.records import Failure, Kind
from pinwheel.engine.claims.registry import NotApplicable, Property, Refuted, Undecided
from pinwheel.engine.generating import as_an_example
from pinwheel.engine.mutants import with_solver_of
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Invalid, TooLarge
from pinwheel.reductions import Construction

_LONGEST_MESSAGE = 400
_LARGEST_SHOWN = 40  # n or q. A larger instance is whole only in the saved file.


def require_assertions() -> None:
    if not __debug__:
        raise BadInput(
            "the claims are checked by assertions, which python -O removes; "
            "run without -O, and with PYTHONOPTIMIZE unset"
        )


def judge(prop: Property, construction: Construction, case: Case) -> str | Failure | None:
    """The property's answer if it holds ("" if it gives none), or None if it does not apply."""
    require_assertions()
    # A user's lemma may call `assume`.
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
    return as_an_example(partial(_judge, prop, case, construction))


def _judge(prop: Property, case: Case, construction: Construction) -> str | Failure | None:
    arguments = {"construction": construction} if prop.concerns_construction else {}
    failures: tuple[type[BaseException], ...] = (Exception, SystemExit, *_pytest_failures())
    try:
        with with_solver_of(construction):
            answer: object = prop.function(**arguments, **case)
        assert answer is None or isinstance(answer, str) or answer, f"it returned {answer!r}"
        return answer if isinstance(answer, str) else ""
    except (NotApplicable, UnsatisfiedAssumption):
        return None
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


def failure_on(
    case: Case, kind: Kind, found: str, construction: Construction | None = None
) -> Failure:
    """With a `construction`, the report shows its markers."""
    context, where = _context(construction, case), cases.headline(case)
    return Failure(kind, _clipped(found), cases.encode(case), where, [*cases.size(case)], context)


def _pytest_failures() -> list[type[BaseException]]:
    """What `pytest.fail` and `pytest.raises` raise is no Exception."""
    return [sys.modules["pytest"].fail.Exception] if "pytest" in sys.modules else []


def _clipped(text: str, most: int = _LONGEST_MESSAGE) -> str:
    return text[:most] + " ..." * (len(text) > most)


def _explain(error: BaseException, prop: Property) -> str:
    steps = steps_among(walk_tb(error.__traceback__))
    if isinstance(error, Invalid):
        return f"the step {steps[-1]} met something invalid: {error}" if steps else str(error)
    if steps:
        return f"the step {steps[-1]} raised {type(error).__name__}: {error}"
    # Without the operands that pytest appends to a message, or its account of where they came from.
    said = str(error).split("\nassert ")[0].split("\n +")[0].split("\n  ")[0]
    if not isinstance(error, (AssertionError, *_pytest_failures())):
        said = f"{type(error).__name__}: {error}"
        said = said if prop.file else f"the output could not be used ({said})"
    if own := [frame for frame in extract_tb(error.__traceback__) if frame.filename == prop.file]:
        return f"{said or own[-1].line} ({Path(prop.file).name}, line {own[-1].lineno})"
    return said


def _context(construction: Construction | None, case: Case) -> list[list[str]]:
    lines = [[name, repr(value)] for name, value in case.items()]
    if cases.subject(case) and cases.size(case)[0] > _LARGEST_SHOWN:
        return [[name, _clipped(text, 160)] for name, text in lines]
    if construction and (graph := next((v for v in case.values() if type(v) is Graph), None)):
        markers = {}
        with suppress(Exception, SystemExit):  # this may be the very step that is broken
            markers = {t: f" (marker {p})" for t, p in construction.markers(graph).items()}
        listed = (" ".join(t) + markers.get(t, "") for t in graph.triangles)
        lines.append(["triangles", ", ".join(listed)])
    return lines
