"""What the ledger says of the Coq proofs, which Coq's *kernel* checks.

The ledger goes by the *audit*: the saved outcome of `pinwheel prove --coq` for these very sources.
Without an audit, a proof is reported as not checked.

A theorem in Coq is about Coq's own copy of the construction. A *tie* is a claim that compares that
copy with the Python code. A run counts a theorem only if its ties held in that run.
"""

from collections.abc import Sequence

from pinwheel.engine.claims.records import Record
from proofs_coq import PAPER, Audit, Theorem, last_audit

CHECKED = "kernel-checked"
UNCHECKED = "Coq proof not checked here"
REJECTED = "Coq proof rejected"

TIES = frozenset({"eq:block/as-in-coq", "app:source/as-in-coq", "sat/as-in-coq"})


def theorems_for(label: str) -> list[Theorem]:
    return [theorem for theorem in PAPER.theorems if label in theorem.labels]


def status(theorem: Theorem, audit: Audit | None) -> str:
    if audit is None:
        return UNCHECKED
    return CHECKED if audit.accepts(theorem) else REJECTED


def is_tied(records: Sequence[Record], tie: str = "") -> bool:
    """Whether this tie, or by default all those of the construction, were checked and held."""
    ties = {tie} if tie else TIES
    own = [record for record in records if ties.intersection(record.labels)]
    compared = {label for record in own if record.passed for label in record.labels}
    return compared >= ties and not any(record.failure for record in own)


def evidence(label: str) -> list[str]:
    """Describe each Coq theorem of this claim and its status, for `pinwheel claims`."""
    audit, entries = last_audit(), []
    for theorem in theorems_for(label):
        details = f"{theorem.name}, {theorem.caveat}" if theorem.caveat else theorem.name
        entries.append(f"{status(theorem, audit)} ({details})")
    return entries


def counts(label: str, records: Sequence[Record], audit: Audit | None) -> list[str]:
    """Return the phrase on Coq for this claim's row after a run, as a list of one phrase or none.

    There is none without an audit, or if the run did not tie the theorems to the code under test.
    """
    theorems = [theorem for theorem in theorems_for(label) if is_tied(records, theorem.tie)]
    if not (audit and theorems):
        return []
    word = CHECKED if all(map(audit.accepts, theorems)) else REJECTED
    caveats = "; ".join(dict.fromkeys(theorem.caveat for theorem in theorems if theorem.caveat))
    return [f"{word} ({caveats})" if caveats else word]
