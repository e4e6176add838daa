"""The machinery that runs properties. A property needs only the names exported here."""

import sys

from properties.harness.old_paths import OldPaths
from pinwheel.engine.claims.registry import NotApplicable, Refuted, Undecided, Verified, claim, proofs

__all__ = ["NotApplicable", "Refuted", "Undecided", "Verified", "claim", "proofs"]

sys.meta_path.append(OldPaths())
