"""The answer to one instance of any problem, and whether a solution of it is right."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pinwheel.exact import find_matching, find_partition
from pinwheel.problems import (
    PROBLEMS,
    Graph,
    Instance,
    Invalid,
    Schedule,
    ThreeDM,
    check_matching,
    check_partition,
    check_schedule,
)
from pinwheel.problems import Problem as Pinwheel
from pinwheel.reductions import Problem
from pinwheel.reductions.own import Target
from proofs_smt.oracle import Feasible, Infeasible, Verdict, decide
from properties.challenge.judge.clock import Clock, OutOfTime, Unusable, one_line

_LONGEST_PERIOD = 10**1000
_ENDLESS = 1000  # rounds


@dataclass(frozen=True)
class Answer:
    is_yes: bool | None
    solution: Any = None
    reason: str = ""
    may_yield: bool = False


def problem_named(target: str) -> Pinwheel:
    """The dense problem is packing, with a further demand on the instance."""
    return next((problem for problem in PROBLEMS if problem == target), "packing")


def oracle(instance: Instance, target: str, timeout: float | None = None) -> Verdict:
    """With no timeout, it is for the caller's clock to end it."""
    if target == "dense" and instance.density < 1:
        return Infeasible("density", "the density is below one, and the dense problem asks for one")
    return decide(instance, problem=problem_named(target), timeout=timeout, rounds=_ENDLESS)


def solution_of(source: Graph | ThreeDM) -> tuple[tuple[str, ...], ...] | None:
    return find_partition(source) if isinstance(source, Graph) else find_matching(source)


def answer(clock: Clock, problem: Target, value: Any, seconds: float) -> Answer:
    if isinstance(problem, Problem):
        return Answer(
            clock.users(f"the decider of {problem.name}", partial(_decided, problem, value))
        )
    try:
        if not isinstance(problem, str):
            solution = clock.ours("the exact solver", seconds, partial(solution_of, value))
            return Answer(solution is not None, solution)
        if max(max(run) for run in value.runs) >= _LONGEST_PERIOD:
            return Answer(None, reason="a number has more than 1000 digits")
        verdict = clock.ours("the oracle", seconds, partial(oracle, value, problem))
    except (OutOfTime, KeyboardInterrupt):  # the second is z3's word for any interruption
        return Answer(None, reason="the time ran out", may_yield=True)
    except Exception as error:  # the clock's signal, too, can come back from z3 as another error
        return Answer(None, reason=f"{type(error).__name__}: {one_line(error)}", may_yield=True)
    if isinstance(verdict, Feasible):
        return Answer(True, verdict.certificate, verdict.method)
    return Answer(False if isinstance(verdict, Infeasible) else None, reason=verdict.reason)


def _decided(problem: Problem, value: object) -> bool:
    return _truth(problem.decide(value))


def _truth(returned: object) -> bool:
    """Strict, because a solution can be falsy and a forgotten `return` must not count as no."""
    if not isinstance(returned, bool | np.bool_):
        raise Unusable(f"returned {described(returned)}, not True or False")
    return bool(returned)


def described(returned: object) -> str:
    return "None" if returned is None else f"a value of type {type(returned).__name__}"


def built(step: Callable[[Any], Any], value: object, problem: Target) -> Any:
    """What the step returns, made anew, so that no subclass or cached value is believed."""
    output = step(value)
    if isinstance(problem, Problem):
        return output
    kind = Instance if isinstance(problem, str) else problem
    if not isinstance(output, kind):
        raise Unusable(f"returned {described(output)}, not a pinwheel.problems.{kind.__name__}")
    return fresh(output)


def fresh(value: Graph | ThreeDM | Instance) -> Graph | ThreeDM | Instance:
    if isinstance(value, Instance):
        return Instance(value.runs)
    first, second, third = ([*map(str, part)] for part in value.parts)
    if isinstance(value, Graph):
        return Graph(first, second, third, ([*map(str, edge)] for edge in value.edges))
    return ThreeDM(first, second, third, ([*map(str, triple)] for triple in value.triples))


def objection(problem: Target, value: Any, solution: Any) -> str | None:
    """Why this is no solution, if it is none."""
    if isinstance(problem, Problem):
        assert problem.check, "a certificate map is refused at the start if it cannot be checked"
        if _truth(problem.check(value, solution)):
            return None
        return f"the check of {problem.name} refuses {one_line(repr(solution), 100)}"
    try:
        if isinstance(problem, str):
            if not isinstance(solution, Schedule):
                raise Unusable(f"returned {described(solution)}, not Residues, Cuts or a Cycle")
            if problem == "dense" and not value.is_dense:
                return "the density is not 1"
            check_schedule(value, solution, problem_named(problem))
        elif solution is None:
            raise Unusable("returned None, not a list of triangles or triples")
        elif problem is Graph:
            check_partition(value, solution)
        else:
            check_matching(value, solution)
    except Invalid as error:
        return one_line(error)
    return None
