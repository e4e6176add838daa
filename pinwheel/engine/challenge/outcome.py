"""The result of a challenge, and the rule that turns its counts into a verdict."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from pinwheel.engine.challenge.cases import Case, Fault, Route, Trial
from pinwheel.engine.challenge.faults import PREPARING
from pinwheel.engine.growth import Growth
from pinwheel.engine.sources import Evidence
from pinwheel.problems import Instance

# Fewer decided instances than this, on either side, are too little to go by.
LEAST_DECIDED = 10


@dataclass
class Tally:
    """Distinct source instances on one route. Each dictionary maps a case's key to its size."""

    yes: dict[str, int] = field(default_factory=dict)
    no: dict[str, int] = field(default_factory=dict)
    unknown: dict[str, int] = field(default_factory=dict)
    left_out: dict[str, int] = field(default_factory=dict)  # the user's code gave no output

    def count(self, case: Case, side: str) -> None:
        if case.key not in self.yes and case.key not in self.no:
            self.unknown.pop(case.key, None)
            self.left_out.pop(case.key, None)
            getattr(self, side)[case.key] = case.size

    @property
    def small_up_to(self) -> float:
        """The least size at which both answers occur."""
        yes, no = set(self.yes.values()), set(self.no.values())
        return min(yes & no, default=max(min(yes), min(no))) if yes and no else float("inf")

    @property
    def decided_up_to(self) -> int | None:
        """The largest size up to which every case that was tried was decided."""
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
    def case(self) -> Case:
        return self.trial.case

    @property
    def direction(self) -> Literal["unsound", "incomplete"]:
        return "incomplete" if self.trial.source_answer else "unsound"

    @property
    def evidence(self) -> str:
        return self.of_output.words

    @property
    def certificate(self) -> dict[str, Any] | None:
        """Of the output's no, and checked."""
        return None if self.trial.output_answer else self.of_output.certificate

    @property
    def uncertified(self) -> str:
        return self.of_output.uncertified


@dataclass
class Result:
    """What is known so far, and in the end the whole result."""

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
    maps_checked: Counter[str] = field(default_factory=Counter)
    not_dense: int = 0
    fault_counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    enumerated: set[str] = field(default_factory=set)
    _open: dict[str, Trial] = field(default_factory=dict)
    _faults: dict[tuple[str, str], Fault] = field(default_factory=dict)
    _slow_sizes: set[int] = field(default_factory=set)

    def record(self, event: Trial | Fault) -> None:
        if fault := event.fault if isinstance(event, Trial) else event:
            key = fault.step, fault.kind
            self.fault_counts[key] += 1
            self._faults[key] = min(self._faults.get(key, fault), fault, key=_simplicity)
        if isinstance(event, Fault):
            return
        case, tally = event.case, self.tallies.setdefault(event.case.route, Tally())
        if event.is_decided:
            tally.count(case, "yes" if event.source_answer else "no")
        else:
            tally.count(case, "left_out" if fault else "unknown")
        if case.key not in tally.unknown:
            self._open.pop(case.key, None)
        else:
            self._open[case.key] = event
        self.maps_checked.update(event.maps_checked)
        self.not_dense += isinstance(event.output, Instance) and not event.output.is_dense
        if event.slowest_step > self.patience / 25:
            self._slow_sizes.add(case.size)

    def is_small(self, case: Case) -> bool:
        """A case of the chain is a large graph on the main route, however small it looks."""
        if case.key in self.enumerated or case.route.name == "chain":
            return case.key in self.enumerated
        return case.size <= self.tallies.get(case.route, Tally()).small_up_to

    @property
    def open_case(self) -> Trial | None:
        """The simplest unknown, if it is so small that it rules out "survived"."""
        trials = sorted(self._open.values(), key=lambda trial: trial.case.simplicity)
        simplest = {trial.case.route: trial for trial in reversed(trials)}.values()
        listed = [trial for trial in trials if trial.case.key in self.enumerated]
        small = [*listed[:1], *(trial for trial in simplest if self.is_small(trial.case))]
        return min(small, key=lambda trial: trial.case.simplicity, default=None)

    @property
    def undecided_keys(self) -> frozenset[str]:
        return frozenset(k for t in self.tallies.values() for k in (*t.unknown, *t.left_out))

    def _is_limit(self, fault: Fault) -> bool:
        """Code that slows down as instances grow has a limit. Code that stops dead has a fault."""
        if not (fault.is_resource and (case := fault.case)):
            return fault.kind == "declined"
        if fault.step.startswith(PREPARING):  # which may well be exponential
            return True
        is_large = case.size * case.route.scale > case.route.start.sizes.stop // 20
        was_slowing = any(case.size / 2 <= slow <= case.size for slow in self._slow_sizes)
        is_listing = fault.step in ("forward", "backward")  # a schedule may have billions of tasks
        return (is_large or was_slowing or is_listing) and not self.is_small(case)

    @property
    def faults(self) -> list[Fault]:
        """The simplest of each kind. Any one of them rules out "survived"."""
        return sorted((f for f in self._faults.values() if not self._is_limit(f)), key=_simplicity)

    @property
    def limits(self) -> list[Fault]:
        """Where the user's code outgrew its time or memory, or declined."""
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
        return next((item for item in self.tallies.items() if item[0].name == "main"), None)

    @property
    def is_complete(self) -> bool:
        """Whether each instance that there is to try has been decided."""
        return (self.is_replay or self.is_exhausted) and not self.undecided_keys

    @property
    def has_enough(self) -> bool:
        """Only the main route counts: the gadgets say nothing of the periods."""
        if self.is_complete:
            return self.yes + self.no > 0
        return bool(self.main and min(len(self.main[1].yes), len(self.main[1].no)) >= LEAST_DECIDED)

    @property
    def verdict(self) -> Literal["refuted", "survived", "undecided"]:
        if self.counterexample:
            return "refuted"
        is_clear = self.has_enough and not (self.faults or self.unconfirmed or self.open_case)
        return "survived" if is_clear else "undecided"

    @property
    def direction(self) -> Literal["unsound", "incomplete"] | None:
        return self.counterexample.direction if self.counterexample else None


def _simplicity(fault: Fault) -> tuple[object, ...]:
    return fault.case.simplicity if fault.case else ()
