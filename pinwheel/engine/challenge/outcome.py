"""The result of a challenge, and the rule that turns its counts into a verdict."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from pinwheel.problems import Instance
from pinwheel.engine.challenge.cases import Case, Fault, Route, Trial

# Fewer decided instances than this, on either side, are too little to go by.
LEAST_DECIDED = 10


@dataclass
class Tally:
    """Distinct source instances on one route. Each dictionary maps a case's hash to its size."""

    yes: dict[int, int] = field(default_factory=dict)
    no: dict[int, int] = field(default_factory=dict)
    unknown: dict[int, int] = field(default_factory=dict)

    def count(self, trial: Trial) -> None:
        case = trial.case
        key = hash(case.source)
        if trial.is_decided:
            self.unknown.pop(key, None)
            (self.yes if trial.source_answer else self.no)[key] = case.size
        elif not (trial.fault or key in self.yes or key in self.no):
            self.unknown[key] = case.size


@dataclass(frozen=True)
class Counterexample:
    """A trial whose answers differ, confirmed in a process that never ran the user's code."""

    trial: Trial
    evidence: str  # in words
    periods: Instance | None = None
    certificate: dict[str, Any] | None = None  # of a no, and checked
    uncertified: str = ""  # why the oracle's no has none

    @property
    def case(self) -> Case:
        return self.trial.case

    @property
    def direction(self) -> Literal["unsound", "incomplete"]:
        return "incomplete" if self.trial.source_answer else "unsound"


@dataclass
class Result:
    """What is known so far, and in the end the whole result."""

    budget: float
    seed: int
    patience: float
    seconds: float = 0.0
    activity: str = "loading"
    tallies: dict[Route, Tally] = field(default_factory=dict)
    counterexample: Counterexample | None = None
    unconfirmed: str = ""  # why a disagreement was not accepted
    is_interrupted: bool = False
    is_replay: bool = False
    maps_checked: Counter[str] = field(default_factory=Counter)
    not_dense: int = 0
    _faults: dict[tuple[str, str], Fault] = field(default_factory=dict)
    fault_counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    _slow_sizes: set[int] = field(default_factory=set)

    def record(self, event: Trial | Fault) -> None:
        fault = event.fault if isinstance(event, Trial) else event
        if fault:
            key = fault.step, fault.kind
            self.fault_counts[key] += 1
            self._faults[key] = min(self._faults.get(key, fault), fault, key=_simplicity)
        if isinstance(event, Trial):
            self.tallies.setdefault(event.case.route, Tally()).count(event)
            self.maps_checked.update(event.maps_checked)
            self.not_dense += isinstance(event.output, Instance) and not event.output.is_dense
            if event.slowest_step > self.patience / 25:
                self._slow_sizes.add(event.case.size)

    def _is_limit(self, fault: Fault) -> bool:
        """Code that slows down as instances grow has a limit. Code that stops dead has a fault."""
        if not (fault.is_resource and fault.case):
            return fault.kind == "declined"
        size = fault.case.size
        if fault.step.startswith(("the decider", "the solver")):  # these may well be exponential
            return True
        return size > 3 and any(size / 2 <= slow <= size for slow in self._slow_sizes if slow > 2)

    @property
    def faults(self) -> list[Fault]:
        """The simplest of each kind. Any one of them rules out "survived"."""
        return sorted((f for f in self._faults.values() if not self._is_limit(f)), key=_simplicity)

    @property
    def limits(self) -> list[Fault]:
        """Where the user's code outgrew its time or memory, or raised `TooLarge`."""
        return sorted(filter(self._is_limit, self._faults.values()), key=_simplicity)

    def _total(self, side: str) -> int:
        return sum(len(getattr(tally, side)) for tally in self.tallies.values())

    @property
    def yes(self) -> int:
        return self._total("yes")

    @property
    def no(self) -> int:
        return self._total("no")

    @property
    def unknown(self) -> int:
        return self._total("unknown")

    @property
    def has_enough(self) -> bool:
        """Only the main route counts: the gadgets say nothing of the periods."""
        if self.is_replay:
            return self.yes + self.no > 0
        main = [tally for route, tally in self.tallies.items() if route.name == "main"]
        return any(min(len(tally.yes), len(tally.no)) >= LEAST_DECIDED for tally in main)

    @property
    def verdict(self) -> Literal["refuted", "survived", "undecided"]:
        if self.counterexample:
            return "refuted"
        is_clear = self.has_enough and not self.faults and not self.unconfirmed
        return "survived" if is_clear else "undecided"

    @property
    def direction(self) -> Literal["unsound", "incomplete"] | None:
        return self.counterexample.direction if self.counterexample else None


def _simplicity(fault: Fault) -> tuple[object, ...]:
    return (fault.case.route.name != "main", *fault.case.complexity) if fault.case else ()
