"""How a variant enters the catalogue."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from inspect import getdoc

from pinwheel import exact
from pinwheel.reductions import Construction


@dataclass(frozen=True)
class Mutant:
    """`unsound` ones keep density one and completeness, yet schedule some no-instance. `rare`
    names the structure that an instance needs for the fault to show. Those `at_size` show only
    on the large cases."""

    name: str
    description: str
    construction: type[Construction]
    harmless: bool
    unsound: bool
    rare: str
    at_size: bool = False


MUTANTS: dict[str, Mutant] = {}


class Catalogued(Construction):
    """Each subclass is listed, under its name in lower case with dashes. One with a method `solver`
    is a fault of the harness itself: that stands in for `exact_covers` while a property runs."""

    def __init_subclass__(
        cls, harmless: bool = False, unsound: bool = False, rare: str = "", at_size: bool = False
    ) -> None:
        name = re.sub(r"(?<!^)(?=[A-Z])", "-", cls.__name__).lower()
        description = " ".join((getdoc(cls) or "").split())
        MUTANTS[name] = Mutant(name, description, cls, harmless, unsound, rare, at_size)


def catalogue() -> dict[str, Mutant]:
    """With the faults that `properties/mutants/` lists."""
    import_module("pinwheel.properties.mutants")
    return MUTANTS


def faulty_solver(construction: Construction) -> object:
    return getattr(construction, "solver", None) if isinstance(construction, Catalogued) else None


@contextmanager
def with_solver_of(construction: Construction) -> Iterator[None]:
    original = exact.exact_covers
    try:
        vars(exact).update(exact_covers=faulty_solver(construction) or original)
        yield
    finally:
        exact.exact_covers = original
