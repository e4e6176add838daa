"""One source instance through one map: both answers, and the certificate maps if there are any."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from functools import partial
from typing import Any

from pinwheel.problems import Cuts, Graph, ThreeDM
from pinwheel.problems.schedules import as_classes
from pinwheel.reductions import Problem
from pinwheel.reductions.own import Target
from pinwheel.engine.challenge.cases import Case, Fault, Output, Trial
from pinwheel.engine.challenge.answers import Answer, answer, built, fresh, objection
from properties.challenge.judge.clock import Clock, Failed, one_line
from pinwheel.engine.challenge.literals import written
from pinwheel.engine.challenge.maps import Map

# A schedule with more classes is not unfolded for the backward map.
MOST_CLASSES = 1_000_000


def output_of(clock: Clock, mapping: Map, source: Any) -> Any:
    """Each step gets a copy, since it may change its argument."""
    value = source
    for name, step, problem in mapping.stages:
        value = clock.users(name, partial(_on_a_copy, step, value, problem))
    return value


def _on_a_copy(step: Callable[[Any], Any], value: object, problem: Target) -> Any:
    return built(step, _copy(value), problem)


def _copy(value: object) -> object:
    return fresh(value) if isinstance(value, Graph | ThreeDM) else deepcopy(value)


def portable(clock: Clock, problem: Target, value: Any) -> Output:
    if not isinstance(problem, Problem):
        output: Output = value
        return output
    size = problem.size
    return clock.users(
        f"the size of {problem.name}", lambda: written(value, int(size(value)) if size else None)
    )


def try_case(clock: Clock, mapping: Map, case: Case, source: Any, seconds: float) -> Trial:
    """`seconds` is the limit for each of our own solvers."""
    trial = Trial(case, seconds)
    clock.case, clock.source_answer, clock.slowest = case, None, 0.0
    try:
        _fill_in(trial, clock, mapping, source)
    except Failed as failure:
        trial.fault = failure.fault
    trial.slowest_step = clock.slowest
    return trial


def _fill_in(trial: Trial, clock: Clock, mapping: Map, source: Any) -> None:
    output = output_of(clock, mapping, source)
    trial.output = portable(clock, mapping.target, output)
    trial.is_unusual = mapping.papers is not None and mapping.papers(source) != output
    given = answer(clock, mapping.source, _copy(source), trial.seconds_allowed)
    trial.source_answer = clock.source_answer = given.is_yes
    if given.is_yes is None:
        trial.reason, trial.may_yield = given.reason, given.may_yield
        return
    trial.solution = given.solution
    carried = None
    if given.is_yes and mapping.forward:
        carried = _carry(trial, clock, mapping, "forward", source, output, given)
    got = answer(clock, mapping.target, _copy(output), trial.seconds_allowed)
    trial.output_answer, trial.reason, trial.may_yield = got.is_yes, got.reason, got.may_yield
    if carried:  # a checked solution settles it, whatever a solver says
        trial.output_answer = True
    if trial.disagrees:
        trial.output_solution = got.solution
    elif got.is_yes and mapping.backward:
        _carry(trial, clock, mapping, "backward", source, output, got)


def _carry(
    trial: Trial, clock: Clock, mapping: Map, name: str, source: Any, output: Any, known: Answer
) -> bool:
    """Whether this certificate map takes the known solution to one at its other end."""
    ends = [(mapping.source, source), (mapping.target, output)]
    (start, here), (end, there) = ends if name == "forward" else ends[::-1]
    step, solution = getattr(mapping, name), known.solution
    try:
        if isinstance(start, Problem) and (solve := start.solve):
            solution = clock.users(f"the solver of {start.name}", lambda: solve(_copy(here)))
        elif isinstance(solution, Cuts):
            if solution.classes > MOST_CLASSES:
                return False
            solution = solution.unfold(here)
        elif start == "exact" or (isinstance(start, str) and here.is_dense):
            with suppress(KeyError):  # a task that never runs: only a covering may have one
                solution = as_classes(here, solution)
        wrong = clock.users(name, lambda: objection(end, there, step(_copy(source), solution)))
    except Failed as failure:
        trial.fault = failure.fault
        return False
    if wrong:
        trial.fault = Fault(name, "wrong", f"gave no solution: {one_line(wrong)}", trial.case)
    else:
        trial.maps_checked += (name,)
    return not wrong
