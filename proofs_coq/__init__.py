"""The paper's theorem in Coq, and the code that has Coq check it.

`PAPER` lists the files and their theorems. `check_proofs` compiles them and returns an `Audit`,
which `record` stores and `last_audit` finds again. docs/coq.md says what is proved.
"""

from proofs_coq.audit import Audit, check_proofs
from proofs_coq.development import PAPER, Development, Theorem
from proofs_coq.locations import proof_of, statement_of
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
    "proof_of",
    "record",
    "statement_of",
]
