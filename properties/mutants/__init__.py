"""Faults that an author or implementer could make, and a few harmless variants.

Each is a subclass of `Construction`, exactly as a user's variant is.
"""

from pinwheel.engine.mutants import MUTANTS, Mutant

from . import at_size, decoding, gadgets, harmless, instance, names, phases, rings, solvers

__all__ = [
    "MUTANTS",
    "Mutant",
    "at_size",
    "decoding",
    "gadgets",
    "harmless",
    "instance",
    "names",
    "phases",
    "rings",
    "solvers",
]
