"""The oracle's three answers. None is a truth value, so `unknown` cannot pass for a no."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from pinwheel.limits import check_timeout, within
from pinwheel.problems.cuts import FEW_TASKS, Cuts, LazyResidues
from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import MAX_TASKS, Residues
from pinwheel.problems.schedules import Problem, check_schedule
from proofs_smt.oracle.shared.arguments import Argument, Step
from proofs_smt.oracle.shared.fillings import has_padding
from proofs_smt.oracle.shared.queries import Query

# Listing padding says nothing, but up to here it keeps a file in version 1.
_MOST_PADDED = 100_000


@dataclass(frozen=True)
class _Verdict:
    method: str
    queries: tuple[Query, ...] = field(default=(), kw_only=True, repr=False)
    problem: Problem = field(default="packing", kw_only=True, repr=False)

    def __bool__(self) -> bool:
        raise TypeError("a verdict is not a truth value; use isinstance")


@dataclass(frozen=True)
class Feasible(_Verdict):
    """Cannot be made without a certificate that the plain checker accepts."""

    word: ClassVar[str] = "feasible"
    instance: Instance = field(repr=False)
    certificate: Cuts | Cycle = field(repr=False)

    def __post_init__(self) -> None:
        check_schedule(self.instance, self.certificate, self.problem)

    @property
    def is_padded(self) -> bool:
        """Whether too many tasks to list do no more than take the slots that the others leave."""
        if not isinstance(recipe := self.certificate, Cuts):
            return False
        is_long = self.instance.tasks > _MOST_PADDED
        return is_long and (recipe.has_rest or has_padding(self.instance))

    @cached_property
    def schedule(self) -> Residues | Cycle:
        """The certificate with its cuts unfolded into residues, and checked again in that form.

        Where they are too many to list, each residue is found when it is asked for.
        """
        if isinstance(recipe := self.certificate, Cycle):
            return recipe
        if self.is_padded or (recipe.classes > MAX_TASKS and self.instance.tasks > FEW_TASKS):
            return LazyResidues(recipe, self.instance)
        residues = recipe.unfold(self.instance)
        check_schedule(self.instance, residues, self.problem)
        return residues


@dataclass(frozen=True)
class Infeasible(_Verdict):
    """`periods` are those that the reason singles out; `modulus` is where they collide."""

    word: ClassVar[str] = "infeasible"
    reason: str
    periods: tuple[int, ...] = ()
    modulus: int | None = None
    instance: Instance | None = field(default=None, kw_only=True, repr=False, compare=False)
    argument: Argument = field(default=(), kw_only=True, repr=False, compare=False)

    def after(self, *steps: Step) -> Self:
        """The same no, for the list that these steps reduce to this one's."""
        return replace(self, argument=steps + self.argument)

    def certify(self, timeout: float | None = None) -> dict[str, Any]:
        """A certificate, ready for JSON, that `check_refutation` has accepted.

        Raises TimeoutError, `TooLarge`, or `Invalid` if the no turns out to be unfounded.
        """
        from proofs_smt.oracle.certifying.documents import certificate  # slow to import

        if self.instance is None:
            raise ValueError("only a verdict from `decide` can be certified")
        work = partial(certificate, self.instance, self.problem, self.argument)
        return work() if timeout is None else within(check_timeout(timeout), work)


class Cause(StrEnum):
    """Why there is no answer."""

    TIME = "time"  # the timeout ran out
    EFFORT = "effort"  # the rounds ran out
    MEMORY = "memory"
    REACH = "reach"  # no method could do more, however long it ran
    CRASH = "crash"  # the solver's process died


@dataclass(frozen=True)
class Unknown(_Verdict):
    word: ClassVar[str] = "unknown"
    reason: str
    cause: Cause = Cause.REACH
    obstacles: tuple[str, ...] = ()  # the limits that kept a method from its work


Verdict = Feasible | Infeasible | Unknown
# One method, ready to run on one list. It returns None if it has no verdict in this round.
Attempt = Callable[[], Feasible | Infeasible | None]
