"""Tagging a function as the property of a claim, which also makes it a pytest test."""

import pkgutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, wraps
from importlib import import_module
from inspect import Signature, signature
from pathlib import Path

from pinwheel.engine.claims import own_lemmas
from pinwheel.engine.claims.domains import Domain
from pinwheel.engine.labels import CLAIMS, RESULTS, in_order
from pinwheel.import_paths import OUR_FOLDERS
from proofs_smt.lemmas import Obligation

import_module("pinwheel.properties.claims")


class NotApplicable(Exception):
    """The claim says nothing about this case, so the case is not counted as evidence."""


class Undecided(Exception):
    """z3 could not tell. This fails the property, and is never taken for a no."""


class Verified(str):
    """An answer that z3 gave and plain code has confirmed."""


class Refuted(AssertionError):
    """The case contradicts the theorem itself, and not just a step of its proof."""

    def __init__(self, *message: object, also: Sequence[str] = ()) -> None:
        super().__init__(*message)
        self.also = also  # the labels of other claims that the case contradicts


@dataclass(frozen=True, eq=False)
class Property:
    """`function` asserts the claim for one case. With `z3`, it returns the answer that z3 gave."""

    label: str
    function: Callable[..., str | None]
    domain: Domain
    z3: bool
    file: str = ""  # of a user's property; ours have none
    argument: bool = False  # it follows the paper's proof of a result, which may hold by another

    @property
    def name(self) -> str:
        return self.function.__name__

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(signature(self.function).parameters)

    @property
    def concerns_construction(self) -> bool:
        return "construction" in self.parameters

    def __reduce__(self) -> tuple[Callable[..., "Property"], tuple[object, ...]]:
        """A worker finds ours by name. Of a user's, it needs only the function."""
        if not self.file:
            return named, (self.name,)
        return Property, (self.label, self.function, Domain({}), self.z3, self.file, self.argument)


@dataclass(frozen=True)
class Shard:
    """One test's part of a property: some examples of one family. The first is also exhaustive."""

    prop: Property
    family: str
    number: int
    examples: int
    exhaustive: bool
    at_size: bool = False  # it tries the large case, and generates nothing

    @property
    def name(self) -> str:
        return self.prop.name

    @property
    def id(self) -> str:
        return "at-size" if self.at_size else f"{self.family or 'cases'}-{self.number}"


Job = Shard | Obligation
Test = Callable[[Callable[[Job], None], Job], None]

_PROPERTIES: dict[tuple[str, str], Property] = {}


def turn(job: Job) -> tuple[int, ...]:
    """The order of a run: round by round, and in a round each claim after those it rests on."""
    if isinstance(job, Shard):
        # Claims that no variant can break come last, so that a broken step is reported at once.
        # Large cases take longer, so they follow the small ones that lead up to the same result.
        place = in_order(job.prop.label)
        stage = sum(in_order(result) < place for result in RESULTS)
        return job.number, 0 if job.prop.concerns_construction else 2, stage, job.at_size, place
    # A proof fails on parameters, so the properties go first: they fail on an instance.
    return 0, 1


def _test(check: Callable[[Job], None], job: Job) -> None:
    check(job)


def claim(
    label: str,
    domain: Domain | None = None,
    *,
    z3: bool = False,
    argument: bool = False,
    statement: str = "",
    rests_on: Sequence[str] = (),
) -> Callable[[Callable[..., str | None]], Test]:
    """The function takes the domain's arguments by name, and `construction` if it needs it.

    In a user's file a new label states a lemma of their own, in the words of `statement` or of the
    function's docstring. Without a `domain`, that of a `@given` below is taken, or else all graphs
    for an argument `graph` and all 3DM instances for `source`.
    """
    if not isinstance(label, str):
        raise TypeError('claim needs a label, as in @claim("my-lemma")')
    module = sys._getframe(1).f_globals
    file = own_lemmas.users_file(module)
    if label not in CLAIMS and not file:
        raise KeyError(f"{label} is not a label in properties/claims.py")

    def register(given: Callable[..., str | None]) -> Test:
        function, ranges_over = own_lemmas.with_domain(given, domain)
        if file:
            own_lemmas.enter(label, Path(file).name, function, statement, rests_on)
            own_lemmas.ask_for_plugin(module)
        prop = Property(label, function, ranges_over, z3, file, argument)
        _PROPERTIES[file, prop.name] = prop
        test = wraps(function)(lambda check, job: _test(check, job))
        vars(test).update(__signature__=Signature.from_callable(_test), __test__=True, prop=prop)
        return test

    return register


def proofs() -> Test:
    """A test for each proof obligation."""
    return _test


@cache
def _load_ours() -> None:
    for module in pkgutil.iter_modules(import_module("pinwheel.properties").__path__):
        # pytest has its own name for those that it has collected.
        collected = getattr(sys.modules.get(f"properties.{module.name}"), "__file__", "")
        if module.name.startswith("test_") and not collected.startswith(OUR_FOLDERS):
            import_module(f"pinwheel.properties.{module.name}")


def all_properties() -> list[Property]:
    """In the order of their claims."""
    _load_ours()
    return sorted(_PROPERTIES.values(), key=lambda prop: in_order(prop.label))


def named(name: str) -> Property:
    """One of ours, or KeyError."""
    _load_ours()
    return _PROPERTIES["", name]
