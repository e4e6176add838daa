"""The one place where Hypothesis is run, and all that is assumed of its private names."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from importlib import import_module
from typing import Any, TypeVar
from unittest.mock import patch

import hypothesis
from hypothesis import HealthCheck, Phase
from hypothesis import strategies as st

Value = TypeVar("Value")

# Set in full, since under CI=true a profile would inherit Hypothesis's own `ci` settings.
SETTINGS: dict[str, Any] = {
    "deadline": None,
    "derandomize": False,
    "database": None,
    "print_blob": False,
    "report_multiple_bugs": False,
    "phases": [Phase.explicit, Phase.generate, Phase.target, Phase.shrink],
    "suppress_health_check": [HealthCheck.too_slow],
}
# Further settings for `explore`, which turn off all of Hypothesis's health checks.
UNCHECKED: dict[str, Any] = {"suppress_health_check": list(HealthCheck)}


class Enough(BaseException):
    """Raise this to end a search. It is no Exception, so that Hypothesis lets it through."""


class _Fails(Exception):
    """Tells Hypothesis that a value fails, so that it starts to shrink."""


def explore(
    strategy: st.SearchStrategy[Value],
    fails: Callable[[Value], object],
    seed: str | int,
    examples: int,
    name: str = "search",
    **settings: Any,
) -> None:
    """Draw up to `examples` values until one `fails`, and then try ever simpler ones.

    Nothing is returned, so `fails` must keep what its caller needs. It may raise `Enough` to stop.
    Hypothesis's observability log files the values under `name`.
    """

    def search(value: Value) -> None:
        if fails(value):
            raise _Fails

    search.__name__ = search.__qualname__ = name
    test = hypothesis.given(strategy)(search)
    test = hypothesis.settings(max_examples=examples, **SETTINGS | settings)(test)
    with suppress(_Fails, Enough), _draws_by_seed_alone():
        hypothesis.seed(seed)(test)()


def handing_out(values: Sequence[Value]) -> st.SearchStrategy[Value]:
    """A strategy that gives these values in order, so that Hypothesis can watch them being tried.

    Hypothesis draws a ticket, and each new ticket gets the next value. If it draws a ticket again,
    as it does to confirm a failure, it gets the same value again.
    """
    positions: dict[bytes, int] = {}

    @st.composite
    def next_value(draw: st.DrawFn) -> Value:
        ticket = draw(st.binary(min_size=8, max_size=8))
        return values[positions.setdefault(ticket, len(positions)) % len(values)]

    return next_value()


def as_an_example(work: Callable[[], Value]) -> Value:
    """Call `work` inside a Hypothesis test, the only place where it may use `assume` or `note`."""
    if hypothesis.currently_in_test_context():
        return work()
    results: list[Value] = []
    with statistics(""):  # this is no search, so it stays out of the statistics
        # `append` returns None, so Hypothesis sees its one example pass.
        explore(st.none(), lambda _: results.append(work()), 0, 1, **UNCHECKED)
    return results[0]


def is_observed() -> bool:
    """Whether Hypothesis has been asked to log every case that it runs."""
    if found := _private("internal.observability", "observability_enabled"):
        return bool(found[1]())
    found = _private("internal.observability", "TESTCASE_CALLBACKS")  # in older releases
    return bool(found and found[1])


def _private(module: str, *names: str) -> list[Any]:
    """Return a private module of Hypothesis and these names from it.

    Under a release that has moved any of them the list is empty, and the caller does without.
    """
    with suppress(ImportError, AttributeError):
        found = import_module(f"hypothesis.{module}")
        return [found, *(getattr(found, name) for name in names)]
    return []


def _draws_by_seed_alone() -> AbstractContextManager[object]:
    """Keep Hypothesis from drawing constants that it finds in the source of local modules.

    It has no setting against that, and a seed would give other values in another folder.
    """
    names = "Constants", "_get_local_constants", "CONSTANTS_CACHE"
    if not (found := _private("internal.conjecture.providers", *names)):
        return nullcontext()
    providers, constants = found[:2]
    # An empty set of constants, and a fresh cache in place of one that may hold some already.
    none, no_cache = constants(), dict[object, object]()
    return patch.multiple(providers, _get_local_constants=lambda: none, CONSTANTS_CACHE=no_cache)


@contextmanager
def statistics(name: str) -> Iterator[list[str]]:
    """Collect Hypothesis's statistics for each search in the block, as texts headed by `name`.

    The list stays empty under a release of Hypothesis that has moved its collector. An inner block
    keeps its searches out of an outer one.
    """
    accounts: list[str] = []
    if not (found := _private("statistics", "collector", "describe_statistics")):
        yield accounts
        return
    _, collector, describe = found
    with collector.with_value(lambda stats: accounts.append(describe(stats | {"nodeid": name}))):
        yield accounts
