"""One source instance through one map: both answers, and the certificate maps if there are any.

The *certificate maps* of a reduction are `forward`, which turns a solution of the source into one
of the output, and `backward`, which goes the other way.

A *case* is a source instance with its *route*, which names the map to try it on (see `cases.py`).
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from pinwheel.engine import user_code
from pinwheel.engine.challenge.cases import SourceCase, Trial
from pinwheel.engine.challenge.faults import DECIDING, LOADING, PREPARING, SOLVING, as_unknown
from pinwheel.engine.challenge.maps import maps_of
from pinwheel.engine.sources import Answer, Description, one_line
from pinwheel.engine.user_code import Failed, Fault
from pinwheel.engine.variants import Subject
from pinwheel.formats.text import BadInput
from pinwheel.limits import say
from pinwheel.problems import Invalid

Returned = TypeVar("Returned")


class Seen(NamedTuple):
    """What a worker remembers of a case that it has tried."""

    source_answer: bool | None
    disagrees: bool


class LoadedReduction:
    """The reduction under test, as a worker holds it. Every job gets it as its argument.

    `patience` is the time for one call of a user's map, and `to_load` that for loading their file.
    """

    def __init__(self, load: Callable[[], Subject], patience: float, to_load: float) -> None:
        self.patience = patience
        self.case: SourceCase | None = None  # the one that is being tried
        self.seen: dict[str, Seen] = {}  # by the key of each case
        self._slowest_step = 0.0
        say(None)  # which tells the parent that our own imports are done
        self.subject = self.call(LOADING, load, to_load)
        self.maps = {mapping.route.name: mapping for mapping in maps_of(self.subject)}

    def call(self, name: str, work: Callable[[], Returned], seconds: float = 0) -> Returned:
        """Return `work()`, or raise `Failed` with a fault under this `name`.

        The work may take `seconds`, or the time of `patience` if that is 0.
        """
        passes = (BadInput,) if name == LOADING else ()  # a bad file is refused, and is no fault
        return user_code.call(name, work, seconds or self.patience, case=self.case, passes=passes)

    def begin(self, case: SourceCase) -> None:
        """Start on a case. The parent is told of it now, in case this worker dies on it."""
        self.case, self._slowest_step = case, 0.0
        say(case)

    def output_of(self, case: SourceCase) -> Any:
        """Run the source through each stage of its route. Return the output, or raise `Failed`."""
        mapping = self.maps[case.route.name]
        value, problem = case.source, mapping.route.start
        for name, stage, following in mapping.stages:
            started = time.monotonic()
            value = self.call(name, partial(_on_a_copy, stage, value, problem, following))
            self._slowest_step = max(self._slowest_step, time.monotonic() - started)
            problem = following
        return value

    def is_usual(self, case: SourceCase) -> bool:
        """Whether a variant gives this source the same output as the paper's construction.

        The answer is False on a route that has no map of the paper's to compare with: that of a
        `Reduction`, or one that the variant leaves unchanged.
        """
        papers_map = self.maps[case.route.name].papers
        if not papers_map:
            return False
        self.begin(case)
        is_same = bool(self.output_of(case) == papers_map(case.source))
        self.case = None  # so that a later fault is not blamed on this case
        return is_same

    def try_case(self, case: SourceCase, seconds: float) -> Trial:
        """Find both answers, with `seconds` for each. The trial is also sent to the parent."""
        trial = Trial(case, seconds)
        self.begin(case)
        try:
            self._fill_in(trial)
        except Failed as failure:
            trial.fault = failure.fault
        if not trial.disagrees:  # a solution may be large, and is needed only as evidence
            trial.of_source = replace(trial.of_source, solution=None)
            trial.of_output = replace(trial.of_output, solution=None)
        trial.slowest_step, self.case = self._slowest_step, None
        self.seen[case.key] = Seen(trial.source_answer, trial.disagrees)
        say(trial)
        return trial

    def _fill_in(self, trial: Trial) -> None:
        """Find the output and both answers, and check the certificate maps on a yes.

        If the source's answer is unknown, the output is not decided, since there is nothing to
        compare it with.
        """
        mapping = self.maps[trial.case.route.name]
        trial.output = self.output_of(trial.case)
        trial.of_source = self._answer(mapping.route.start, trial.case.source, trial)
        if trial.source_answer is None:
            return
        has_a_checked_solution = False
        if trial.source_answer and mapping.forward:
            has_a_checked_solution = self._check_map(trial, "forward")
        trial.of_output = self._answer(mapping.route.end, trial.output, trial)
        if trial.source_answer and trial.output_answer and mapping.backward:
            self._check_map(trial, "backward")
        if has_a_checked_solution:  # which settles it, whatever a solver says
            trial.of_output = Answer(True)

    def _answer(self, problem: Description[Any], value: object, trial: Trial) -> Answer:
        """Decide an instance within the trial's time. If that runs out, the answer is unknown."""
        name = f"{DECIDING} {problem.name}" if problem.is_users else SOLVING
        try:
            return self.call(name, partial(problem.answer, value), trial.seconds_allowed)
        except Failed as failure:
            if unknown := as_unknown(failure.fault):
                return unknown
            raise

    def _check_map(self, trial: Trial, name: str) -> bool:
        """Give the certificate map `name` a known solution, and return whether it makes one too.

        "forward" gets a solution of the source, and "backward" one of the output. If the map fails
        or its result is refused, the fault is noted in the trial.
        """
        mapping, source = self.maps[trial.case.route.name], trial.case.source
        start, end = mapping.route.start, mapping.route.end
        if name == "forward":
            known = partial(start.solution_for_map, source, trial.of_source)
            objection_to = partial(_objection, end, trial.output)
        else:
            known = partial(end.solution_for_map, trial.output, trial.of_output)
            objection_to = partial(_objection, start, source)
        try:
            solution = self.call(f"{PREPARING} {name}()", known)
            carry = partial(getattr(mapping, name), start.for_user(source), solution)
            objection = self.call(name, lambda: objection_to(carry()))
        except Failed as failure:
            trial.fault = failure.fault
            return False
        if objection:
            trial.fault = Fault(name, "wrong", f"gave no solution: {objection}", trial.case)
            return False
        trial.maps_checked += (name,)
        return True


Bench = LoadedReduction  # its name in earlier releases


def _on_a_copy(
    stage: Callable[[Any], Any], value: object, start: Description[Any], end: Description[Any]
) -> Any:
    """Run a user's map on a copy of the instance, and validate what it returns."""
    return end.value_of(stage(start.for_user(value)))


def _objection(problem: Description[Any], value: object, solution: object) -> str:
    """Say why this is no solution of the instance, or return "" if it is one."""
    try:
        problem.check(value, solution)
    except Invalid as error:
        return one_line(error)
    return ""
