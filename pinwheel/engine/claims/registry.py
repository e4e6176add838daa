"""Tagging a function as the property of a claim, which also makes it a pytest test.

A *claim* is one statement of the proof, and a *property* is a function that tests it on one case. A
property's *domain* is all the cases that it is tried on, and a *family* is one source of generated
cases in it. A *job* is what one pytest item runs: a *shard*, which is a part of a property's cases,
or an *obligation*, which z3 proves. A *result* is a claim that any right reduction must meet, as
opposed to a step of the paper's proof. A property is *ours* if it is in `properties/`, and
otherwise a user's.
"""

import pkgutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, wraps
from importlib import import_module
from inspect import Signature, getsourcefile, getsourcelines, signature, unwrap
from pathlib import Path
from typing import Any, NamedTuple

from pinwheel.engine.claims import own_lemmas
from pinwheel.engine.claims.domains import Domain
from pinwheel.engine.labels import CLAIMS, RESULTS, in_order
from pinwheel.import_paths import OUR_FOLDERS
from proofs_smt.lemmas import Obligation

# Importing this module enters the paper's claims in `CLAIMS`.
import_module("pinwheel.properties.claims")


class NotApplicable(Exception):
    """Raise this for an instance that a lemma or a reduction is not meant for.

    The instance is then passed over, and is not counted as evidence. A lemma that passes over every
    instance fails, since it has checked nothing.

    Example:
        >>> from pinwheel import NotApplicable, claim
        >>> @claim("lem:no-spare-triangle")
        ... def test_few_triangles_are_disjoint(graph):
        ...     if len(graph.triangles) > graph.n:
        ...         raise NotApplicable("there are more than n triangles")
        ...     assert all(len(through) == 1 for through in graph.triangles_at.values())
    """


class Undecided(Exception):
    """Raise this when z3 could not tell. It fails the property, and is never taken for a no."""


class Verified(str):
    """An answer that z3 gave and plain code has confirmed."""


class Refuted(AssertionError):
    """Raise this when a case contradicts the theorem itself, and not just a step of its proof."""

    def __init__(self, *message: object, also: Sequence[str] = ()) -> None:
        super().__init__(*message)
        self.also = also  # the labels of other claims that the case contradicts


class Excerpt(NamedTuple):
    """A piece of source code, and where it starts."""

    name: str
    file: str
    line: int
    text: str

    @classmethod
    def of(cls, function: Callable[..., Any], name: str = "") -> "Excerpt":
        """The source of a function. One that was typed at a prompt has no text."""
        written, name = unwrap(function), name or function.__name__
        try:
            lines, line = getsourcelines(written)
            return cls(name, getsourcefile(written) or "", line, "".join(lines))
        except (OSError, TypeError):
            return cls(name, "", 0, "")


@dataclass(frozen=True, eq=False)
class Property:
    """A function that asserts a claim for one case, and the domain that it is tried on."""

    label: str
    function: Callable[..., str | None]
    domain: Domain
    z3: bool  # it asks z3, and returns the answer that z3 gave
    file: str = ""  # of a user's property; ours have none
    # Whether it tests the paper's argument for a result, and not the result itself. A variant can
    # break that argument while the result still holds, for some other reason.
    argument: bool = False

    @property
    def name(self) -> str:
        return self.function.__name__

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(signature(self.function).parameters)

    @property
    def concerns_construction(self) -> bool:
        return "construction" in self.parameters

    @property
    def source(self) -> Excerpt:
        return Excerpt.of(self.function)

    def __reduce__(self) -> tuple[Callable[..., "Property"], tuple[object, ...]]:
        """Pickle one of ours as its name, and a user's without its domain.

        A worker finds ours by importing `properties/`. Where it needs the domain of a user's,
        `running.run` sends that separately.
        """
        if not self.file:
            return named, (self.name,)
        return Property, (self.label, self.function, Domain({}), self.z3, self.file, self.argument)


@dataclass(frozen=True)
class Shard:
    """The part of a property's cases that one pytest item tries."""

    prop: Property
    family: str
    number: int  # of the round. A larger profile has more rounds, each with new cases.
    examples: int  # to draw from the family's strategy
    exhaustive: bool  # it also tries the enumerated and the fixed cases
    at_size: bool = False  # it tries the large case, and generates nothing
    batch_share: float = 1  # of a batch from the family's sampler

    @property
    def name(self) -> str:
        return self.prop.name

    @property
    def id(self) -> str:
        return "at-size" if self.at_size else f"{self.family or 'cases'}-{self.number}"


Job = Shard | Obligation
Test = Callable[[Callable[[Job], None], Job], None]

