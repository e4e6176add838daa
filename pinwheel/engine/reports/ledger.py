"""The *ledger*, which is the table of the evidence for each claim.

Nobody writes it by hand. Each property, each *obligation* (a statement that z3 proves for all
sizes) and each theorem in Coq names the claim that it is about, and the rows follow from that.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from textwrap import wrap
from typing import NamedTuple

from pinwheel.engine.claims.records import Passed, Record
from pinwheel.engine.claims.registry import Property, all_properties
from pinwheel.engine.labels import CHAIN, CLAIMS, FROM_A_FORMULA, THEOREM, Claim
from pinwheel.engine.reports import kernel
from pinwheel.reductions import Construction
from proofs_coq import Audit, last_audit
from proofs_smt.lemmas import OBLIGATIONS, Obligation, state

WIDTH = 100  # columns
_HEAD_WIDTH = 39  # the columns of a row that hold the claim's place in the paper and its title
# Longer lists than these would push the conclusion off the screen, so they are only counted.
_MOST_CLAIMS_NAMED = 12
_MOST_UNMET_NAMED = 12


@dataclass(frozen=True)
class Entry:
    """A claim, with the properties that test it and the obligations that z3 proves for it."""

    claim: Claim
    properties: tuple[Property, ...]
    obligations: tuple[Obligation, ...]

    @property
    def is_whole_by_z3(self) -> bool:
        """Whether z3 proves the claim itself, and not only the step that carries its argument."""
        return any(obligation.whole for obligation in self.obligations)

    def proved_by_z3(self) -> str:
        """Say what the obligations show, with every fact that they take for granted."""
        words = "proved by z3" if self.is_whole_by_z3 else "core step proved by z3"
        assumed = sorted({name for one in self.obligations for name in _assumptions(one)})
        return f"{words} (given {' and '.join(assumed)})" if assumed else words

    def evidence(self) -> list[str]:
        """List the kinds of evidence that a whole green run would give for this claim."""
        found = kernel.evidence(self.claim.label)
        if self.obligations:
            found.append(self.proved_by_z3())
        domains = [prop.domain for prop in self.properties]
        extents = dict.fromkeys(domain.extent for domain in domains if domain.extent)
        found += [f"enumerated up to {extent}" for extent in extents]
        if any(domain.families or domain.samplers for domain in domains):
            found.append("generated cases")
        elif any(domain.family_names for domain in domains):
            found.append("fixed cases")
        if any(domain.scale for domain in domains):
            found.append("a large case")
        if any(prop.z3 for prop in self.properties):
            found.append("cross-checked by z3, each no verified")
        return found + self._cited()

    def _cited(self) -> list[str]:
        return [f"literature: {self.claim.literature}"] if self.claim.literature else []

    def records_in(self, records: Sequence[Record]) -> list[Record]:
        return [record for record in records if self.claim.label in record.labels]

    def proofs_in(self, records: Sequence[Record]) -> int:
        """Count the claim's obligations that were proved in the run with these records."""
        return len({r.name for r in self.records_in(records) if r.is_proof and not r.failure})

    def counts(self, records: Sequence[Record], audit: Audit | None = None) -> list[str]:
        """List the evidence that this run gave for the claim, in phrases like "105 enumerated".

        A case that several properties met is counted once. A claim without evidence gets its
        citation if it has one, and otherwise an empty list.
        """
        own = [record for record in self.records_in(records) if not record.failure]
        found = kernel.counts(self.claim.label, records, audit)
        proved = self.proofs_in(records)
        if proved and proved < len(self.obligations):
            found.append(f"{proved} of {len(self.obligations)} proofs by z3")
        elif proved:
            found.append(self.proved_by_z3())

        passed = distinct_cases(own)
        origins = Counter(one.origin for one in passed)
        for word, count in (
            ("enumerated", origins["enumerated"]),
            ("fixed", origins["fixed"]),
            (f"generated{self._notable(passed)}", origins["generated"]),
            ("large", sum(record.large for record in own)),
            ("large case left out", sum(bool(record.left_out) for record in own)),
            ("skipped", sum(bool(record.skipped) for record in own)),
        ):
            if count:
                found.append(f"{count:,} {word}")

        answers = {key: answer for r in own for key, (answer, _, _) in r.answers.items()}
        if answers:
            found.append(f"{len(answers):,} by z3")
        if noes := list(answers.values()).count("no"):
            verified = {key for record in own for key in record.verified}
            found.append(f"{len(verified):,} of {noes:,} noes verified")
        return found or self._cited()

    def _notable(self, passed: Sequence[Passed]) -> str:
        """Return a remark like " (62 with n ≥ 8)", or "" if the claim has no size worth noting.

        The claims that build or decode a whole schedule have one, since large cases are dear there.
        """
        samplers = [one for prop in self.properties for one in prop.domain.samplers.values()]
        least = max((sampler.notable_size for sampler in samplers), default=0)
        count = sum(one.origin == "generated" and one.size >= least for one in passed)
        return f" ({count:,} with n ≥ {least})" if least else ""


@cache
def _assumptions(obligation: Obligation) -> list[str]:
    """List the facts that a proof by z3 takes for granted.

    If the construction was edited, stating the obligation may raise. The obligation's own test
    reports that, so here the list is just empty.
    """
    try:
        return list(state(obligation, Construction()).scope.assumptions)
    except Exception:
        return []


