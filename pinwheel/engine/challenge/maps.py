"""A `Construction` or a `Reduction`, as maps from one problem to another.

A *route* names a map and the two problems that it joins. `Route` in `cases.py` lists the four
routes of a construction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from hypothesis.strategies import SearchStrategy

from pinwheel.engine.challenge.cases import Route, RouteName
from pinwheel.engine.sources import FORMULAS, GRAPHS, STOCK, THREE_DMS, Description, description_of
from pinwheel.engine.variants import Subject, overridden
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction, GadgetReduction, Problem, Reduction, RingReduction

# Each route of a construction: its source problem, its share of the time, and its scale. The gadget
# graph of a 3DM instance has an n of about 8q, and one clause costs about as much.
_ROUTES: dict[RouteName, tuple[Description[Any], float, int]] = {
    "main": (GRAPHS, 1.0, 1),
    "gadgets": (THREE_DMS, 0.6, 8),
    "chain": (THREE_DMS, 0.25, 8),
    "rings": (FORMULAS, 0.3, 8),
}
# A route on which a variant changes no step keeps only this fraction of its share of the time.
_IF_UNCHANGED = 0.15


class Stage(NamedTuple):
    """One call of a user's method on the way along a route."""

    name: str
    method: Callable[[Any], Any]
    leads_to: Description[Any]


@dataclass(frozen=True)
class Map:
    """A route, with the code that runs it. Unlike a route, it never leaves its worker."""

    route: Route
    stages: tuple[Stage, ...]
    papers: Callable[[Any], Any] | None = None  # the paper's map, if this one departs from it
    # The user's maps from a solution of the source to one of the output, and back, if given.
    forward: Callable[[Any, Any], Any] | None = None
    backward: Callable[[Any, Any], Any] | None = None


def maps_of(subject: Subject) -> list[Map]:
    """List the maps that a challenge tests, the main one first."""
    if isinstance(subject, Reduction):
        return [_of_reduction(subject)]
    if not isinstance(subject, Construction):
        raise BadInput(f"expected a Construction or a Reduction, not {type(subject).__name__}")
    # A step may be replaced in the class, or by an attribute of the object itself.
    changed = overridden(subject) | vars(subject).keys()
    in_gadgets = changed.intersection(dir(GadgetReduction))
    in_rings = changed.intersection(dir(RingReduction))
    in_markers = changed - in_gadgets - in_rings  # the steps that lead from a graph to periods

    paper = Construction()
    three_dm = Stage("three_dm", subject.three_dm, THREE_DMS)
    graph = Stage("graph", subject.graph, GRAPHS)
    instance = Stage("instance", subject.instance, STOCK["packing"])

    def papers_chain(source: Any) -> object:
        return paper.instance(paper.graph(source))

    return [
        _of_construction("main", (instance,), bool(in_markers), paper.instance),
        _of_construction("gadgets", (graph,), bool(in_gadgets), paper.graph),
        _of_construction("chain", (graph, instance), bool(in_markers or in_gadgets), papers_chain),
        _of_construction("rings", (three_dm,), bool(in_rings), paper.three_dm),
    ]


def _of_construction(
    name: RouteName, stages: tuple[Stage, ...], is_changed: bool, papers: Callable[[Any], Any]
) -> Map:
    """Make one map of a construction. `papers` is the same map as the paper defines it."""
    start, share, scale = _ROUTES[name]
    if not is_changed:
        share *= _IF_UNCHANGED
    route = Route(name, start, stages[-1].leads_to, share, scale, is_changed)
    return Map(route, stages, papers if is_changed else None)


def _of_reduction(reduction: Reduction) -> Map:
    """Make the one map of a user's `Reduction`. Raise `BadInput` if it lacks something."""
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
    # To test `forward` or `backward`, we must be able to solve the problem where it starts, and to
    # check a solution of the problem where it ends.
    for step, first, last in (("forward", source, target), ("backward", target, source)):
        for problem, needed in ((first, "solve"), (last, "check")):
            if step in own and isinstance(problem, Problem) and not getattr(problem, needed):
                raise BadInput(f"to check {name}.{step}, give {problem.name!r} a {needed} function")
    return Map(
        Route("main", start, end),
        (Stage("instance", reduction.instance, end),),
        forward=reduction.forward if "forward" in own else None,
        backward=reduction.backward if "backward" in own else None,
    )
