"""The part of a challenge that measures growth. It needs the instance map, and no answers."""

from dataclasses import dataclass
from functools import partial
from random import Random

from pinwheel.engine.challenge.cases import Case, Route
from pinwheel.engine.challenge.faults import DRAWING, Failed
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.challenge.trials import Bench
from pinwheel.engine.growth import Growth, Point, Series, Survey, point_of

_SHARE = 0.1  # of the time of two workers, or of the only one


@dataclass(frozen=True)
class Measure:
    route: Route
    seed: int
    shape: str
    size: int

    def __call__(self, bench: Bench) -> Point | str:
        """Or why there is none. That is no fault: no answer is asked of this instance."""
        problem = self.route.start
        try:
            draw = partial(problem.shapes()[self.shape], Random(self.seed), self.size)
            case = Case(self.route, bench.call(DRAWING, draw))
            measure = partial(point_of, problem.size(case.source), bench.output_of(case))
            return bench.call("measuring the output", measure)
        except Failed as failure:
            return f"{failure.fault.step_name} {failure.fault.detail}"


def survey_of(result: Result, routes: list[Route], most: float, workers: int) -> Survey:
    """A variant with gadgets of its own is measured from 3DM, since they may be what grows."""
    route = routes[-1] if any(r.name == "gadgets" and r.is_changed for r in routes) else routes[0]
    start = route.start
    series = [Series(shape) for shape in start.shapes()]
    result.growth = Growth(start.name, route.target, start.letter, start.is_np_hard, series)
    if not series:
        result.growth.source += ", as its strategy draws it"
        result.growth.limit = "only what its strategy draws can be measured"
    if not start.has_size:
        result.growth.caveat = f"the problem {start.name} has no `size` to measure against"
    allowance = _SHARE * result.budget * min(2, workers)
    return Survey(result.growth, partial(Measure, route, result.seed), allowance, most)
