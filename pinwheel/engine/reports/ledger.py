"""The evidence for each claim, derived from the tags on properties and proofs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pinwheel.engine.claims.records import Record
from pinwheel.engine.claims.registry import Property, all_properties
from pinwheel.engine.labels import CLAIMS, Claim
from pinwheel.engine.reports import kernel
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation, state


@dataclass(frozen=True)
class Entry:
    claim: Claim
    properties: tuple[Property, ...]
    obligations: tuple[Obligation, ...]

    def _proved(self) -> str:
        whole = any(obligation.whole for obligation in self.obligations)
        return "proved" if whole else "core step proved"

    def evidence(self) -> list[str]:
        """What a green run establishes."""
        found = kernel.evidence(self.claim.label)
        if self.obligations:
            scopes = (state(obligation, Construction()).scope for obligation in self.obligations)
            assumed = sorted({name for scope in scopes for name in scope.assumptions})
            given = f" (given {' and '.join(assumed)})" if assumed else ""
            found.append(f"{self._proved()} for all parameters{given}")
        extents = dict.fromkeys(p.domain.extent for p in self.properties if p.domain.extent)
        found += [f"exhaustive up to {extent}" for extent in extents]
        found += ["sampled"] if any(p.domain.families for p in self.properties) else []
        found += ["at size"] if any(p.domain.scale for p in self.properties) else []
        found += (
            ["cross-checked by z3, each no verified"] if any(p.z3 for p in self.properties) else []
        )
        return found + self._cited()

    def _cited(self) -> list[str]:
        return [f"literature: {self.claim.literature}"] if self.claim.literature else []

    def counts(self, records: Sequence[Record]) -> list[str]:
        """What this run established."""
        own = [r for r in records if self.claim.label in r.labels and not r.failure]
        proved = {record.name for record in own if record.is_proof}
        found = kernel.counts(self.claim.label, records)
        if proved:
            some = len(proved) < len(self.obligations)
            found.append(
                f"{len(proved)} of {len(self.obligations)} proofs" if some else self._proved()
            )
        for word, count in (
            ("exhaustive", sum(record.exhaustive for record in own)),
            ("sampled", sum(record.sampled for record in own)),
            ("large", sum(record.large for record in own)),
            ("too large", sum(bool(record.left_out) for record in own)),
            ("by z3", sum(len(record.answers) for record in own)),
        ):
            found += [f"{count} {word}"] if count else []
        if noes := sum(answer == "no" for r in own for answer, _, _ in r.answers.values()):
            found.append(f"{sum(record.certified for record in own)} of {noes} no's verified")
        if own and not found:
            return ["no case applied"]
        return found or ([] if self.properties else self._cited())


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


def compact(records: Sequence[Record]) -> Iterable[str]:
    entries = ledger()
    if records and all(record.file for record in records):
        entries = [e for e in entries if any(e.claim.label in r.labels for r in records)]
    rows = [(entry.claim, entry.counts(records)) for entry in entries]
    for claim, counts in rows:
        if counts:
            yield f"{claim.place:<16} {claim.title:<23} {', '.join(counts)}"
    if missing := sum(not counts for _, counts in rows):
        yield f"{missing} of {len(rows)} claims were not checked in this run"
