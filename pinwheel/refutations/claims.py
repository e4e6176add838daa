"""What the steps of a certificate prove."""

from collections.abc import Mapping
from typing import NamedTuple

from pinwheel.problems.errors import Invalid
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem


class NoSchedule(NamedTuple):
    """These tasks have no schedule. For "exact": they have no pairwise disjoint classes."""

    problem: Problem
    tasks: Instance

    @classmethod
    def of(cls, problem: Problem, counts: Mapping[int, int]) -> "NoSchedule":
        return cls(problem, Instance(sorted((a, c) for a, c in counts.items() if c)))


class NoCover(NamedTuple):
    """No `colors` of the groups together hold all these periods."""

    periods: frozenset[int]
    groups: frozenset[tuple[int, ...]]
    colors: int


Claim = NoSchedule | NoCover


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Invalid("step", failure)
