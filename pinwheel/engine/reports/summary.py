"""The end of a run: which results fail, which steps of the proof broke, and what z3 decided."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from textwrap import wrap
from typing import get_args

from pinwheel.engine.challenge import Result
from pinwheel.engine.claims.counterexamples import title
from pinwheel.engine.claims.records import Failure, Kind, Record
from pinwheel.engine.labels import (
    CHAIN,
    CLAIMS,
    COMPLETENESS,
    GADGETS,
    RESULTS,
    SOUNDNESS,
    THEOREM,
    foundations,
    in_order,
)
from pinwheel.engine.variants import overridden
from pinwheel.reductions import Construction

_MOST_UNFOLDED = 3

Finding = tuple[Record, Failure]
Publish = Callable[[Record, Failure], str]


def _answers(records: Sequence[Record], label: str) -> list[tuple[str, int, bool]]:
    """One entry per distinct case, however many workers met it."""
    own = [item for record in records if label in record.labels for item in record.answers.items()]
    # A case that was both generated and enumerated counts as enumerated.
    return list(dict(sorted(own, key=lambda item: not item[1][2])).values())


def _tally(answers: list[tuple[str, int, bool]], what: str, size: str) -> str:
    said = Counter(answer for answer, _, _ in answers)
    largest = max((n for _, n, _ in answers), default=0)
    return f"{len(answers)} {what} ({said['yes']} yes, {said['no']} no, {size} up to {largest})"


def oracle_counts(records: Sequence[Record]) -> Iterator[str]:
    graphs, chains = _answers(records, THEOREM), _answers(records, CHAIN)
    for answers, what, size in (
        ([a for a in graphs if not a[2]], "enumerated graphs", "n"),
        ([a for a in graphs if a[2]], "generated graphs", "n"),
        (chains, "whole 3DM chains", "q"),
    ):
        if answers:
            yield f"z3 decided {_tally(answers, what, size)}"
    unknown = sum(failure.kind == "undecided" for _, failure in findings(records, merge=False))
    if graphs or chains or unknown:
        yield f"unknown: {unknown}"


def findings(records: Sequence[Record], merge: bool = True) -> list[Finding]:
    """Earliest claim first; merged, only the most telling failure of each claim."""

    def rank(finding: Finding) -> tuple[object, ...]:
        record, failure = finding
        place = in_order(record.labels[0]) if record.labels else -1
        kind = get_args(Kind).index(failure.kind)
        return (
            place,
            kind,
            failure.blames != "statement",
            record.is_proof,
            failure.size,
            record.name,
        )

    found = sorted(((r, r.failure) for r in records if r.failure), key=rank)
    first: dict[str, Finding] = {}
    for record, failure in found:
        first.setdefault([*record.labels, record.name][0], (record, failure))
    return list(first.values()) if merge else found


def diagnosis(
    records: Sequence[Record],
    construction: Construction,
    publish: Publish,
    challenged: Result | None = None,
    unfold: bool = False,
) -> Iterator[str]:
    """`publish` saves a finding and gives its full report."""
    found = findings(records)
    results = [finding for finding in found if _is_a_false_result(*finding)]
    steps = [f for f in found if f[1].is_counterexample and f not in results]
    if not all(record.file for record, _ in found):
        yield from _results(results, publish, challenged) or _no_result(
            records, publish, challenged
        )
        yield ""
    if steps and overridden(construction) and not all(record.file for record, _ in steps):
        yield f"Steps of the paper's proof that do not describe this construction: {len(steps)}"
    yield from _steps(steps, publish, unfold)
    if unsettled := [finding for finding in found if not finding[1].is_counterexample]:
        yield "Not settled:"
        yield from _folded(unsettled, unfold, lambda *f: f"{title(*f)}: {f[1].found}")


def _is_a_false_result(record: Record, failure: Failure) -> bool:
    """Its own statement is false, which is more than that the paper's argument for it breaks."""
    is_result = not record.file and any(label in RESULTS for label in record.labels[:1])
    return is_result and failure.is_counterexample and failure.blames == "statement"


