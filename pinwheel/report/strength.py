"""How strong the evidence for each claim is, as the marks of the proof map show it."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from pinwheel.engine.claims.records import Record
from pinwheel.engine.labels import foundations
from pinwheel.engine.reports import kernel
from pinwheel.engine.reports.ledger import Entry
from proofs_coq import Audit


class Strength(IntEnum):
    """The kinds of evidence, the weakest first."""

    FAILS = 0
    UNSETTLED = 1
    NONE = 2
    CITED = 3
    TESTED = 4
    Z3 = 5
    COQ = 6


IN_WORDS = {
    Strength.COQ: "proved in Coq",
    Strength.Z3: "proved by z3",
    Strength.TESTED: "tested",
    Strength.CITED: "cited, and trusted",
    Strength.NONE: "not checked",
    Strength.UNSETTLED: "not settled",
    Strength.FAILS: "fails",
}


class Mark(NamedTuple):
    strength: Strength
    weaker: tuple[str, ...] = ()  # the labels of the claims beneath it that have weaker evidence


def marks(
    entries: Sequence[Entry], records: Sequence[Record] | None, audit: Audit | None
) -> dict[str, Mark]:
    """The mark of each claim after a run. With no records, it is what a green run would give."""
    strength = {
        entry.claim.label: _in_a_green_run(entry, audit)
        if records is None
        else _in_this_run(entry, records, audit)
        for entry in entries
    }
    found = {}
    for label, own in strength.items():
        beneath = (other for other in strength if other in foundations(label))
        found[label] = Mark(own, tuple(other for other in beneath if strength[other] < own))
    return found


def _in_a_green_run(entry: Entry, audit: Audit | None) -> Strength:
    theorems = kernel.theorems_for(entry.claim.label)
    if audit and theorems and all(map(audit.accepts, theorems)):
        return Strength.COQ
    if entry.is_whole_by_z3:
        return Strength.Z3
    if entry.properties:
        return Strength.TESTED
    return Strength.CITED if entry.claim.literature else Strength.NONE


def _in_this_run(entry: Entry, records: Sequence[Record], audit: Audit | None) -> Strength:
    own = entry.records_in(records)
    if failures := [record.failure for record in own if record.failure]:
        is_false = any(failure.is_counterexample for failure in failures)
        return Strength.FAILS if is_false else Strength.UNSETTLED
    by_coq = kernel.counts(entry.claim.label, records, audit)
    if by_coq and by_coq[0].startswith(kernel.CHECKED):
        return Strength.COQ
    if entry.is_whole_by_z3 and entry.proofs_in(records) == len(entry.obligations):
        return Strength.Z3
    if any(record.passed or record.large for record in own):
        return Strength.TESTED
    return Strength.CITED if entry.claim.literature else Strength.NONE
