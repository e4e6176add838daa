"""A `Construction` or a `Reduction`, as maps from one problem to another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hypothesis.strategies import SearchStrategy

from pinwheel.engine.challenge.cases import Route
from pinwheel.engine.sources import GRAPHS, STOCK, THREE_DMS, Description, description_of
from pinwheel.engine.variants import Subject, overridden
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction, GadgetReduction, Problem, Reduction

_GADGET_GROWTH = 8  # n is about this many times q
_IF_UNCHANGED = 0.15  # of its share of the time, for a route that is the paper's own

Stage = tuple[str, Callable[[Any], Any], Description[Any]]


@dataclass(frozen=True)
class Map:
    route: Route
    stages: tuple[Stage, ...]  # each with its name, and the problem that it leads to
    papers: Callable[[Any], Any] | None = None  # the paper's map, if this one departs from it
    forward: Callable[[Any, Any], Any] | None = None
    backward: Callable[[Any, Any], Any] | None = None


def maps_of(subject: Subject) -> list[Map]:
    if isinstance(subject, Reduction):
        return [_of_reduction(subject)]
    if not isinstance(subject, Construction):
        raise BadInput(f"expected a Construction or a Reduction, not {type(subject).__name__}")
    paper, changed = Construction(), overridden(subject) | vars(subject).keys()
    gadgets = changed.intersection(dir(GadgetReduction))
    graph: Stage = ("graph", subject.graph, GRAPHS)
    instance: Stage = ("instance", subject.instance, STOCK["packing"])

    def chain(source: Any) -> object:
        return paper.instance(paper.graph(source))

    def one(name: Any, share: float, steps: set[str], papers: Any, *stages: Stage) -> Map:
        start, scale = (GRAPHS, 1) if name == "main" else (THREE_DMS, _GADGET_GROWTH)
        share *= 1 if steps else _IF_UNCHANGED
        route = Route(name, start, stages[-1][2], share, scale, bool(steps))
        return Map(route, stages, papers if steps else None)

    return [
        one("main", 1.0, changed - gadgets, paper.instance, instance),
        one("gadgets", 0.6, gadgets, paper.graph, graph),
        one("chain", 0.25, changed, chain, graph, instance),
    ]


def _of_reduction(reduction: Reduction) -> Map:
    name, own = type(reduction).__name__, overridden(reduction)
    source, target = getattr(reduction, "source", None), reduction.target
    start, end = description_of(source), description_of(target)
    if not (start and end):
        field, given = ("target", target) if start else ("source", source)
        choices = f"Graph, ThreeDM, a Problem, or one of {', '.join(map(repr, STOCK))}"
        raise BadInput(f"{name} must set {field} to {choices}; it is {given!r}")
    if "instance" not in own:
        raise BadInput(f"{name} must define instance(self, source)")
    if isinstance(source, Problem) and not isinstance(source.instances, SearchStrategy):
        raise BadInput(f"the source of {name} needs a Hypothesis strategy as its instances")
    for step, first, last in (("forward", source, target), ("backward", target, source)):
        for problem, needed in ((first, "solve"), (last, "check")):
            if step in own and isinstance(problem, Problem) and not getattr(problem, needed):
                raise BadInput(f"to check {name}.{step}, give {problem.name!r} a {needed} function")
    return Map(
        Route("main", start, end),
        (("instance", reduction.instance, end),),
        forward=reduction.forward if "forward" in own else None,
        backward=reduction.backward if "backward" in own else None,
    )
