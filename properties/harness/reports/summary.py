"""The end of a run: what z3 decided, which step broke first, and whether the theorem survives."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from pinwheel.reductions import Construction
from properties.claims import CHAIN, CLAIMS, THEOREM, foundations, in_order
from properties.harness.registry import all_properties
from properties.harness.results import cases
from properties.harness.results.counterexamples import title
from properties.harness.results.records import Failure, Kind, Record
from properties.harness.search.trials import Trial

Finding = tuple[Record, Failure]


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
        return place, kind, record.is_proof, failure.size, record.name

    found = sorted(((r, r.failure) for r in records if r.failure), key=rank)
    first: dict[str, Finding] = {}
    for record, failure in found:
        first.setdefault([*record.labels, record.name][0], (record, failure))
    return list(first.values()) if merge else found


def diagnosis(
    records: Sequence[Record], construction: Construction, publish: Callable[[Record, Failure], str]
) -> Iterator[str]:
    """`publish` saves a finding and gives its full report."""
    broken = [f for f in findings(records) if f[1].is_counterexample]
    labels = {label for record, _ in broken for label in record.labels}
    roots = [f for f in broken if not any(foundations(k) & labels for k in f[0].labels)]
    rest = [finding for finding in broken if finding not in roots]
    for number, root in enumerate(roots):
        yield "Also broken, independently:" if number else "Earliest broken step:"
        yield publish(*root)
        follow = [f for f in rest if foundations(f[0].labels[0]).intersection(root[0].labels)]
        rest = [finding for finding in rest if finding not in follow]
        if follow:
            yield "Its consequences:"
            yield from (f"  {title(*finding)}" for finding in follow)
        yield ""
    if unsettled := [f for f in findings(records) if f not in broken]:
        yield "Not settled:"
        yield from (f"  {title(*finding)}: {finding[1].found}" for finding in unsettled)
        yield ""
    if not all(record.file for record, _ in findings(records)):
        yield from _theorem([*records, *_probe(records, construction)], bool(broken), publish)


def _probe(records: Sequence[Record], construction: Construction) -> Iterator[Record]:
    """Try the theorem on the failing cases, and on the small ones if the run did not get there."""
    failures = [
        failure for record, failure in findings(records, merge=False) if not record.is_proof
    ]
    if any(failure.kind == "refuted" for failure in failures):
        return
    suspects = [cases.decode(f.case) for f in failures if f.kind == "false"]
    for prop in all_properties():
        if prop.label in (THEOREM, CHAIN):
            ran = any(r.name == prop.name and (r.exhaustive or r.failure) for r in records)
            small = [] if ran else list(prop.domain.exhaustive())
            trial = Trial(prop, construction)
            fitting = [case for case in suspects if case.keys() < prop.parameters]
            failed = any(trial.fails(case, generated=False) for case in small + fitting)
            yield trial.record
            if failed:
                return


def _theorem(
    records: Sequence[Record], broken: bool, publish: Callable[[Record, Failure], str]
) -> Iterator[str]:
    own = [f for f in findings(records) if {THEOREM, CHAIN}.intersection(f[0].labels)]
    tried = len(_answers(records, THEOREM)) + len(_answers(records, CHAIN))
    if refuted := [finding for finding in own if finding[1].kind == "refuted"]:
        yield "The theorem is refuted for this construction:"
        yield publish(*refuted[0])
    elif undecided := [finding for finding in own if finding[1].kind in ("undecided", "oversized")]:
        yield f"The oracle could not tell whether {CLAIMS[THEOREM].place} survives:"
        yield publish(*undecided[0])
    else:
        step = "A proof step fails" if broken else "A proof step is not settled"
        if not tried:
            yield f"{step}, and the theorem could not be tried: the construction gives no instance."
            return
        yield f"{step}, but no counterexample to the theorem was found ({tried} instances tried)."
