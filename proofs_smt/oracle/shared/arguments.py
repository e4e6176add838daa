"""The outline of a no: the rules of `pinwheel.refutations` that lead to it, without their proofs.

An outline costs next to nothing, so every no carries one. `certifying` fills it in on demand.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Step(NamedTuple):
    """A rule. The next step takes over its one case; if it has several, each has an outline."""

    fields: Mapping[str, Any]
    cases: tuple["Argument", ...] = ()


Argument = tuple[Step, ...]


def step(rule: str, *cases: Argument, **fields: object) -> Step:
    return Step({"rule": rule, **fields}, cases)
