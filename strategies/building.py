"""Values that are built from a drawn plan."""

from collections.abc import Callable
from typing import TypeVar

from hypothesis import strategies as st

Plan = TypeVar("Plan")
Value = TypeVar("Value")


@st.composite
def built(draw: st.DrawFn, plans: st.SearchStrategy[Plan], build: Callable[[Plan], Value]) -> Value:
    """As `plans.map(build)`, but a failure shows the value, where `map` would show the call."""
    return build(draw(plans))
