"""The two kinds of *claim*, which are the statements that the steps of a certificate prove."""

from collections.abc import Mapping
from typing import NamedTuple

from pinwheel.problems.errors import Invalid
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem


class NoSchedule(NamedTuple):
    """The claim that these tasks have no schedule. For "exact": no disjoint residue classes."""

    problem: Problem
    tasks: Instance

    @classmethod
    def of(cls, problem: Problem, counts: Mapping[int, int]) -> "NoSchedule":
        """Make the claim with its periods sorted, so that equal lists give equal claims."""
        return cls(problem, Instance(sorted((a, c) for a, c in counts.items() if c)))


class NoCover(NamedTuple):
    """The claim that no `colors` of the groups together hold all these periods."""

    periods: frozenset[int]
    groups: frozenset[tuple[int, ...]]
    colors: int


Claim = NoSchedule | NoCover


def require(condition: object, failure: str) -> None:
    """Reject the certificate, with this message, unless the condition holds."""
    if not condition:
        raise Invalid("step", failure)
