"""Faults that an author or implementer could make, and a few harmless variants.

Each is a subclass of `Construction`, exactly as a user's variant is.
"""

from properties.mutants import at_size, decoding, gadgets, harmless, instance, phases
from pinwheel.engine.mutants import MUTANTS, Mutant

__all__ = ["MUTANTS", "Mutant", "at_size", "decoding", "gadgets", "harmless", "instance", "phases"]
