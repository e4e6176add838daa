"""The machinery that runs properties. A property needs only the names exported here."""

from properties.harness.registry import NotApplicable, Refuted, Undecided, claim, proofs

__all__ = ["NotApplicable", "Refuted", "Undecided", "claim", "proofs"]
