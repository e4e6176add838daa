"""The theorem under a proof checker, and the ways to run that checker."""

from proofs_coq.audit import Audit, check_proofs
from proofs_coq.development import PAPER, Development, Theorem
from proofs_coq.programs import CoqFailed, NoCoq
from proofs_coq.records import last_audit, record
from proofs_coq.releases import absence

__all__ = [
    "PAPER",
    "Audit",
    "CoqFailed",
    "Development",
    "NoCoq",
    "Theorem",
    "absence",
    "check_proofs",
    "last_audit",
    "record",
]
