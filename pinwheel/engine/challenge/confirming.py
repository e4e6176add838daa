"""A second look at a disagreement, in a process that has never run the user's code."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from pinwheel.engine.challenge.cases import Trial
from pinwheel.engine.challenge.outcome import Counterexample
from pinwheel.engine.sources import one_line
from pinwheel.limits import Ended, Pool, Task, say


def clean_pool() -> Pool:
    """Its worker does its imports while the counterexample is being shrunk."""
    return Pool(setup=Task(partial(partial, _confirm)), is_quiet=True)


def confirm(
    pool: Pool, trial: Trial, seconds: float, tick: Callable[[], None]
) -> Counterexample | str:
    """The counterexample with its evidence, or why there is none."""
    versions: list[Counterexample | str] = ["the time ran out before it could be checked"]
    try:
        with suppress(Ended):
            pool.run(partial(_confirm, trial), seconds, versions.append, tick)
    except Exception as error:
        return one_line(error) or type(error).__name__
    return versions[-1]


def _confirm(trial: Trial, _: object) -> None:
    """Says ever better versions, since the time may end before a certificate does."""
    route, periods = trial.case.route, trial.case.route.end.periods(trial.output)
    of_source = route.start.evidence(trial.case.source, trial.of_source)
    source = next(of_source)
    for output in route.end.evidence(trial.output, trial.of_output):
        say(Counterexample(trial, source, output, periods))
    for source in of_source:
        say(Counterexample(trial, source, output, periods))
