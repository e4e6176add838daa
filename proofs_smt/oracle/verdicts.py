"""The oracle's three answers. None is a truth value, so `unknown` cannot pass for a no."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from pinwheel.problems.cuts import Cuts
from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues
from pinwheel.problems.schedules import check_schedule
from proofs_smt.oracle.shared.queries import Query


@dataclass(frozen=True)
class _Verdict:
    method: str
    queries: tuple[Query, ...] = field(default=(), kw_only=True, repr=False)

    def __bool__(self) -> bool:
        raise TypeError("a verdict is not a truth value; use isinstance")


@dataclass(frozen=True)
class Feasible(_Verdict):
    """Cannot be made without a certificate that the plain checker accepts."""

    word: ClassVar[str] = "feasible"
    instance: Instance = field(repr=False)
    certificate: Cuts | Cycle = field(repr=False)

    def __post_init__(self) -> None:
        check_schedule(self.instance, self.certificate)

    @cached_property
    def schedule(self) -> Residues | Cycle:
        """The certificate with its cuts unfolded into residues, and checked again in that form."""
        if isinstance(self.certificate, Cycle):
            return self.certificate
        residues = self.certificate.unfold(self.instance)
        check_schedule(self.instance, residues)
        return residues


@dataclass(frozen=True)
class Infeasible(_Verdict):
    """`periods` are those that the reason singles out; `modulus` is where they collide."""

    word: ClassVar[str] = "infeasible"
    reason: str
    periods: tuple[int, ...] = ()
    modulus: int | None = None


@dataclass(frozen=True)
class Unknown(_Verdict):
    word: ClassVar[str] = "unknown"
    reason: str


Verdict = Feasible | Infeasible | Unknown
