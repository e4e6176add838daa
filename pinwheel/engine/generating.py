"""The one place where Hypothesis is run, and all that is assumed of its private names."""

from collections.abc import Callable, Iterator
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
    "phases": [Phase.generate, Phase.target, Phase.shrink],
    "suppress_health_check": [HealthCheck.too_slow],
}
UNCHECKED = {"suppress_health_check": list(HealthCheck)}


class Enough(BaseException):
    """Ends a search. It is no Exception, so it passes through Hypothesis."""


class _Fails(Exception):
    pass


def explore(
    strategy: st.SearchStrategy[Value],
    fails: Callable[[Value], object],
    seed: str | int,
    examples: int,
    **settings: Any,
) -> None:
    """Draws values until one `fails`, and then simpler ones. The caller keeps what it needs."""

    @hypothesis.seed(seed)
    @hypothesis.settings(max_examples=examples, **SETTINGS | settings)
    @hypothesis.given(strategy)
    def search(value: Value) -> None:
        if fails(value):
            raise _Fails

    with suppress(_Fails, Enough), _draws_by_seed_alone():
        search()


def as_an_example(work: Callable[[], Value]) -> Value:
    """`work()` inside a Hypothesis test, the only place where `assume` and `note` may be called."""
    if hypothesis.currently_in_test_context():
        return work()
    results: list[Value] = []
    explore(st.none(), lambda _: results.append(work()), 0, 1, **UNCHECKED)
    return results[0]


def _private(module: str, *names: str) -> list[Any]:
    """Empty under a release that has moved any of them. The run then goes on without."""
    with suppress(ImportError, AttributeError):
        found = import_module(f"hypothesis.{module}")
        return [found, *(getattr(found, name) for name in names)]
    return []


def _draws_by_seed_alone() -> AbstractContextManager[object]:
    """Hypothesis now and then draws a constant from the source of a module that is imported and
    not installed, and has no setting against that. A seed would then differ from place to place."""
    names = "Constants", "_get_local_constants", "CONSTANTS_CACHE"
    if not (found := _private("internal.conjecture.providers", *names)):
        return nullcontext()
    none, no_cache = found[1](), dict[object, object]()
    return patch.multiple(found[0], _get_local_constants=lambda: none, CONSTANTS_CACHE=no_cache)


@contextmanager
def statistics(name: str) -> Iterator[list[str]]:
    """Collects Hypothesis's own account of each search in the block."""
    accounts: list[str] = []
    if not (found := _private("statistics", "collector", "describe_statistics")):
        yield accounts
        return
    _, collector, describe = found
    with collector.with_value(lambda stats: accounts.append(describe(stats | {"nodeid": name}))):
        yield accounts
