"""The problems and reductions of "Dense Pinwheel Packing Is Strongly NP-Complete", and their tests.

Each name is loaded when it is first used, so that a program pays only for what it needs. Type
checkers read `__init__.pyi`.
"""

from importlib import import_module

from pinwheel import import_paths

__version__ = "0.1.0"

_HOMES = {
    "pinwheel.engine.challenge": ("challenge",),
    "pinwheel.engine.claims": ("NotApplicable", "claim"),
    "pinwheel.problems": ("Formula", "Graph", "Instance", "Invalid", "ThreeDM", "TooLarge"),
    "pinwheel.reductions": ("Construction", "Problem", "Reduction", "primes_above"),
    "proofs_smt.oracle": ("Feasible", "Infeasible", "Unknown", "decide"),
}
__all__ = ["strategies", *(name for names in _HOMES.values() for name in names)]

import_paths.install()


def __getattr__(name: str) -> object:
    if name == "strategies":
        return import_module("pinwheel.strategies")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'pinwheel' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
