"""The summary of a red run: which results fail, and which steps of the proof broke.

A *finding* is a failure together with the record of the test that had it.
"""

from collections.abc import Callable, Iterator, Sequence
from textwrap import wrap
from typing import get_args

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
_END_TO_END = {THEOREM, CHAIN, FROM_A_FORMULA}

Finding = tuple[Record, Failure]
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

    found = sorted(((r, r.failure) for r in records if r.failure), key=rank)
    if not merge:
        return found
    first: dict[str, Finding] = {}
    for record, failure in found:
        first.setdefault(record.labels[0] if record.labels else record.name, (record, failure))
    return list(first.values())


def _broken_steps(records: Sequence[Record]) -> list[Finding]:
    """The findings that break a step of the proof, and need not make a result false."""
    return [f for f in findings(records) if f[1].is_counterexample and not _is_a_false_result(*f)]


def earliest(records: Sequence[Record]) -> Finding | None:
    """The first broken step of the proof, or else the first result that is false."""
    broken = _broken_steps(records) or [f for f in findings(records) if f[1].is_counterexample]
    return broken[0] if broken else None


def is_refuted(records: Sequence[Record], challenged: Result | None) -> bool:
    """Whether some source instance and its output were shown to have different answers."""
    if challenged and challenged.counterexample:
        return True
    is_sparse_but_right = challenged and challenged.verdict == "survived" and challenged.not_dense
    return any(f.kind == "refuted" for _, f in findings(records)) and not is_sparse_but_right


def diagnosis(
    records: Sequence[Record],
    construction: Construction,
    publish: Publish,
    challenged: Result | None = None,
    unfold: bool = False,
) -> Iterator[str]:
    """Yield the lines of the summary. `publish` saves a finding, and returns its whole report."""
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
        steps[0] = record, with_steps(record, failure, construction)
    yield from _steps(steps, publish, unfold)
    if unsettled := [finding for finding in found if not finding[1].is_counterexample]:
        yield "Not settled:"
        # A test that ended without a result says why only here, so it is never folded away.
        yield from (f"  {_with_cause(*f)}" for f in unsettled if f[0].file or not steps)
        rest = [f for f in unsettled if steps and not f[0].file]
        yield from _folded(rest, unfold, _with_cause)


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

    results = sorted(results, key=lambda finding: finding[1].kind != "refuted")
    lines = [publish(*finding) for finding in results[:1]] + [title(*f) for f in results[1:]]
    lines += [f"{CLAIMS[k].name}, {also[k]}" for k in sorted(also.keys() - own, key=in_order)]
    if not lines:
        return []
    # Outputs below density one contradict the paper's statement, and may yet keep every answer.
    is_sparse_but_right = challenged and challenged.verdict == "survived" and challenged.not_dense
    if _END_TO_END & {*own, *also} and not is_sparse_but_right:
        return ["The theorem is refuted for this construction:", *lines]
    return ["Claims about the result that fail:", *lines]


def _refuted_by(challenged: Result | None) -> list[str]:
    """The labels of the results that the challenge's counterexample contradicts."""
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
    own = [f for f in findings(records) if _END_TO_END.intersection(f[0].labels)]
    if undecided := [finding for finding in own if finding[1].kind in ("undecided", "oversized")]:
        return ["The oracle could not tell whether the theorem survives:", publish(*undecided[0])]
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
    labels = {label for record, _ in steps for label in record.labels}
    roots = [f for f in steps if not any(foundations(k) & labels for k in f[0].labels)]
    rest = [finding for finding in steps if finding not in roots]
    for number, root in enumerate(roots):
        yield "Also broken, independently:" if number else "Earliest broken step:"
        in_full = unfold or not number or root[0].file
        yield publish(*root) if in_full else f"  {_with_cause(*root)}"
        follow = [f for f in rest if foundations(f[0].labels[0]).intersection(root[0].labels)]
        rest = [finding for finding in rest if finding not in follow]
        if follow:
            yield "Its consequences:"
            # A user's lemma is shown nowhere else, so it gets its whole report.
            yield from (publish(*finding) for finding in follow if unfold or finding[0].file)
            ours = [finding for finding in follow if not (unfold or finding[0].file)]
            yield from _folded(ours, unfold, title)


def _folded(found: list[Finding], unfold: bool, in_words: Publish) -> Iterator[str]:
    """Yield a line for each finding, or if there are many, one paragraph with their names."""
    if unfold or len(found) <= _MOST_UNFOLDED:
        yield from (f"  {in_words(*finding)}" for finding in found)
        return
    text = f"{'; '.join(_short_name(*finding) for finding in found)} (-v unfolds these)"
    yield from wrap(text, WIDTH, initial_indent="  ", subsequent_indent="  ")


def _short_name(record: Record, failure: Failure) -> str:
    if not record.labels:
        return record.name
    name = CLAIMS[record.labels[0]].title
    is_argument = record.labels[0] in RESULTS and failure.blames == "argument"
    return f"the argument for {name}" if is_argument else name
