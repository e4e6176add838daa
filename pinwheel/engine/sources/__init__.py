"""One description for each problem that a reduction can start from or lead to."""

from typing import Any

from pinwheel.engine.sources.description import Answer, Description, Evidence, Unusable, one_line
from pinwheel.engine.sources.graphs import GRAPHS
from pinwheel.engine.sources.own import Own
from pinwheel.engine.sources.periods import PINWHEEL_PROBLEMS
from pinwheel.engine.sources.three_dms import THREE_DMS
from pinwheel.reductions import Problem

__all__ = [
    "GRAPHS",
    "STOCK",
    "THREE_DMS",
    "Answer",
    "Description",
    "Evidence",
    "Unusable",
    "description_of",
    "one_line",
]

STOCK: dict[str, Description[Any]] = {"graph": GRAPHS, "3DM": THREE_DMS, **PINWHEEL_PROBLEMS}


def description_of(problem: object) -> Description[Any] | None:
    """Of whatever a reduction gives as its `source` or `target`."""
    if isinstance(problem, Problem):
        return Own(problem)
    if isinstance(problem, str):
        return next((d for name, d in STOCK.items() if name.lower() == problem.lower()), None)
    return next((found for found in (GRAPHS, THREE_DMS) if found.kind is problem), None)
