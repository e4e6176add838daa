"""The result of a challenge, and the rule that turns its counts into a verdict.

A *route* is one of the maps under test, a *case* is a source instance on a route, and a *trial* is
one try of a case (see `cases.py`). A case is *decided* once the answers of both its source and its
output are known, and *open* while it is unknown. A *fault* is a call of the user's code that gave
no usable result. The *enumerated* cases are those on a problem's list of all its smallest
instances.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from pinwheel.engine.challenge.cases import Fault, Route, SourceCase, Trial
from pinwheel.engine.challenge.faults import PREPARING
from pinwheel.engine.growth import Growth
from pinwheel.engine.sources import Evidence
from pinwheel.problems import Instance

# Fewer decided instances than this, on either side, are too little to go by.
LEAST_DECIDED = 10
# A call that takes this share of its time limit is slow: at twice the size, a map of degree five
# would run out of time.
_SLOW_SHARE = 1 / 25


@dataclass
class Tally:
    """The distinct source instances of one route, by their result.

    Each dictionary maps the key of a case to its size.
    """

    yes: dict[str, int] = field(default_factory=dict)
    no: dict[str, int] = field(default_factory=dict)
    unknown: dict[str, int] = field(default_factory=dict)
    left_out: dict[str, int] = field(default_factory=dict)  # the user's code gave no output

    def count(self, case: SourceCase, side: str) -> None:
        """Enter a case in the dictionary named `side`. A case that was once decided stays so."""
        if case.key not in self.yes and case.key not in self.no:
            self.unknown.pop(case.key, None)
            self.left_out.pop(case.key, None)
            getattr(self, side)[case.key] = case.size

    @property
    def small_up_to(self) -> float:
        """The size up to which a case counts as small, which is the least with both a yes and a no.

        If no one size has both, it is the size by which both have occurred. Until both have
        occurred it is infinite, so that every case counts as small.
        """
        yes, no = set(self.yes.values()), set(self.no.values())
        if not (yes and no):
            return float("inf")
        return min(yes & no, default=max(min(yes), min(no)))

    @property
    def decided_up_to(self) -> int | None:
        """The largest size up to which every case that was tried was decided.

        It is None if nothing was decided, or if even the smallest size has an undecided case.
        """
        gap = min([*self.unknown.values(), *self.left_out.values()], default=float("inf"))
        return max((n for n in {*self.yes.values(), *self.no.values()} if n < gap), default=None)


@dataclass(frozen=True)
class Counterexample:
    """A trial whose answers differ, confirmed in a process that never ran the user's code."""

    trial: Trial
    of_source: Evidence
    of_output: Evidence
    periods: Instance | None = None

    @property
    def case(self) -> SourceCase:
        return self.trial.case

    @property
    def direction(self) -> Literal["unsound", "incomplete"]:
        """Unsound means that a no became a yes, and incomplete that a yes became a no."""
        return "incomplete" if self.trial.source_answer else "unsound"

    @property
    def evidence(self) -> str:
        return self.of_output.words

    @property
    def certificate(self) -> dict[str, Any] | None:
        """The checked certificate that the output is a no, if it is one and has one."""
        return None if self.trial.output_answer else self.of_output.certificate

    @property
    def uncertified(self) -> str:
        """Why the oracle's no for the output has no certificate, or "" if none is missing."""
        return self.of_output.uncertified


