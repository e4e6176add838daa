"""A helper for strategies that draw a *plan*, which is any data, and build a value from it."""

from collections.abc import Callable
from typing import TypeVar

from hypothesis import strategies as st

Plan = TypeVar("Plan")
Value = TypeVar("Value")

# Draws None, or the seed from which an instance is built to have a special feature (a *shape*, see
# `quotas.py`). A failure shrinks toward None, which leaves the instance as Hypothesis drew it.
SHAPE_SEEDS = st.none() | st.integers(0, 2**32)


@st.composite
def built(draw: st.DrawFn, plans: st.SearchStrategy[Plan], build: Callable[[Plan], Value]) -> Value:
    """Draw a plan, and build a value from it.

    This does what `plans.map(build)` does. But when a test fails, Hypothesis shows the value,
    where with `map` it would show the call of `build`.
    """
    return build(draw(plans))
