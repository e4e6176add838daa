"""One source instance through one map: both answers, and the certificate maps if there are any."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from pinwheel.engine.challenge.cases import Case, Fault, Trial
from pinwheel.engine.challenge.faults import (
    DECIDING,
    LOADING,
    PREPARING,
    SOLVING,
    Failed,
    as_unknown,
    fault_of,
)
from pinwheel.engine.challenge.maps import maps_of
from pinwheel.engine.sources import Answer, Description, one_line
from pinwheel.engine.variants import Subject
from pinwheel.formats.text import BadInput
from pinwheel.limits import say, step
from pinwheel.problems import Invalid

Returned = TypeVar("Returned")


class Bench:
    """The reduction as a worker holds it. `patience` is the time for one call of a user's map."""

    def __init__(self, load: Callable[[], Subject], patience: float, to_load: float) -> None:
        self.patience, self._slowest = patience, 0.0
        self.case: Case | None = None
        # By key: the source's answer, and whether the output's differs.
        self.seen: dict[str, tuple[bool | None, bool]] = {}
        say(None)  # our own imports are done
        self.subject = self.call(LOADING, load, to_load)
        self.maps = {mapping.route.name: mapping for mapping in maps_of(self.subject)}

    def call(self, name: str, work: Callable[[], Returned], seconds: float = 0) -> Returned:
        """`work()`, or Failed."""
        seconds = seconds or self.patience
        try:
            with step(name, seconds):
                return work()
        except BaseException as error:
            if isinstance(error, Failed) or (isinstance(error, BadInput) and name == LOADING):
                raise
            raise Failed(fault_of(error, name, seconds, self.case)) from None

    def begin(self, case: Case) -> None:
        """The parent is told, in case this worker does not live to tell."""
        self.case, self._slowest = case, 0.0
        say(case)

    def output_of(self, case: Case) -> Any:
        mapping = self.maps[case.route.name]
        value, problem = case.source, mapping.route.start
        for name, stage, following in mapping.stages:
            started = time.monotonic()
            value = self.call(name, partial(_on_a_copy, stage, value, problem, following))
            problem, self._slowest = following, max(self._slowest, time.monotonic() - started)
        return value

    def is_usual(self, case: Case) -> bool:
        """Whether a variant gives what the paper's construction does."""
        if not (papers := self.maps[case.route.name].papers):
            return False
        self.begin(case)
        return bool(self.output_of(case) == papers(case.source))

    def try_case(self, case: Case, seconds: float) -> Trial:
        """The parent hears the result too."""
        trial = Trial(case, seconds)
        self.begin(case)
        try:
            self._fill_in(trial)
        except Failed as failure:
            trial.fault = failure.fault
        if not trial.disagrees:
            trial.of_source = replace(trial.of_source, solution=None)
            trial.of_output = replace(trial.of_output, solution=None)
        trial.slowest_step, self.case = self._slowest, None
        self.seen[case.key] = trial.source_answer, trial.disagrees
        say(trial)
        return trial

    def _fill_in(self, trial: Trial) -> None:
        mapping = self.maps[trial.case.route.name]
        trial.output = self.output_of(trial.case)
        trial.of_source = self._answer(mapping.route.start, trial.case.source, trial)
        if trial.source_answer is None:
            return
        is_carried = trial.source_answer and mapping.forward and self._carry(trial, "forward")
        trial.of_output = self._answer(mapping.route.end, trial.output, trial)
        if trial.source_answer and trial.output_answer and mapping.backward:
            self._carry(trial, "backward")
        if is_carried:  # a checked solution settles it, whatever a solver says
            trial.of_output = Answer(True)

    def _answer(self, problem: Description[Any], value: object, trial: Trial) -> Answer:
        name = f"{DECIDING} {problem.name}" if problem.is_users else SOLVING
        try:
            return self.call(name, partial(problem.answer, value), trial.seconds_allowed)
        except Failed as failure:
            if unknown := as_unknown(failure.fault):
                return unknown
            raise

    def _carry(self, trial: Trial, name: str) -> bool:
        """Whether this certificate map takes the known solution to one at its other end."""
        mapping, source = self.maps[trial.case.route.name], trial.case.source
        start, end = mapping.route.start, mapping.route.end
        ends = [(start, source, trial.of_source), (end, trial.output, trial.of_output)]
        (first, here, known), (last, there, _) = ends if name == "forward" else ends[::-1]

        try:
            solve = partial(first.solution_for_map, here, known)
            solution = self.call(f"{PREPARING} {name}()", solve)
            carry = partial(getattr(mapping, name), start.for_user(source), solution)
            if wrong := self.call(name, lambda: _objection(last, there, carry())):
                raise Failed(Fault(name, "wrong", f"gave no solution: {wrong}", trial.case))
        except Failed as failure:
            trial.fault = failure.fault
            return False
        trial.maps_checked += (name,)
        return True


def _on_a_copy(
    stage: Callable[[Any], Any], value: object, start: Description[Any], end: Description[Any]
) -> Any:
    return end.value_of(stage(start.for_user(value)))


def _objection(problem: Description[Any], value: object, solution: object) -> str:
    try:
        problem.check(value, solution)
    except Invalid as error:
        return one_line(error)
    return ""
