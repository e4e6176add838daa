"""The part of a challenge that measures growth. It needs the instance map, and no answers.

A *shape* is a family of source instances with one of every size. `pinwheel.engine.growth` explains
how the measurements are judged.
"""

from dataclasses import dataclass
from functools import partial
from random import Random

from pinwheel.engine.challenge.cases import Route, SourceCase
from pinwheel.engine.challenge.faults import DRAWING, Failed
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.challenge.trials import LoadedReduction
from pinwheel.engine.growth import Growth, Point, Series, Survey, point_of

# Measuring may use this share of the budget for each worker, counting at most two workers.
_SHARE = 0.1


@dataclass(frozen=True)
class Measure:
    """A job that measures the output for one instance of this shape and size."""

    route: Route
    seed: int
    shape: str
    size: int

    def __call__(self, loaded: LoadedReduction) -> Point | str:
        """Run the reduction, and return the size of its output.

        If it raises or runs out of time, return a message instead. That is no fault, since the
        instance may be far larger than any that is decided.
        """
        problem = self.route.start
        try:
            draw = partial(problem.shapes()[self.shape], Random(self.seed), self.size)
            case = SourceCase(self.route, loaded.call(DRAWING, draw))
            measure = partial(point_of, problem.size(case.source), loaded.output_of(case))
            return loaded.call("measuring the output", measure)
        except Failed as failure:
            return f"{failure.fault.step_name} {failure.fault.detail}"


def survey_of(result: Result, routes: list[Route], most: float, workers: int) -> Survey:
    """Set up the measuring of growth, up to the size `most`. Its figures go to `result.growth`."""
    by_name = {route.name: route for route in routes}
    # A variant with gadgets of its own is measured from 3DM, since they may be what grows.
    has_own_gadgets = "gadgets" in by_name and by_name["gadgets"].is_changed
    route = by_name["chain" if has_own_gadgets else "main"]
    start = route.start
    series = [Series(shape) for shape in start.shapes()]
    result.growth = Growth(start.name, route.target, start.letter, start.is_np_hard, series)
    if not series:  # a user's own problem has no shapes
        result.growth.source += ", as its strategy draws it"
        result.growth.limit = "only what its strategy draws can be measured"
    if not start.has_size:
        result.growth.caveat = f"the problem {start.name} has no `size` to measure against"
    allowance = _SHARE * result.budget * min(2, workers)
    return Survey(result.growth, partial(Measure, route, result.seed), allowance, most)
