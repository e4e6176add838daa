"""Judging a validator: it accepts what has no fault, and otherwise names a real one."""

from collections.abc import Callable
from copy import copy
from typing import TypeVar

from pinwheel.problems import Invalid

Accepted = TypeVar("Accepted")
# For each rule, the culprits that a refusal may name. Empty when the rule is kept.
Faults = dict[str, set[tuple[object, ...]]]


def expect_verdict(
    faults: Faults, validate: Callable[..., Accepted], *arguments: object
) -> Accepted | None:
    """Call a validator, and assert that its verdict fits the faults that the input really has.

    Return what it returns, or None if it rightly refuses.
    """
    broken = sorted(rule for rule in faults if faults[rule])
    try:
        accepted = validate(*arguments)
    except Invalid as refusal:
        assert refusal.rule in broken, f"refused for {refusal.rule}, but it breaks {broken}"
        assert refusal.culprits in faults[refusal.rule], f"{refusal.culprits} is blamed wrongly"
        assert vars(copy(refusal)) == vars(refusal), "the refusal does not survive being copied"
        return None
    assert not broken, f"accepted, although it breaks {broken}"
    return accepted
