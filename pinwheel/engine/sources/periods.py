"""The pinwheel problems, which the oracle decides."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from pinwheel.engine.sources.description import (
    MOST_SHOWN,
    Answer,
    Description,
    Evidence,
    Unusable,
    described,
    listed,
)
from pinwheel.formats.certificates import certificate_json, schedule_fields
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.periods import parse_periods
from pinwheel.problems import (
    PROBLEMS,
    Cuts,
    Cycle,
    Instance,
    Invalid,
    Problem,
    Schedule,
    TooLarge,
    check_schedule,
)
from pinwheel.problems.schedules import as_classes
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict, decide
from proofs_smt.oracle.decision import as_instance

_LONGEST_NUMBER = 10**1000
_ENDLESS = 1000  # rounds
_MOST_CLASSES = 1_000_000  # that are unfolded for a certificate map


def answer_of(verdict: Verdict) -> Answer:
    if isinstance(verdict, Feasible):
        return Answer(True, verdict.certificate, verdict.method)
    return Answer(False if isinstance(verdict, Infeasible) else None, reason=verdict.reason)


class Periods(Description[Instance]):
    """The dense problem is packing, with a further demand on the instance."""

    noun, letter, plural = "a list", "k", "lists"

    def __init__(self, name: str, solution_noun: str) -> None:
        super().__init__(name)
        self.solution_noun = solution_noun
        self.problem: Problem = next((known for known in PROBLEMS if known == name), "packing")

    def value_of(self, given: Any) -> Instance:
        if isinstance(given, str | bytes) or not isinstance(given, Instance | Iterable):
            raise Unusable(f"returned {described(given)}, not an Instance, a list or a mapping")
        return Instance(as_instance(given).runs)

    def rank(self, instance: Instance) -> tuple[int, ...]:
        return instance.tasks, sum(a * count for a, count in instance.runs), len(instance.runs)

    def verdict(self, instance: Instance, timeout: float | None = None) -> Verdict:
        if max(map(max, instance.runs)) >= _LONGEST_NUMBER:
            return Unknown("none", "a number has more than 1000 digits")
        if self.name == "dense" and instance.density < 1:
            reason = "the density is below one, and the dense problem asks for one"
            return Infeasible("density", reason)
        return decide(instance, problem=self.problem, timeout=timeout, rounds=_ENDLESS)

    def answer(self, instance: Instance) -> Answer:
        return answer_of(self.verdict(instance))

    def check(self, instance: Instance, solution: Any) -> None:
        if not isinstance(solution, Schedule):
            raise Unusable(f"returned {described(solution)}, not Residues, Cuts or a Cycle")
        if self.name == "dense" and not instance.is_dense:
            raise Invalid("density", "the density is not 1")
        check_schedule(instance, solution, self.problem)

    def solution_for_map(self, instance: Instance, answer: Answer) -> Schedule:
        schedule: Schedule = answer.solution
        if isinstance(schedule, Cuts):
            if schedule.classes > _MOST_CLASSES:
                raise TooLarge(f"the schedule has more than {_MOST_CLASSES:,} classes")
            return schedule.unfold(instance)
        if self.name == "exact" or instance.is_dense:
            with suppress(KeyError):  # a task that never runs: only a covering may have one
                return as_classes(instance, schedule)
        return schedule

    def evidence(self, instance: Instance, answer: Answer) -> Iterator[Evidence]:
        if answer.is_yes:
            self.check(instance, schedule := answer.solution)
            fields = {"problem": self.problem, "verdict": "feasible", **schedule_fields(schedule)}
            document = json.loads("".join(certificate_json(instance, fields)))
            yield Evidence(f"a checked schedule (by {answer.reason})", schedule, document)
        elif not isinstance(verdict := self.verdict(instance), Infeasible):
            raise Invalid("verdict", f"asked again, the oracle says {verdict.word}")
        elif verdict.instance is None:  # too sparse for the dense problem, which a sum shows
            yield Evidence(verdict.reason)
        else:
            yield Evidence(verdict.reason, uncertified="the time ran out; --replay has more")
            try:
                yield Evidence(verdict.reason, certificate=verdict.certify())
            except TooLarge as error:
                yield Evidence(verdict.reason, uncertified=str(error))

    def rows(self, instance: Instance) -> list[str]:
        if max(map(max, instance.runs)) >= _LONGEST_NUMBER:
            return [f"{len(instance.counts):,} distinct periods, with numbers too long to show"]
        runs = (f"{a}x{count}" if count > 1 else str(a) for a, count in instance.counts.items())
        density = "1" if instance.is_dense else "below 1" if instance.density < 1 else "above 1"
        return [f"{listed(runs, len(instance.counts), ' ')} (density {density})"]

    def solution_text(self, instance: Instance, schedule: Schedule) -> str:
        if isinstance(schedule, Cycle):
            return f"tasks {' '.join(map(str, schedule.slots(MOST_SHOWN)))} ... in turn"

        def classes(a: int, count: int) -> str:
            first = " ".join(str(schedule.residue(a, rank)) for rank in range(min(count, 4)))
            return f"{first}{' ...' * (count > 4)} mod {a}"

        counts = instance.counts
        return listed((classes(*run) for run in counts.items()), len(counts), "; ")

    def periods(self, instance: Instance) -> Instance | None:
        return instance if max(map(max, instance.runs)) < _LONGEST_NUMBER else None

    def document(self, instance: Instance) -> Any:
        return self.periods(instance) and to_document(instance)

    def read(self, text: str, saved: dict[str, Any]) -> Instance:
        if saved:
            return from_document(saved.get("source"), Instance)
        return parse_periods(text, lambda _: None)


PINWHEEL_PROBLEMS = {
    "packing": Periods("packing", "a schedule"),
    "dense": Periods("dense", "a dense schedule"),
    "covering": Periods("covering", "a covering schedule"),
    "exact": Periods("exact", "an exact schedule"),
}
