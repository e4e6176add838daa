"""The *ledger*: the evidence for each claim, derived from the tags on properties and proofs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from textwrap import wrap

from pinwheel.engine.claims.records import Passed, Record
from pinwheel.engine.claims.registry import Property, all_properties
from pinwheel.engine.labels import CHAIN, CLAIMS, FROM_A_FORMULA, THEOREM, Claim
from pinwheel.engine.reports import kernel
from pinwheel.reductions import Construction
from proofs_coq import Audit, last_audit
from proofs_smt.lemmas import OBLIGATIONS, Obligation, state

WIDTH = 100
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
        """What the obligations show, with every fact that they take for granted."""
        words = "proved by z3" if self.is_whole_by_z3 else "core step proved by z3"
        assumed = sorted({name for one in self.obligations for name in _assumptions(one)})
        return f"{words} (given {' and '.join(assumed)})" if assumed else words

    def evidence(self) -> list[str]:
        """What a green run establishes."""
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
        """How many of its obligations were proved in this run."""
        return len({r.name for r in self.records_in(records) if r.is_proof and not r.failure})

    def counts(self, records: Sequence[Record], audit: Audit | None = None) -> list[str]:
        """What this run established. A case that several properties met is counted once."""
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
        """For a claim that builds or decodes schedules, how many of its graphs were not small."""
        samplers = [one for prop in self.properties for one in prop.domain.samplers.values()]
        least = max((sampler.notable_size for sampler in samplers), default=0)
        count = sum(one.origin == "generated" and one.size >= least for one in passed)
        return f" ({count:,} with n ≥ {least})" if least else ""


@cache
def _assumptions(obligation: Obligation) -> list[str]:
    """The facts that a proof takes for granted. Edited steps may keep it from being stated."""
    try:
        return list(state(obligation, Construction()).scope.assumptions)
    except Exception:
        return []


def distinct_cases(records: Iterable[Record]) -> list[Passed]:
    """The cases that passed. One that was both listed and generated counts as listed."""
    found: dict[str, Passed] = {}
    for record in records:
        for key, one in record.passed.items():
            if key not in found or found[key].origin == "generated":
                found[key] = one
    return list(found.values())


def ledger() -> list[Entry]:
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
    indent = " " * 39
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
    """How many quotas of shapes the samplers of this run had, and those that no batch met."""
    wanted: dict[str, set[str]] = defaultdict(set)
    unmet: dict[str, set[str]] = {}
    for record in records:
        if record.sampler:
            wanted[record.sampler].update(record.quotas)
            unmet[record.sampler] = unmet.get(record.sampler, set(record.unmet)) & set(record.unmet)
    named = [f"{name}: {quota}" for name in unmet for quota in sorted(unmet[name])]
    return sum(map(len, wanted.values())), named


def oracle_answers(records: Sequence[Record], label: str) -> list[tuple[str, int, bool]]:
    """For each distinct case of this claim: z3's answer, the size, and whether it was generated."""
    found: dict[str, tuple[str, int, bool]] = {}
    for record in records:
        for key, (answer, size, is_generated) in record.answers.items():
            if label in record.labels and (key not in found or not is_generated):
                found[key] = answer, size, is_generated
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
    for answers, what, letter in (
        ([one for one in graphs if not one[2]], "enumerated graphs", "n"),
        ([one for one in graphs if one[2]], "generated graphs", "n"),
        (oracle_answers(records, CHAIN), "3DM instances", "q"),
        (oracle_answers(records, FROM_A_FORMULA), "formula", "clauses"),
    ):
        if answers:
            said = Counter(answer for answer, _, _ in answers)
            reach = f"{letter} up to {max(size for _, size, _ in answers)}"
            yield f"z3 decided {len(answers)} {what} ({said['yes']} yes, {said['no']} no, {reach})"
