"""Tagging a function as the property of a claim, which also makes it a pytest test."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from inspect import Signature, signature

import properties
from proofs_smt.lemmas import Obligation
from properties.claims import CLAIMS, in_order
from properties.domains import Domain


class NotApplicable(Exception):
    """The claim says nothing about this case, so the case is not counted as evidence."""


class Undecided(Exception):
    """z3 could not tell. This fails the property, and is never taken for a no."""


class Refuted(AssertionError):
    """The case contradicts the theorem itself, and not just a step of its proof."""


@dataclass(frozen=True, eq=False)
class Property:
    """`function` asserts the claim for one case. With `z3`, it returns the answer that z3 gave."""

    label: str
    function: Callable[..., str | None]
    domain: Domain
    z3: bool

    @property
    def name(self) -> str:
        return self.function.__name__

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(signature(self.function).parameters)

    @property
    def concerns_construction(self) -> bool:
        return "construction" in self.parameters


@dataclass(frozen=True)
class Shard:
    """One test's part of a property: some examples of one family. The first is also exhaustive."""

    prop: Property
    family: str
    number: int
    examples: int
    exhaustive: bool

    @property
    def name(self) -> str:
        return self.prop.name

    @property
    def id(self) -> str:
        return f"{self.family or 'cases'}-{self.number}"


Job = Shard | Obligation
Test = Callable[[Callable[[Job], None], Job], None]

_PROPERTIES: dict[str, Property] = {}


def turn(job: Job) -> tuple[int, ...]:
    """The order of a run: round by round, and in a round each claim after those it rests on."""
    if isinstance(job, Shard):
        # Claims that no variant can break come last, so that a broken step is reported at once.
        return job.number, 0 if job.prop.concerns_construction else 2, in_order(job.prop.label)
    # A proof fails on parameters, so the properties go first: they fail on an instance.
    return 0, 1


def _test(check: Callable[[Job], None], job: Job) -> None:
    check(job)


def claim(
    label: str, domain: Domain, *, z3: bool = False
) -> Callable[[Callable[..., str | None]], Test]:
    """The function takes the domain's arguments by name, and `construction` if it needs it."""
    if label not in CLAIMS:
        raise KeyError(f"{label} is not a label in properties/claims.py")

    def register(function: Callable[..., str | None]) -> Test:
        prop = _PROPERTIES[function.__name__] = Property(label, function, domain, z3)
        test = wraps(function)(lambda check, job: _test(check, job))
        vars(test).update(__signature__=Signature.from_callable(_test), prop=prop)
        return test

    return register


def proofs() -> Test:
    """A test for each proof obligation."""
    return _test


def all_properties() -> list[Property]:
    """In the order of their claims."""
    for module in pkgutil.iter_modules(properties.__path__):
        if module.name.startswith("test_"):
            importlib.import_module(f"properties.{module.name}")
    return sorted(_PROPERTIES.values(), key=lambda prop: in_order(prop.label))