@dataclass
class Result:
    """What a challenge knows so far, and in the end its whole result.

    Read `verdict` first. If that is "refuted", `counterexample` holds the case and its evidence.
    """

    budget: float
    seed: int
    patience: float  # the most that one step of one case may take, while others are untried
    seconds: float = 0.0
    activity: str = "loading"
    tallies: dict[Route, Tally] = field(default_factory=dict)
    growth: Growth = field(default_factory=lambda: Growth(caveat="there was no hunt to measure in"))
    counterexample: Counterexample | None = None
    unconfirmed: str = ""  # why a disagreement was not accepted
    is_interrupted: bool = False
    is_replay: bool = False
    is_exhausted: bool = False  # the source's strategy gives nothing new
    # How often each of the user's `forward` and `backward` gave a right solution.
    maps_checked: Counter[str] = field(default_factory=Counter)
    not_dense: int = 0  # how many outputs had a density other than 1
    fault_counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by step and kind
    enumerated: set[str] = field(default_factory=set)  # the keys of the enumerated cases
    # If the sources are lists of periods: the shortest and the longest period that was decided.
    period_range: tuple[int, int] | None = None
    _open: dict[str, Trial] = field(default_factory=dict)  # the last try of each unknown case
    _faults: dict[tuple[str, str], Fault] = field(default_factory=dict)  # the simplest of each kind
    _slow_sizes: set[int] = field(default_factory=set)  # at which a user's map was slow

    def record(self, event: Trial | Fault) -> None:
        """Take in a trial, or a fault that belongs to no case."""
        fault = event.fault if isinstance(event, Trial) else event
        if fault:
            key = fault.step, fault.kind
            self.fault_counts[key] += 1
            self._faults[key] = min(self._faults.get(key, fault), fault, key=_simplicity)
        if isinstance(event, Fault):
            return
        case, tally = event.case, self.tallies.setdefault(event.case.route, Tally())
        if event.is_decided:
            tally.count(case, "yes" if event.source_answer else "no")
            self._widen_period_range(case)
        else:
            tally.count(case, "left_out" if fault else "unknown")
        if case.key in tally.unknown:
            self._open[case.key] = event
        else:
            self._open.pop(case.key, None)
        self.maps_checked.update(event.maps_checked)
        if isinstance(event.output, Instance) and not event.output.is_dense:
            self.not_dense += 1
        if event.slowest_step > _SLOW_SHARE * self.patience:
            self._slow_sizes.add(case.size)

    def _widen_period_range(self, case: SourceCase) -> None:
        """If the source is a list of periods, extend `period_range` to take them in."""
        if periods := case.route.start.periods(case.source):
            known = [*(self.period_range or ()), *periods.counts]
            self.period_range = min(known), max(known)

    def is_small(self, case: SourceCase) -> bool:
        """Whether a case is enumerated, or no larger than the least size with both answers.

        A reduction cannot be said to survive while such a case is unknown.
        """
        if case.key in self.enumerated:
            return True
        if case.route.name == "chain":
            return False  # its graph is large, however small the 3DM instance is
        return case.size <= self.tallies.get(case.route, Tally()).small_up_to

    @property
    def open_case(self) -> Trial | None:
        """The simplest case that is still unknown and small, or None if there is none."""
        trials = sorted(self._open.values(), key=lambda trial: trial.case.simplicity)
        # `is_small` is slow, so it is asked only about the simplest case of each route. If that one
        # is too large to be small, so are the others, unless they are enumerated.
        routes_seen = set()
        for trial in trials:
            case = trial.case
            if case.key in self.enumerated or (
                case.route not in routes_seen and self.is_small(case)
            ):
                return trial
            routes_seen.add(case.route)
        return None

    @property
    def undecided_keys(self) -> frozenset[str]:
        """The keys of the cases that are unknown, or have no output."""
        return frozenset(k for t in self.tallies.values() for k in (*t.unknown, *t.left_out))

    def _is_limit(self, fault: Fault) -> bool:
        """Whether a fault only shows how far the user's code can go, and is no sign of a bug.

        Code that declines an instance is always excused, and so is running out of time or memory
        while a solution is found for `forward` or `backward`. Otherwise, running out is excused
        only on a case that is not small, and only if the case is large, or the code was slow at a
        size from half of this one upward, or the step is `forward` or `backward`. In any other case
        the code has probably hung.
        """
        case = fault.case
        if not (fault.is_resource and case):
            return fault.kind == "declined"
        if fault.step.startswith(PREPARING):  # solving an instance may well take exponential time
            return True
        large_above = case.route.start.sizes.stop // 20  # for graphs this is n = 30
        is_large = case.size * case.route.scale > large_above
        was_slowing = any(case.size / 2 <= slow <= case.size for slow in self._slow_sizes)
        is_listing = fault.step in ("forward", "backward")  # a schedule may have billions of tasks
        return (is_large or was_slowing or is_listing) and not self.is_small(case)

    @property
    def faults(self) -> list[Fault]:
        """The simplest fault of each step and kind. Any one of them rules out "survived"."""
        return sorted((f for f in self._faults.values() if not self._is_limit(f)), key=_simplicity)

    @property
    def limits(self) -> list[Fault]:
        """The faults that are excused: the user's code outgrew its time or memory, or declined."""
        return sorted(filter(self._is_limit, self._faults.values()), key=_simplicity)

    @property
    def yes(self) -> int:
        return sum(len(tally.yes) for tally in self.tallies.values())

    @property
    def no(self) -> int:
        return sum(len(tally.no) for tally in self.tallies.values())

    @property
    def unknown(self) -> int:
        return len(self._open)

    @property
    def main(self) -> tuple[Route, Tally] | None:
        """The main route and its tally, once it has one."""
        return next((item for item in self.tallies.items() if item[0].name == "main"), None)

    @property
    def is_complete(self) -> bool:
        """Whether all there is to try is decided: a replayed case, or all that a strategy gives."""
        return (self.is_replay or self.is_exhausted) and not self.undecided_keys

    @property
    def has_enough(self) -> bool:
        """Whether enough cases were decided for "survived". Only the main route counts for that."""
        if self.is_complete:
            return self.yes + self.no > 0
        return bool(self.main and min(len(self.main[1].yes), len(self.main[1].no)) >= LEAST_DECIDED)

    @property
    def verdict(self) -> Literal["refuted", "survived", "undecided"]:
        """Say "refuted" if a counterexample was confirmed, and otherwise "survived" or "undecided".

        To survive takes enough decided cases, with no fault, no unconfirmed disagreement, and no
        small case that is still unknown.
        """
        if self.counterexample:
            return "refuted"
        is_clear = self.has_enough and not (self.faults or self.unconfirmed or self.open_case)
        return "survived" if is_clear else "undecided"

    @property
    def direction(self) -> Literal["unsound", "incomplete"] | None:
        return self.counterexample.direction if self.counterexample else None


def _simplicity(fault: Fault) -> tuple[object, ...]:
    """A key that sorts faults by their cases. A fault with no case comes first."""
    return fault.case.simplicity if fault.case else ()
