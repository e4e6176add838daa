"""The summary of a red run: which results fail, and which steps of the proof broke.

A *result* is a claim about the reduction as a whole, such as the theorem or soundness. Any other
claim is a *step* of the paper's proof. A variant may break steps and still be a right reduction, so
the summary keeps the two apart.
"""

from collections.abc import Callable, Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple, get_args

from pinwheel.engine.challenge import Result
from pinwheel.engine.claims.counterexamples import title
from pinwheel.engine.claims.follow_up import with_steps
from pinwheel.engine.claims.records import Failure, Kind, Record
from pinwheel.engine.labels import (
    CHAIN,
    CLAIMS,
    COMPLETENESS,
    FROM_A_FORMULA,
    GADGETS,
    RESULTS,
    RINGS,
    SOUNDNESS,
    THEOREM,
    foundations,
    in_order,
)
from pinwheel.engine.reports.ledger import WIDTH, oracle_answers
from pinwheel.engine.variants import overridden
from pinwheel.reductions import Construction

_MOST_UNFOLDED = 3  # a longer list of claims is folded into one paragraph, unless -v is given
# The claims that compare the answer of a source instance with the answer of its periods.
_END_TO_END = {THEOREM, CHAIN, FROM_A_FORMULA}


class Finding(NamedTuple):
    """A failure, together with the record of the test that had it."""

    record: Record
    failure: Failure


# Saves a finding as a file, and returns its whole report.
Publish = Callable[[Record, Failure], str]


def findings(records: Sequence[Record], merge: bool = True) -> list[Finding]:
    """List the failures, earliest claim first. If `merge`, keep the most telling of each claim."""

    def rank(finding: Finding) -> tuple[object, ...]:
        record, failure = finding
        return (
            in_order(record.labels[0]) if record.labels else -1,
            get_args(Kind).index(failure.kind),
            failure.blames != "statement",
            record.is_proof,  # an instance says more than the parameters on which a proof fails
            failure.size,
            record.name,
        )

    found = [Finding(record, record.failure) for record in records if record.failure]
    found.sort(key=rank)
    if not merge:
        return found
    first: dict[str, Finding] = {}
    for finding in found:
        record = finding.record
        first.setdefault(record.labels[0] if record.labels else record.name, finding)
    return list(first.values())


def counterexamples(records: Sequence[Record]) -> list[Finding]:
    """List the findings that show a claim false, as against those that left it unsettled."""
    return [finding for finding in findings(records) if finding.failure.is_counterexample]


def _broken_steps(records: Sequence[Record]) -> list[Finding]:
    """List the findings that break a step of the proof, and need not make a result false."""
    return [finding for finding in counterexamples(records) if not _is_a_false_result(*finding)]


def earliest(records: Sequence[Record]) -> Finding | None:
    """Return the first broken step of the proof, or else the first false result, or else None."""
    broken = _broken_steps(records) or counterexamples(records)
    return broken[0] if broken else None


def is_refuted(records: Sequence[Record], challenged: Result | None) -> bool:
    """Whether some source instance and its output were shown to have different answers."""
    if challenged and challenged.counterexample:
        return True
    if _is_right_but_not_dense(challenged):
        return False
    return any(failure.kind == "refuted" for _, failure in findings(records))


def _is_right_but_not_dense(challenged: Result | None) -> bool:
    """Whether the challenge saw outputs of density below one, and yet no changed answer.

    Such outputs contradict the paper's statement, which asks for density one. But they may still
    make a right reduction to pinwheel packing in general, so the summary does not say "refuted".
    """
    return bool(challenged and challenged.verdict == "survived" and challenged.not_dense)


def diagnosis(
    records: Sequence[Record],
    construction: Construction,
    publish: Publish,
    challenged: Result | None = None,
    unfold: bool = False,
) -> Iterator[str]:
    """Yield the lines of the summary: false results, then broken steps, then unsettled claims.

    `challenged` is the outcome of the short challenge that follows a red run, if there was one.
    With `unfold`, every finding is shown in full. A record with a `file` is of a user's own lemma.
    """
    found, steps = findings(records), _broken_steps(records)
    if not all(record.file for record, _ in found):
        results = [finding for finding in found if _is_a_false_result(*finding)]
        lines = _false_results(results, publish, challenged)
        yield from lines or _no_false_result(records, publish, challenged)
        yield ""
    if steps and overridden(construction) and not all(record.file for record, _ in steps):
        yield f"Steps of the paper's proof that do not describe this construction: {len(steps)}"
    if steps:
        record, failure = steps[0]
        steps[0] = Finding(record, with_steps(record, failure, construction))
    yield from _steps(steps, publish, unfold)

    unsettled = [finding for finding in found if not finding.failure.is_counterexample]
    if unsettled:
        yield "Not settled:"
        # Beside a broken step, our own unsettled claims are mostly its echo, and may be folded.
        # Otherwise this is the only place that gives the cause.
        foldable = [finding for finding in unsettled if steps and not finding.record.file]
        yield from (f"  {_with_cause(*one)}" for one in unsettled if one not in foldable)
        yield from _folded(foldable, unfold, _with_cause)


