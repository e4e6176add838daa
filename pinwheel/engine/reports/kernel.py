"""What the ledger may say of the Coq proofs: only what an audit of these very sources found."""

from collections.abc import Iterator, Sequence

from pinwheel.engine.claims.records import Record
from proofs_coq import PAPER, Audit, Theorem, absence, last_audit

CHECKED = "kernel-checked"
UNCHECKED = "Coq proof not checked here"
REJECTED = "Coq proof rejected"

# The claims by which a theorem about the Coq construction is one about the construction under test.
TIES = frozenset({"eq:block/as-in-coq", "app:source/as-in-coq"})


def _theorems(label: str) -> list[Theorem]:
    return [theorem for theorem in PAPER.theorems if label in theorem.labels]


def _status(theorem: Theorem, audit: Audit | None) -> str:
    if audit is None:
        return UNCHECKED
    return CHECKED if audit.accepts(theorem) else REJECTED


def _tied(records: Sequence[Record], tie: str = "") -> bool:
    ties = {tie} if tie else TIES
    own = [record for record in records if ties.intersection(record.labels)]
    compared = {label for r in own if r.exhaustive + r.sampled for label in r.labels}
    return compared >= ties and not any(record.failure for record in own)


def evidence(label: str) -> list[str]:
    """For the full ledger, which is about the paper's construction."""
    return [
        f"{_status(t, last_audit())} ({', '.join(filter(None, (t.name, t.caveat)))})"
        for t in _theorems(label)
    ]


def counts(label: str, records: Sequence[Record]) -> list[str]:
    """For the ledger of a run, which is about the construction that it tested."""
    theorems = [theorem for theorem in _theorems(label) if _tied(records, theorem.tie)]
    if not (theorems and (audit := last_audit())):
        return []
    return [_status(t, audit) + f" ({t.caveat})" * bool(t.caveat) for t in theorems]


def remarks(records: Sequence[Record]) -> Iterator[str]:
    """At most one line, for the end of a run."""
    if missing := absence():
        yield f"Skipped the Coq proofs, and the comparison with their construction: {missing}"
    elif not _tied(records):
        return
    elif (audit := last_audit()) is None:
        yield "The outputs agree with Coq's. To check the Coq proofs too: pinwheel prove --coq"
    else:
        accepted = sum(map(audit.accepts, PAPER.theorems))
        yield (
            f"The outputs agree with Coq's. {accepted} of {len(PAPER.theorems)} theorems were "
            f"{CHECKED} by the last `pinwheel prove --coq` on these sources."
        )
