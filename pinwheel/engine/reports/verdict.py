"""The first lines of a red run's summary, which say whether the reduction is wrong at all.

A lemma can fail for a variant that still keeps every answer. So a red run ends with a short
*challenge*, which compares the answers of source instances with the oracle's for their outputs.
"""

import zlib
from collections.abc import Callable, Iterator, Sequence

from pinwheel.engine import challenge
from pinwheel.engine.claims import cases
from pinwheel.engine.claims.records import Record
from pinwheel.engine.reports.summary import findings, is_refuted
from pinwheel.engine.saved import command_line
from pinwheel.engine.variants import Choice
from pinwheel.reductions import Construction

# The challenge's seconds, by Hypothesis profile. The user has just waited for a whole run.
BUDGETS = {"quick": 4.0, "default": 8.0, "thorough": 60.0}
# A *suspect* is an instance on which a claim failed, and the challenge tries those first. More or
# larger ones would use up its few seconds before it had tried any instance of its own.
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
    failures = []
    for record, failure in findings(records, merge=False):
        if record.is_proof or not failure.is_counterexample or not cases.is_faithful(failure.case):
            continue
        if failure.kind == "refuted" or failure.size[0] <= _LARGEST_SUSPECT:
            failures.append(failure)
    failures.sort(key=lambda failure: (failure.kind != "refuted", failure.size))

    suspects = []
    for failure in failures:
        case = cases.decode(failure.case)
        if subject := cases.subject(case):
            argument_name = subject[0]
            if case[argument_name] not in suspects:
                suspects.append(case[argument_name])
    return suspects[:_MOST_SUSPECTS]


def opening(result: challenge.Result, records: Sequence[Record], choice: Choice) -> Iterator[str]:
    """Save what the challenge found, and yield its report."""
    arguments = choice.challenge_arguments
    rows = challenge.save(result, arguments)
    if not result.counterexample:
        rows["for longer"] = command_line(["pinwheel", "challenge", *arguments])
    headline, *details = challenge.lines(result, rows)
    # If all outputs have density one, the run and the challenge ask the same question. So a
    # counterexample that the run found overrules a challenge that found none.
    if result.verdict == "survived" and is_refuted(records, result):
        headline = "refuted: by the case below, which the challenge could not decide in its time"
    yield from (headline, *details, "")
