"""Running one property on one case, and putting into words whatever goes wrong."""

from contextlib import suppress
from traceback import walk_tb

from pinwheel.problems import Invalid, TooLarge
from pinwheel.reductions import Construction
from properties.domains import Case
from properties.harness.registry import NotApplicable, Property, Refuted, Undecided
from properties.harness.results import cases
from properties.harness.results.records import Failure, Kind

_LONGEST_MESSAGE = 400

if not __debug__:
    raise ImportError("the properties are assertions, which python -O would remove")


def judge(prop: Property, construction: Construction, case: Case) -> str | Failure | None:
    """The property's answer if it holds ("" if it gives none), or None if it does not apply."""
    arguments = {"construction": construction} if prop.concerns_construction else {}
    kind: Kind
    try:
        return prop.function(**arguments, **case) or ""
    except NotApplicable:
        return None
    except Undecided as error:
        kind, found = "undecided", f"the oracle could not tell: {error}"
    except (TooLarge, MemoryError) as error:
        kind, found = "oversized", f"too large to check: {error}"
    except (Exception, SystemExit) as error:
        kind, found = "refuted" if isinstance(error, Refuted) else "false", _explain(error)
    if len(found) > _LONGEST_MESSAGE:
        found = found[:_LONGEST_MESSAGE] + " ..."
    context = _context(construction, case)
    return Failure(
        kind, found, cases.encode(case), cases.headline(case), [*cases.size(case)], context
    )


def _explain(error: BaseException) -> str:
    steps = [
        frame.f_code.co_name
        for frame, _ in walk_tb(error.__traceback__)
        if isinstance(frame.f_locals.get("self"), Construction) and "<" not in frame.f_code.co_name
    ]
    if isinstance(error, Invalid):
        return f"the step {steps[-1]} met something invalid: {error}" if steps else str(error)
    if steps:
        return f"the step {steps[-1]} raised {type(error).__name__}: {error}"
    if isinstance(error, AssertionError):
        return str(error).split("\nassert ")[0]  # without the operands that pytest appends
    return f"the output could not be used ({type(error).__name__}: {error})"


def _context(construction: Construction, case: Case) -> list[list[str]]:
    lines = [[name, repr(value)] for name, value in case.items()]
    if graph := case.get("graph"):
        markers = {}
        with suppress(Exception, SystemExit):  # this may be the very step that is broken
            markers = {t: f" (marker {p})" for t, p in construction.markers(graph).items()}
        listed = (" ".join(t) + markers.get(t, "") for t in graph.triangles)
        lines.append(["triangles", ", ".join(listed)])
    return lines
