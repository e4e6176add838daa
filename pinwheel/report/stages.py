"""Ever fuller drafts of one page. A variant's code may hang, so the last one in time is kept."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from pinwheel.engine.claims.inspection import MAX_N, inspect
from pinwheel.engine.claims.limited import keep_in_this_process
from pinwheel.engine.sources import one_line
from pinwheel.engine.variants import Subject
from pinwheel.formats.sources import Source
from pinwheel.formats.text import BadInput
from pinwheel.limits import Ended, Pool, say
from pinwheel.problems import Formula, TooLarge
from pinwheel.reductions import Construction
from pinwheel.report.findings import Stored, answer, built, is_large
from pinwheel.report.page import render
from proofs_smt.oracle import Feasible, Infeasible

_MEMORY = 2 << 30
_SUMMARY = f"This is a summary: instances are decided and checked up to n = {MAX_N}."
_FIRST_LINK_ONLY = (
    f"The graph is past n = {MAX_N}, so only the link from the formula to 3DM was checked, and the "
    "periods were not decided."
)


@dataclass(frozen=True)
class Request:
    title: str
    source: Source
    described: str
    load: Callable[[], Subject] | None  # None draws what is stored, and runs nobody's code
    stored: Stored
    remarks: tuple[str, ...]
    seconds: float


@dataclass(frozen=True)
class Draft:
    html: str
    lacks: str = ""


def best_draft(request: Request, tick: Callable[[], None]) -> Draft:
    drafts: list[Draft] = []
    try:
        with suppress(Ended, MemoryError), Pool(memory=_MEMORY, is_quiet=True) as pool:
            pool.run(partial(_serve, request), request.seconds, drafts.append, tick)
    except BadInput as error:
        raise BadInput(one_line(error)) from None
    if not drafts:
        raise BadInput(f"no page for {request.described}: {_cut_short(request)}")
    return drafts[-1]


def _cut_short(request: Request) -> str:
    return f"a step crashed, or the work needs more than --timeout {request.seconds:g}"


def _serve(request: Request) -> None:
    keep_in_this_process()  # which has its limit already
    for draft in _drafts(request):
        say(draft)


def _drafts(request: Request) -> Iterator[Draft]:
    subject = request.load() if request.load else None
    construction = subject if isinstance(subject, Construction) else None
    found, problem = built(request.source, subject, request.stored)

    def draft(*remarks: str, lacks: str = "") -> Draft:
        said = [remark for remark in (*request.remarks, *remarks, lacks) if remark]
        title, described = request.title, request.described
        html = render(title, described, found, construction, problem=problem, remarks=said)
        return Draft(html, lacks)

    if is_large(found) and not request.stored.instance:
        yield draft(_SUMMARY)
        if construction and isinstance(request.source, Formula):
            found = inspect(request.source, construction)
            yield draft(_FIRST_LINK_ONLY)
        return
    answer(found, problem, request.stored, request.seconds / 3)
    if construction is None or is_large(found):
        yield draft()
        return
    yield draft(lacks=f"The claims were not all checked: {_cut_short(request)}.")
    with suppress(TooLarge):
        full = inspect(request.source, construction)
        # The claims ask the dense problem, which would hide a schedule of a sparser output.
        is_decided = isinstance(found.verdict, Feasible | Infeasible)
        found = replace(full, verdict=found.verdict) if is_decided else full
    yield draft()
