"""The catalogue of *mutants*: variants with known faults, which the properties must catch.

A *variant* is the paper's construction with some of its methods changed.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from inspect import getdoc
from pathlib import Path

import pinwheel
from pinwheel import exact
from pinwheel.reductions import Construction

# Written by benchmarks/caught.py.
CAUGHT = Path(pinwheel.__file__).parent.parent / "properties" / "mutants" / "caught.json"


@dataclass(frozen=True)
class Mutant:
    """An entry of the catalogue: a variant with a known fault, or a harmless one."""

    name: str
    description: str
    construction: type[Construction]
    harmless: bool  # it makes a choice that the paper leaves free, so no claim may fail on it
    unsound: bool  # it keeps density one and completeness, and yet schedules some no-instance
    rare: str  # what an instance must have for the fault to show, if most do not
    at_size: bool = False  # only the large cases show it


MUTANTS: dict[str, Mutant] = {}


class Catalogued(Construction):
    """The base of the mutants. A subclass such as `OddMarkers` is listed as "odd-markers".

    A subclass with a method `solver` is a fault of the harness itself. That method stands in for
    `exact_covers` while a property runs.
    """

    def __init_subclass__(
        cls, harmless: bool = False, unsound: bool = False, rare: str = "", at_size: bool = False
    ) -> None:
        """Enter the subclass in `MUTANTS`. The class `Mutant` explains the keywords."""
        name = re.sub(r"(?<!^)(?=[A-Z])", "-", cls.__name__).lower()
        description = " ".join((getdoc(cls) or "").split())
        MUTANTS[name] = Mutant(name, description, cls, harmless, unsound, rare, at_size)


def catalogue() -> dict[str, Mutant]:
    """Import `properties/mutants/`, and return all the mutants by name."""
    import_module("pinwheel.properties.mutants")
    return MUTANTS


@cache
def claims_that_catch() -> dict[str, list[str]]:
    """For each fault, the labels of the claims that failed on it when that was last measured."""
    table: dict[str, list[str]] = json.loads(CAUGHT.read_text("utf-8"))
    return table


def faulty_solver(construction: Construction) -> object:
    """The method that a mutant puts in place of the exact solver, or None."""
    return getattr(construction, "solver", None) if isinstance(construction, Catalogued) else None


@contextmanager
def with_solver_of(construction: Construction) -> Iterator[None]:
    """Within the block, let a mutant's faulty solver replace the true one."""
    original = exact.exact_covers
    try:
        vars(exact).update(exact_covers=faulty_solver(construction) or original)
        yield
    finally:
        exact.exact_covers = original