def distinct_cases(records: Iterable[Record]) -> list[Passed]:
    """List each case that passed once, however many properties it passed.

    An enumerated or fixed case that was also generated by chance does not count as generated.
    """
    found: dict[str, Passed] = {}
    for record in records:
        for key, one in record.passed.items():
            if key not in found or found[key].origin == "generated":
                found[key] = one
    return list(found.values())


def ledger() -> list[Entry]:
    """Return an entry for each claim, in the order in which the claims are declared."""
    properties = all_properties()
    return [
        Entry(
            claim,
            tuple(prop for prop in properties if prop.label == label),
            tuple(obligation for obligation in OBLIGATIONS if label in obligation.labels),
        )
        for label, claim in CLAIMS.items()
    ]


def compact(records: Sequence[Record]) -> Iterator[str]:
    """Yield the ledger of a run, with a row for each claim that has evidence."""
    entries, audit = ledger(), last_audit()
    if records and all(record.file for record in records):
        entries = [entry for entry in entries if entry.records_in(records)]
    missing: list[Entry] = []
    for entry in entries:
        if counts := entry.counts(records, audit):
            yield from _row(f"{entry.claim.place:<15} {entry.claim.title:<23}", counts)
        else:
            missing.append(entry)
    if missing:
        yield from wrap(_not_checked(missing, len(entries)), WIDTH, subsequent_indent="  ")


def _not_checked(missing: list[Entry], total: int) -> str:
    """Say how many claims have no evidence in this run. If they are few, name them."""
    text = f"{len(missing)} of {total} claims were not checked in this run"
    if len(missing) > _MOST_CLAIMS_NAMED:
        return text
    if not any(entry.properties for entry in missing):
        text += ", since only Coq can check them"
    return f"{text}: {'; '.join(entry.claim.title for entry in missing)}"


def _row(head: str, items: list[str]) -> Iterator[str]:
    """Yield a row as lines of at most `WIDTH` columns, broken between items if possible."""
    indent = " " * _HEAD_WIDTH
    if len(head) > len(indent):  # a user's own file or label may be long
        yield from wrap(head, WIDTH)
        head = indent
    room, lines = WIDTH - len(indent) - 1, [""]
    for item in [f"{item}," for item in items[:-1]] + items[-1:]:
        if len(f"{lines[-1]} {item}".strip()) <= room:
            lines[-1] = f"{lines[-1]} {item}".strip()
        else:
            lines += wrap(item, room)
    for number, line in enumerate(filter(None, lines)):
        yield f"{indent if number else head} {line}"


def quotas(records: Sequence[Record]) -> tuple[int, list[str]]:
    """Return how many quotas this run had, and the names of those that were not met.

    A quota asks for a case of one shape, answer and range of sizes. Each record is of one batch of
    cases, and a quota is met if any batch of its sampler met it.
    """
    wanted: dict[str, set[str]] = defaultdict(set)
    unmet: dict[str, set[str]] = {}
    for record in records:
        if record.sampler:
            wanted[record.sampler].update(record.quotas)
            unmet[record.sampler] = unmet.get(record.sampler, set(record.unmet)) & set(record.unmet)
    named = [f"{name}: {quota}" for name in unmet for quota in sorted(unmet[name])]
    return sum(map(len, wanted.values())), named


class OracleAnswer(NamedTuple):
    """What z3 said of the periods of one source instance."""

    answer: str  # "yes" or "no"
    size: int  # of the source instance
    is_generated: bool


def oracle_answers(records: Sequence[Record], label: str) -> list[OracleAnswer]:
    """List z3's answer for each distinct case of the claim with this label."""
    found: dict[str, OracleAnswer] = {}
    for record in records:
        if label not in record.labels:
            continue
        for key, (answer, size, is_generated) in record.answers.items():
            if key not in found or not is_generated:
                found[key] = OracleAnswer(answer, size, is_generated)
    return list(found.values())


def totals(records: Sequence[Record]) -> Iterator[str]:
    """Yield the lines below the rows: which shapes were met, and what the oracle decided."""
    wanted, unmet = quotas(records)
    if wanted:
        yield ""
        met = f"{wanted - len(unmet):,} of {wanted:,}"
        yield f"shapes of input met (each counts once for each answer and range of sizes): {met}"
    for quota in unmet[:_MOST_UNMET_NAMED]:
        yield from wrap(f"not met by {quota}", WIDTH, initial_indent="  ", subsequent_indent="    ")
    if len(unmet) > _MOST_UNMET_NAMED:
        yield f"  and {len(unmet) - _MOST_UNMET_NAMED:,} more, which the page of --map lists"

    graphs = oracle_answers(records, THEOREM)
    for answers, noun, measure in (
        ([one for one in graphs if not one.is_generated], "enumerated graph", "n"),
        ([one for one in graphs if one.is_generated], "generated graph", "n"),
        (oracle_answers(records, CHAIN), "3DM instance", "q"),
        (oracle_answers(records, FROM_A_FORMULA), "formula", "clauses"),
    ):
        if answers:
            what = f"1 {noun}" if len(answers) == 1 else f"{len(answers)} {noun}s"
            said = Counter(one.answer for one in answers)
            reach = f"{measure} up to {max(one.size for one in answers)}"
            yield f"z3 decided {what} ({said['yes']} yes, {said['no']} no, {reach})"
