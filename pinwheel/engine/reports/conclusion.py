"""The last lines of a run: what is proved, what was tested, and what is trusted."""

from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from pinwheel.engine.challenge import Result
from pinwheel.engine.claims.counterexamples import title
from pinwheel.engine.claims.records import Record
from pinwheel.engine.labels import CHAIN, FROM_A_FORMULA, THEOREM
from pinwheel.engine.reports import kernel, ledger, summary
from proofs_coq import PAPER, Audit, absence, last_audit, releases

_HEAD = 9  # columns for the word that starts a paragraph


class Ending(NamedTuple):
    """How a run ended, beside what its records say."""

    tested: str  # such as "the paper's construction"
    other_failures: int = 0  # of tests that are no claims
    is_interrupted: bool = False


def lines(records: Sequence[Record], challenged: Result | None, ending: Ending) -> list[str]:
    """Return the lines of the conclusion, wrapped to the width of the ledger above it."""
    found: list[str] = []
    for head, text in paragraphs(records, challenged, ending):
        indent = " " * _HEAD if head else ""
        start = f"{head:<{_HEAD}}" if head else ""
        found += wrap(text, ledger.WIDTH, initial_indent=start, subsequent_indent=indent)
    return found


def paragraphs(
    records: Sequence[Record], challenged: Result | None, ending: Ending
) -> Iterator[tuple[str, str]]:
    """Yield the paragraphs of the conclusion, each with the word that heads it."""
    if not records:
        yield "", "No claim was checked in this run."
        return
    is_red = any(record.failure for record in records)
    yield "", _what_failed(records, challenged, ending) if is_red else _what_held(records, ending)
    if is_red:
        return
    if challenged and challenged.verdict == "refuted":
        yield "", "Yet the challenge above refuted it, so it is not a right reduction."
        return
    if all(record.file for record in records):
        yield "Tested", f"{_cases_tried(records)} That is evidence, and no proof."
        return
    audit = last_audit()
    yield "Proved", f"{_proved_by_coq(records, audit)} {_proved_by_z3(records)}".strip()
    yield "Tested", _tested(records)
    yield "Trusted", _trusted(records)
    yield "Skipped", _skipped(records, audit)


def _what_failed(records: Sequence[Record], challenged: Result | None, ending: Ending) -> str:
    """Say whether the reduction is wrong, how many claims fail, and which to look at first."""
    found, broken = summary.findings(records), summary.counterexamples(records)
    sentences = []
    if summary.is_refuted(records, challenged):
        sentences.append(f"The reduction is wrong for {ending.tested}: it changes an answer.")
    if broken:
        count = f"{len(broken)} claims fail their tests" if len(broken) > 1 else "1 claim fails"
        earliest = summary.earliest(records) or broken[0]
        sentences.append(f"{count}. Start with the earliest: {title(*earliest)}.")
    if unsettled := len(found) - len(broken):
        sentences.append(f"{unsettled} could not be settled, which is not a pass.")
    return " ".join(sentences)


def _what_held(records: Sequence[Record], ending: Ending) -> str:
    """Say that no claim failed, and add whatever keeps this from being a whole green run."""
    checked = {label for r in records if r.passed or r.large or r.is_proof for label in r.labels}
    if all(record.file for record in records):
        sentence = f"None of your lemmas failed on {ending.tested}."
    else:
        testable = {e.claim.label for e in ledger.ledger() if e.properties} | checked
        if absence():  # without Coq, the comparisons with it cannot run; "Skipped" says so
            testable = {label for label in testable if "as-in-coq" not in label} | checked
        sentence = f"No claim failed for {ending.tested}."
        if checked < testable:
            sentence += (
                f" But this run checked only {len(checked)} of the {len(testable)} claims that "
                "have tests."
            )
    if ending.is_interrupted:
        sentence += " The run was interrupted."
    if ending.other_failures:
        sentence += f" Other tests failed or could not be collected: {ending.other_failures}."
    return sentence


def _proved_by_coq(records: Sequence[Record], audit: Audit | None) -> str:
    """Say what Coq proves, going by the `audit`: the saved outcome of `pinwheel prove --coq`."""
    if audit is None:
        return "Nothing by Coq here: its proof of Theorem 1.1 has not been checked on this machine."
    when = f"on {audit.checked_at[:10]}" if audit.checked_at else "earlier"
    by_whom = f"{releases.name(audit.version)} {when}"
    accepted = sum(map(audit.accepts, PAPER.theorems))
    if accepted < len(PAPER.theorems):
        return (
            f"Only {accepted} of Coq's {len(PAPER.theorems)} theorems were accepted by {by_whom}."
        )
    proved = (
        "For all sizes, by Coq: if 3-SAT is NP-hard, then dense pinwheel packing with periods in "
        f"unary is NP-complete (Theorem 1.1). {by_whom} accepted these very proofs, with no axioms."
    )
    if not kernel.is_tied(records):
        return f"{proved} This run did not compare Coq's construction with the one under test."
    return proved


def _proved_by_z3(records: Sequence[Record]) -> str:
    """Say for how many claims z3 proved every obligation in this run. For none, say nothing."""
    count = 0
    for entry in ledger.ledger():
        if entry.obligations and entry.proofs_in(records) == len(entry.obligations):
            count += 1
    if not count:
        return ""
    return f"By z3, in this run: the arithmetic in {count} of the claims above, for all sizes."


def _cases_tried(records: Sequence[Record]) -> str:
    tested = {label for r in records if r.passed or r.large for label in r.labels}
    count = len(ledger.distinct_cases(records))
    claims = "1 claim" if len(tested) == 1 else f"{len(tested)} claims"
    return f"{claims}, on 1 case." if count == 1 else f"{claims}, on {count:,} different cases."


def _tested(records: Sequence[Record]) -> str:
    sentences = [f"The Python code against {_cases_tried(records)}"]
    wanted, unmet = ledger.quotas(records)
    if wanted:
        met = f"all but {len(unmet):,} of the shapes" if unmet else "every shape"
        sentences.append(f"They met {met} of input on our list.")
    labels = THEOREM, CHAIN, FROM_A_FORMULA
    if decided := sum(len(ledger.oracle_answers(records, label)) for label in labels):
        sentences.append(
            f"z3, shown only the periods, got the source's answer on all {decided:,} outputs "
            "that it was given."
        )
    return " ".join(sentences)


def _trusted(records: Sequence[Record]) -> str:
    compared = [record for record in records if kernel.TIES.intersection(record.labels)]
    count = len(ledger.distinct_cases(compared))
    how = f"on {count:,} instances" if count else "and in this run not even that"
    return (
        "Cook and Levin's theorem, that 3-SAT is NP-hard. That Coq and z3 are sound. That "
        "proofs_coq/statement.v says what the paper says, and defines polynomial time fairly. That "
        "the verifier is quick for binary periods too. That the Python code is Coq's construction: "
        f"the two are only compared, {how}."
    )


def _skipped(records: Sequence[Record], audit: Audit | None) -> str:
    """Say what this run could have checked and did not."""
    sentences = []
    if skipped := sum(bool(record.skipped) for record in records):
        sentences.append(f"Tests that skipped themselves: {skipped}.")
    if left_out := sum(bool(record.left_out) for record in records):
        sentences.append(f"Large cases that do not suit this construction: {left_out}.")
    if missing := absence():
        sentences.append(f"The Coq proofs, and the comparison with their construction: {missing}.")
    elif audit is None:
        sentences.append("Checking the Coq proofs. To do so, run: pinwheel prove --coq")
    if audit:
        sentences.append("Coq's proofs were not checked again in this run.")
    return " ".join(sentences)
