"""A second look at a disagreement, in a process that has never run the user's code."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from pinwheel.engine.challenge.cases import Trial
from pinwheel.engine.challenge.outcome import Counterexample
from pinwheel.engine.sources import one_line
from pinwheel.limits import Ended, Pool, Task, say


def clean_pool() -> Pool:
    """Make the pool for `confirm`, whose one worker never loads the user's reduction.

    Start it early, so that the worker does its imports while the counterexample is being shrunk.
    """
    return Pool(setup=Task(_load_this_module), is_quiet=True)


def _load_this_module() -> None:
    """Do nothing. To be able to call this, a worker must import all that `_confirm` needs."""


def confirm(
    pool: Pool, trial: Trial, seconds: float, tick: Callable[[], None]
) -> Counterexample | str:
    """Find evidence for both answers of a trial, and check it.

    Return the counterexample with that evidence, or a message that says why it was not confirmed.

    The check may take `seconds`, and `tick` is called many times a second while it runs.
    """
    versions: list[Counterexample | str] = ["the time ran out before it could be checked"]
    try:
        # If the worker runs out of time or dies, the last version that it sent stands.
        with suppress(Ended):
            pool.run(partial(_confirm, trial), seconds, versions.append, tick)
    except Exception as error:
        return one_line(error) or type(error).__name__
    return versions[-1]


def _confirm(trial: Trial, _: object) -> None:
    """Send the parent the counterexample, and again whenever its evidence gets better.

    The certificate of a no can take longer than the time allows, and the last version then stands.
    The second argument is the result of the pool's setup, which is not needed.
    """
    route = trial.case.route
    periods = route.end.periods(trial.output)
    versions_for_source = route.start.evidence(trial.case.source, trial.of_source)
    of_source = next(versions_for_source)
    for of_output in route.end.evidence(trial.output, trial.of_output):
        say(Counterexample(trial, of_source, of_output, periods))
    for of_source in versions_for_source:
        say(Counterexample(trial, of_source, of_output, periods))
