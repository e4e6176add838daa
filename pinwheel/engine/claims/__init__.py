"""The machinery that runs properties. A property needs only the names exported here."""

from pinwheel.engine.claims.registry import (
    NotApplicable,
    Refuted,
    Undecided,
    Verified,
    claim,
    proofs,
)

__all__ = ["NotApplicable", "Refuted", "Undecided", "Verified", "claim", "proofs"]