def _with_cause(record: Record, failure: Failure) -> str:
    return f"{title(record, failure)}: {failure.found}"


def _is_a_false_result(record: Record, failure: Failure) -> bool:
    """Whether a result's own statement is false, and not just the paper's argument for it."""
    is_result = not record.file and any(label in RESULTS for label in record.labels[:1])
    return is_result and failure.is_counterexample and failure.blames == "statement"


def _false_results(
    results: list[Finding], publish: Publish, challenged: Result | None
) -> list[str]:
    """List the results that are false. The most telling one is shown in full."""
    # A counterexample to one result may contradict others, whose own tests did not meet it.
    also = {label: f"fails on {failure.where}" for _, failure in results for label in failure.also}
    also |= dict.fromkeys(_refuted_by(challenged), "fails on the counterexample above")
    own = {record.labels[0] for record, _ in results}

    results = sorted(results, key=lambda finding: finding.failure.kind != "refuted")
    lines = [publish(*finding) for finding in results[:1]] + [title(*f) for f in results[1:]]
    lines += [f"{CLAIMS[k].name}, {also[k]}" for k in sorted(also.keys() - own, key=in_order)]
    if not lines:
        return []
    if _END_TO_END & {*own, *also} and not _is_right_but_not_dense(challenged):
        return ["The theorem is refuted for this construction:", *lines]
    return ["Claims about the result that fail:", *lines]


def _refuted_by(challenged: Result | None) -> list[str]:
    """List the labels of the results that the challenge's counterexample contradicts."""
    found = challenged and challenged.counterexample
    if not found:
        return []
    half = SOUNDNESS if found.direction == "unsound" else COMPLETENESS
    labels = {"main": [half, THEOREM], "gadgets": [GADGETS], "chain": [CHAIN], "rings": [RINGS]}
    # The theorem asks for density one, so a schedule below that contradicts soundness alone.
    if found.direction == "unsound" and found.periods and not found.periods.is_dense:
        labels |= {"main": [half], "chain": []}
    return labels[found.case.route.name]


def _no_false_result(
    records: Sequence[Record], publish: Publish, challenged: Result | None
) -> list[str]:
    """Say how far the theorem was tried, given that no result was shown false."""
    for record, failure in findings(records):
        if _END_TO_END.intersection(record.labels) and failure.kind in ("undecided", "oversized"):
            heading = "The oracle could not tell whether the theorem survives:"
            return [heading, publish(record, failure)]
    tried = sum(len(oracle_answers(records, label)) for label in _END_TO_END)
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
    """Yield each broken step that rests on no other, and after it those that rest on it."""
    broken = {label for record, _ in steps for label in record.labels}
    roots, rest = [], []
    for finding in steps:
        if any(foundations(label) & broken for label in finding.record.labels):
            rest.append(finding)
        else:
            roots.append(finding)

    for number, root in enumerate(roots):
        is_first = number == 0
        yield "Earliest broken step:" if is_first else "Also broken, independently:"
        if is_first or unfold or root.record.file:
            yield publish(*root)
        else:
            yield f"  {_with_cause(*root)}"

        consequences = [finding for finding in rest if _rests_on(finding, root)]
        rest = [finding for finding in rest if finding not in consequences]
        if consequences:
            yield "Its consequences:"
        in_brief = []
        for finding in consequences:
            # A user's lemma is shown nowhere else, so it gets its whole report.
            if unfold or finding.record.file:
                yield publish(*finding)
            else:
                in_brief.append(finding)
        yield from _folded(in_brief, unfold, title)


def _rests_on(finding: Finding, other: Finding) -> bool:
    """Whether the proof of this finding's claim uses the other's claim, directly or not."""
    return bool(foundations(finding.record.labels[0]).intersection(other.record.labels))


def _folded(found: list[Finding], unfold: bool, in_words: Publish) -> Iterator[str]:
    """Yield a line for each finding, or if there are many, one paragraph with their names."""
    if unfold or len(found) <= _MOST_UNFOLDED:
        yield from (f"  {in_words(*finding)}" for finding in found)
        return
    text = f"{'; '.join(_short_name(*finding) for finding in found)} (-v unfolds these)"
    yield from wrap(text, WIDTH, initial_indent="  ", subsequent_indent="  ")


def _short_name(record: Record, failure: Failure) -> str:
    """Name a failed claim in a few words. If only the paper's argument for it broke, say that."""
    if not record.labels:
        return record.name
    name = CLAIMS[record.labels[0]].title
    is_argument = record.labels[0] in RESULTS and failure.blames == "argument"
    return f"the argument for {name}" if is_argument else name