def _results(results: list[Finding], publish: Publish, challenged: Result | None) -> list[str]:
    also = {label: f"fails on {failure.where}" for _, failure in results for label in failure.also}
    if found := challenged and challenged.counterexample:
        half = SOUNDNESS if found.direction == "unsound" else COMPLETENESS
        labels = {"main": [half, THEOREM], "gadgets": [GADGETS], "chain": [CHAIN]}
        # Theorem 1.1 asks for density one, so a schedule below that contradicts soundness alone.
        if found.direction == "unsound" and found.periods and not found.periods.is_dense:
            labels |= {"main": [half], "chain": []}
        also |= dict.fromkeys(labels[found.case.route.name], "fails on the counterexample above")
    own = {record.labels[0] for record, _ in results}
    # The theorem is shown in full, or else the earliest result.
    results = sorted(results, key=lambda finding: finding[1].kind != "refuted")
    lines = [publish(*finding) for finding in results[:1]] + [title(*f) for f in results[1:]]
    lines += [f"{CLAIMS[k].name}, {also[k]}" for k in sorted(also.keys() - own, key=in_order)]
    is_refuted = {THEOREM, CHAIN} & {*own, *also}
    if is_refuted and not (
        challenged and challenged.verdict == "survived" and challenged.not_dense
    ):
        return ["The theorem is refuted for this construction:", *lines]
    return lines and ["Claims about the result that fail:", *lines]


def _no_result(records: Sequence[Record], publish: Publish, challenged: Result | None) -> list[str]:
    own = [f for f in findings(records) if {THEOREM, CHAIN}.intersection(f[0].labels)]
    if undecided := [finding for finding in own if finding[1].kind in ("undecided", "oversized")]:
        heading = f"The oracle could not tell whether {CLAIMS[THEOREM].place} survives:"
        return [heading, publish(*undecided[0])]
    tried = len(_answers(records, THEOREM)) + len(_answers(records, CHAIN))
    tried = max(tried, challenged.yes + challenged.no if challenged else 0)
    if not tried:
        return ["The theorem was not tried on any instance."]
    if challenged and challenged.faults:
        return ["No claim about the result was shown false, but the construction fails, as above."]
    return [
        "No claim about the result was shown false: "
        f"no counterexample to the theorem was found ({tried} instances tried)."
    ]


def _steps(steps: list[Finding], publish: Publish, unfold: bool) -> Iterator[str]:
    labels = {label for record, _ in steps for label in record.labels}
    roots = [f for f in steps if not any(foundations(k) & labels for k in f[0].labels)]
    rest = [finding for finding in steps if finding not in roots]
    for number, root in enumerate(roots):
        yield "Also broken, independently:" if number else "Earliest broken step:"
        in_full = unfold or not number or root[0].file
        yield publish(*root) if in_full else f"  {title(*root)}: {root[1].found}"
        follow = [f for f in rest if foundations(f[0].labels[0]).intersection(root[0].labels)]
        rest = [finding for finding in rest if finding not in follow]
        if follow:
            yield "Its consequences:"
            yield from _folded(follow, unfold, title)


def _folded(found: list[Finding], unfold: bool, in_words: Publish) -> Iterator[str]:
    if unfold or len(found) <= _MOST_UNFOLDED:
        yield from (f"  {in_words(*finding)}" for finding in found)
        return
    names = (
        "the argument for " * (r.labels[0] in RESULTS and f.blames == "argument")
        + CLAIMS[r.labels[0]].title
        if r.labels
        else r.name
        for r, f in found
    )
    text = f"{'; '.join(names)} (-v unfolds these)"
    yield from wrap(text, 100, initial_indent="  ", subsequent_indent="  ")
