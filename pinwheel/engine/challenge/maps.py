"""A `Construction` or a `Reduction`, as maps from one problem to another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hypothesis.strategies import SearchStrategy

from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, ThreeDM
from pinwheel.reductions import Construction, GadgetReduction, Problem, Reduction
from pinwheel.reductions.own import Source, Target
from pinwheel.engine.challenge.cases import Route
from properties.challenge.loading import Subject, overridden

PINWHEEL_PROBLEMS = ("packing", "dense", "covering", "exact")

Stage = tuple[str, Callable[[Any], Any], Target]
CertificateMap = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class Map:
    route: Route
    source: Source
    stages: tuple[Stage, ...]  # each with its name, and the problem that it leads to
    papers: Callable[[Any], Any] | None = None  # the same map in the paper
    forward: CertificateMap | None = None
    backward: CertificateMap | None = None

    @property
    def target(self) -> Target:
        return self.stages[-1][2]


def maps_of(subject: Subject) -> list[Map]:
    if isinstance(subject, Reduction):
        return [_of_reduction(subject)]
    if not isinstance(subject, Construction):
        raise BadInput(f"expected a Construction or a Reduction, not {type(subject).__name__}")
    paper, changed = Construction(), overridden(subject) | vars(subject).keys()
    gadgets = changed.intersection(dir(GadgetReduction))
    graph: Stage = ("graph", subject.graph, Graph)
    instance: Stage = ("instance", subject.instance, "packing")
    routes = (
        Route("main", "graph", "packing", is_changed=bool(changed - gadgets)),
        Route("gadgets", "3DM", "graph", is_changed=bool(gadgets)),
        Route("chain", "3DM", "packing", is_changed=bool(changed)),
    )
    return [
        Map(routes[0], Graph, (instance,), paper.instance),
        Map(routes[1], ThreeDM, (graph,), paper.graph),
        Map(routes[2], ThreeDM, (graph, instance), lambda dm: paper.instance(paper.graph(dm))),
    ]


def _of_reduction(reduction: Reduction) -> Map:
    name, own = type(reduction).__name__, overridden(reduction)
    source: Any = getattr(reduction, "source", None)
    target = reduction.target
    if not _is_problem(source):
        raise BadInput(f"{name} must set source to Graph, ThreeDM or a Problem, not {source!r}")
    if not (_is_problem(target) or target in PINWHEEL_PROBLEMS):
        words = ", ".join(map(repr, PINWHEEL_PROBLEMS))
        raise BadInput(f"{name} has target {target!r}; use {words}, Graph, ThreeDM or a Problem")
    if "instance" not in own:
        raise BadInput(f"{name} must define instance(self, source)")
    if isinstance(source, Problem) and not isinstance(source.instances, SearchStrategy):
        raise BadInput(f"the source of {name} needs a Hypothesis strategy as its instances")
    for step, start, end in (("forward", source, target), ("backward", target, source)):
        for problem, needed in ((start, "solve"), (end, "check")):
            if step in own and isinstance(problem, Problem) and not getattr(problem, needed):
                raise BadInput(f"to check {name}.{step}, give {problem.name!r} a {needed} function")
    return Map(
        Route("main", _name(source), _name(target), is_own=isinstance(source, Problem)),
        source,
        (("instance", reduction.instance, target),),
        forward=reduction.forward if "forward" in own else None,
        backward=reduction.backward if "backward" in own else None,
    )


def _is_problem(problem: object) -> bool:
    return problem is Graph or problem is ThreeDM or isinstance(problem, Problem)


def _name(problem: Target) -> str:
    if isinstance(problem, Problem):
        return str(problem.name)
    return problem if isinstance(problem, str) else "graph" if problem is Graph else "3DM"
