"""Values that are built from a drawn plan."""

from collections.abc import Callable
from typing import TypeVar

from hypothesis import strategies as st

Plan = TypeVar("Plan")
Value = TypeVar("Value")

# None, or the seed from which an instance is built for a shape. A failure shrinks toward None.
SHAPE_SEEDS = st.none() | st.integers(0, 2**32)


@st.composite
def built(draw: st.DrawFn, plans: st.SearchStrategy[Plan], build: Callable[[Plan], Value]) -> Value:
    """Draw a plan, and build a value from it.

    This does what `plans.map(build)` does. But when a test fails, Hypothesis shows the value,
    where with `map` it would show the call of `build`.
    """
    return build(draw(plans))
