"""Making a seed give the same cases in a checkout, in an installed package and on any worker."""

from collections.abc import Iterator
from contextlib import contextmanager
from unittest.mock import patch

from hypothesis.internal.conjecture import providers


@contextmanager
def draws_by_seed_alone() -> Iterator[None]:
    """Hypothesis now and then draws a constant from the source of a module that is imported and
    not installed. It has no setting against that, so this reaches into it, if it still can."""
    inside = vars(providers)
    if not {"_get_local_constants", "Constants", "CONSTANTS_CACHE"} <= inside.keys():
        yield
        return
    none, no_cache = inside["Constants"](), dict[object, object]()
    with patch.multiple(providers, _get_local_constants=lambda: none, CONSTANTS_CACHE=no_cache):
        yield
