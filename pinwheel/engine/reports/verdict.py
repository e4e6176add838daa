"""The opening of a summary: a short challenge says whether the construction is wrong at all."""

import zlib
from collections.abc import Callable, Iterator, Sequence

from pinwheel.engine import challenge
from pinwheel.engine.claims import cases
from pinwheel.engine.claims.records import Record
from pinwheel.engine.reports.summary import findings
from pinwheel.engine.saved import command_line
from pinwheel.engine.variants import Choice
from pinwheel.reductions import Construction

BUDGETS = {"quick": 4.0, "default": 8.0, "thorough": 60.0}  # seconds, by profile
_MOST_SUSPECTS = 8
_LARGEST_SUSPECT = 40  # n or q


def short_challenge(
    construction: Construction,
    records: Sequence[Record],
    budget: float,
    seed: str,
    show: Callable[[str], None],
) -> challenge.Result:
    """Challenge the construction for `budget` seconds, starting with the run's counterexamples."""
    try:
        return challenge.challenge(
            construction,
            budget=budget,
            seed=int(seed) if seed.isdecimal() else zlib.crc32(seed.encode()),
            progress=lambda so_far: show(f"challenge: {challenge.progress_line(so_far)}"),
            suspects=_suspects(records),
            growth=False,
        )
    finally:
        show("")


def _suspects(records: Sequence[Record]) -> list[object]:
    """List the instances on which a claim failed. Those that contradict the theorem come first."""
    failures = [
        failure
        for record, failure in findings(records, merge=False)
        if failure.is_counterexample and not record.is_proof and cases.is_faithful(failure.case)
        if failure.kind == "refuted" or failure.size[0] <= _LARGEST_SUSPECT
    ]
    failures.sort(key=lambda failure: (failure.kind != "refuted", failure.size))
    decoded = (cases.decode(failure.case) for failure in failures)
    sources = (case[found[0]] for case in decoded if (found := cases.subject(case)))
    return [*dict.fromkeys(sources)][:_MOST_SUSPECTS]


def opening(result: challenge.Result, records: Sequence[Record], choice: Choice) -> Iterator[str]:
    """Save what the challenge found, and yield its report."""
    arguments = choice.challenge_arguments
    rows = challenge.save(result, arguments)
    if not result.counterexample:
        rows["for longer"] = command_line(["pinwheel", "challenge", *arguments])
    headline, *details = challenge.lines(result, rows)
    # At density one the two ask the same question, so a counterexample of the run's settles it.
    is_refuted = any(failure.kind == "refuted" for _, failure in findings(records))
    if is_refuted and result.verdict == "survived" and not result.not_dense:
        headline = "refuted: by the case below, which the challenge could not decide in its time"
    yield from (headline, *details, "")