# The key is the user's file, which is "" for ours, and the name of the function.
_PROPERTIES: dict[tuple[str, str], Property] = {}


def turn(job: Job) -> tuple[int, ...]:
    """A key for sorting jobs, so that the earliest broken step of a proof is the first to fail.

    A run goes round by round. In a round, each claim comes after those that it rests on.
    """
    if isinstance(job, Obligation):
        # After the properties of the construction, whose failure would show an instance.
        # That is round 0, between the groups 0 and 2 below.
        return 0, 1
    # Claims that no variant can break come last.
    group = 0 if job.prop.concerns_construction else 2
    # Large cases take longer, so they follow all the small ones that lead up to the same result.
    place = in_order(job.prop.label)
    results_before = sum(in_order(result) < place for result in RESULTS)
    return job.number, group, results_before, job.at_size, place


def _test(check: Callable[[Job], None], job: Job) -> None:
    """What pytest runs. The plugin supplies both arguments."""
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
    """Turn a function into a lemma, which pytest tries on many cases.

    The function asserts its claim for one case. A parameter called `graph` ranges over graphs,
    `source` over 3DM instances, and `formula` over formulas. For other values, put Hypothesis's
    `@given` below `@claim`. A parameter called `construction` gets the construction under test.
    A failing case is shrunk, reported and saved, as for the paper's own lemmas.

    Args:
        label: The name of the claim. A new name states a lemma of your own. One that
            `pinwheel claims` lists adds a check to that claim.
        domain: What the function is tried on, if not what the names of its parameters say. It comes
            from `pinwheel.properties.domains`.
        z3: Whether the function asks z3, and returns its answer as "yes" or "no".
        argument: Whether it checks the paper's argument for a result, and not the result itself.
        statement: The claim in words. By default it is the function's docstring.
        rests_on: The labels of the claims that its proof uses.

    Returns:
        A decorator, whose result is a test for pytest to collect.

    Raises:
        TypeError: If the function could pass without being checked, as a generator would.
        KeyError: If `rests_on` has a label that no claim has.

    Example:
        >>> from pinwheel import claim
        >>> @claim("lem:odd")
        ... def test_odd(construction, graph):
        ...     "Every marker product is odd."
        ...     assert all(m % 2 for m in construction.marker_products(graph).values())
    """
    if not isinstance(label, str):
        raise TypeError('claim needs a label, as in @claim("my-lemma")')
    # These are the globals of the module in which `@claim` is written.
    module = sys._getframe(1).f_globals
    file = own_lemmas.users_file(module)
    if label not in CLAIMS and not file:
        raise KeyError(f"{label} is not a label in properties/claims.py")

    def register(decorated: Callable[..., str | None]) -> Test:
        function, ranges_over = own_lemmas.with_domain(decorated, domain)
        if file:
            own_lemmas.enter(label, Path(file).name, function, statement, rests_on)
            own_lemmas.ask_for_plugin(module)
        prop = Property(label, function, ranges_over, z3, file, argument)
        _PROPERTIES[file, prop.name] = prop

        # The function's attributes are not copied: Hypothesis's plugin would act on its own ones.
        @wraps(function, updated=())
        def test(check: Callable[[Job], None], job: Job) -> None:
            _test(check, job)

        # pytest reads the signature to choose fixtures, so it must see `check` and `job`, and not
        # the parameters of the wrapped function.
        vars(test).update(
            __signature__=Signature.from_callable(_test),
            __test__=True,  # collected even if its name does not start with test_
            prop=prop,
            pytestmark=list(getattr(decorated, "pytestmark", [])),
        )
        return test

    return register


def proofs() -> Test:
    """Return a test that pytest runs once for each of z3's proof obligations."""
    return _test


@cache
def _load_ours() -> None:
    """Import the test files of `properties/`, which registers their properties."""
    for module in pkgutil.iter_modules(import_module("pinwheel.properties").__path__):
        # pytest imports a file that it collects as `properties.test_x`. Importing it again under
        # our name would run it twice, so it is skipped. But a user may have a `properties` of their
        # own, so the module counts as that file only if it lies in one of our folders.
        collected = getattr(sys.modules.get(f"properties.{module.name}"), "__file__", "")
        if module.name.startswith("test_") and not collected.startswith(OUR_FOLDERS):
            import_module(f"pinwheel.properties.{module.name}")


def all_properties() -> list[Property]:
    """Ours and any that a user's file has registered, in the order of their claims."""
    _load_ours()
    return sorted(_PROPERTIES.values(), key=lambda prop: in_order(prop.label))


def named(name: str) -> Property:
    """Find one of our properties by the name of its function, or raise KeyError."""
    _load_ours()
    return _PROPERTIES["", name]
