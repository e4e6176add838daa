"""What a page is about: a source instance, what was built from it, and the two answers."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from pinwheel.engine.challenge.maps import maps_of
from pinwheel.engine.claims.inspection import Inspection, has_solution, reduced
from pinwheel.engine.sources import FORMULAS, GRAPHS, THREE_DMS, Unusable, description_of
from pinwheel.engine.sources.periods import PINWHEEL_PROBLEMS
from pinwheel.formats.certificates import parse_certificate
from pinwheel.formats.documents import from_document
from pinwheel.formats.sources import Source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Instance, Invalid, Schedule
from pinwheel.reductions import Construction, Reduction
from proofs_smt.oracle import Feasible, Verdict

_NOT_DRAWN = "a page is drawn only for a reduction from a graph or 3DM to a pinwheel problem"


@dataclass(frozen=True)
class Stored:
    """The output that a challenge saved. It can be drawn without running the variant's code."""

    problem: str = "packing"
    graph: Graph | None = None
    instance: Instance | None = None
    schedule: Schedule | None = None

    @classmethod
    def of(cls, saved: dict[str, Any]) -> Self:
        problem, graph, instance, schedule = saved.get("target"), None, None, None
        if saved.get("route") == "gadgets":
            problem, graph = "packing", saved.get("output")
        if saved.get("route") == "rings":
            problem = "packing"
        is_drawn = saved.get("problem", "graph") in (GRAPHS.name, THREE_DMS.name, FORMULAS.name)
        if "literal" in saved or not is_drawn or problem not in [*PINWHEEL_PROBLEMS]:
            raise BadInput(f"{_NOT_DRAWN}; `pinwheel challenge --replay` shows this one")
        if saved.get("schedule"):
            instance, build, _ = parse_certificate(json.dumps(saved["schedule"]))
            with suppress(Invalid):  # the oracle is asked instead
                schedule = build()
        elif saved.get("periods"):
            instance = from_document(saved, Instance)
        return cls(problem, from_document(graph, Graph) if graph else None, instance, schedule)


def built(
    source: Source, subject: Construction | Reduction | None, stored: Stored
) -> tuple[Inspection, str]:
    """Run the reduction, or take the saved output. Also return the problem that it leads to."""
    if isinstance(subject, Construction):
        return reduced(source, subject), "packing"
    graph = source if isinstance(source, Graph) else stored.graph
    if subject is None:
        return Inspection(source, graph, stored.instance), stored.problem
    (mapping,) = maps_of(subject)
    route = mapping.route
    if route.start not in (GRAPHS, THREE_DMS) or route.end not in PINWHEEL_PROBLEMS.values():
        raise BadInput(_NOT_DRAWN)
    if route.start != description_of(type(source)):
        raise BadInput(f"{type(subject).__name__} takes a {route.source} instance; this is none")
    try:
        instance = route.end.value_of(subject.instance(source))
    except Unusable as error:
        raise BadInput(f"instance() {error}") from None
    except (Exception, SystemExit) as error:
        raise BadInput(f"instance() raised {type(error).__name__}: {error}") from None
    return Inspection(source, graph, instance), route.target


def is_large(found: Inspection) -> bool:
    return found.is_large


def answer(found: Inspection, problem: str, stored: Stored, seconds: float) -> None:
    """Fill in both answers. A saved schedule counts only once it has been checked again."""
    found.has_solution = has_solution(found.source)
    if found.instance:
        verdict = _saved(found.instance, problem, stored)
        asked = PINWHEEL_PROBLEMS[problem]
        found.verdict = asked.verdict(found.instance, seconds) if verdict is None else verdict


def _saved(instance: Instance, problem: str, stored: Stored) -> Verdict | None:
    schedule: Any = stored.schedule
    if schedule and instance == stored.instance and (problem != "dense" or instance.is_dense):
        with suppress(Invalid):
            return Feasible(
                "the saved schedule", instance, schedule, problem=PINWHEEL_PROBLEMS[problem].problem
            )
    return None
