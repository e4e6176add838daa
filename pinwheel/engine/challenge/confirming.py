"""A second look at a disagreement, in a process that has never run the user's code."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection

from pinwheel.problems import Graph, Instance, Invalid, Schedule, ThreeDM, TooLarge, check_schedule
from proofs_smt.oracle import Infeasible
from pinwheel.engine.challenge.cases import Trial, Written
from pinwheel.engine.challenge.answers import fresh, oracle, problem_named, solution_of
from properties.challenge.judge.clock import one_line
from properties.challenge.judge.workers import messages
from pinwheel.engine.challenge.outcome import Counterexample


def confirm(trial: Trial, deadline: float, tick: Callable[[], None]) -> Counterexample | str:
    """The counterexample with its evidence, or why there is none."""
    sent: list[Counterexample | str] = messages(partial(_serve, trial, deadline), deadline, tick)
    return sent[-1] if sent else "the time ran out before it could be checked"


def _serve(trial: Trial, deadline: float, pipe: Connection) -> None:
    """Sends ever better versions, since the time may end before the certificate does."""
    try:
        _check_answer(trial.case.source, trial.source_answer)
        output, problem = trial.output, trial.case.route.target
        if not isinstance(output, Instance):
            solution = _check_answer(output, trial.output_answer)
            judge = f"the decider of {problem}" if isinstance(output, Written) else "backtracking"
            words = f"{judge} says {'yes' if trial.output_answer else 'no'}"
            pipe.send(Counterexample(replace(trial, output_solution=solution), words))
        elif trial.output_answer:
            if not isinstance(trial.output_solution, Schedule):
                raise Invalid("schedule", "the oracle gave no schedule")
            check_schedule(output, trial.output_solution, problem_named(problem))
            pipe.send(Counterexample(trial, f"a checked schedule (by {trial.reason})", output))
        else:
            verdict = oracle(output, problem)
            if not isinstance(verdict, Infeasible):
                raise Invalid("verdict", f"asked again, the oracle says {verdict.word}")
            for found in _certified(Counterexample(trial, verdict.reason, output), verdict):
                pipe.send(found)
    except Exception as error:
        pipe.send(one_line(error) or type(error).__name__)


def _certified(found: Counterexample, verdict: Infeasible) -> Iterator[Counterexample]:
    """Raises `Invalid` if the no is unfounded."""
    if verdict.instance is None:  # too sparse for the dense problem, which a sum shows
        yield found
        return
    yield replace(found, uncertified="the time ran out; --replay has more")
    try:
        certificate = verdict.certify()
    except TooLarge as error:
        yield replace(found, uncertified=str(error))
    else:
        yield replace(found, certificate=certificate)


def _check_answer(value: object, expected: bool | None) -> tuple[tuple[str, ...], ...] | None:
    if not isinstance(value, Graph | ThreeDM):
        return None
    copy = fresh(value)
    assert not isinstance(copy, Instance)
    if ((solution := solution_of(copy)) is not None) != expected:
        raise Invalid("answer", "asked again, the exact solver gives the other answer")
    return solution
