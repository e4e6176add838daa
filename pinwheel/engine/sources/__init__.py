"""One description for each problem that a reduction can start from or lead to.

The *stock* problems are those that come with the project, and that a reduction can name by a
string.
"""

import re
from typing import Any

from pinwheel.engine.sources.coloring import Coloring
from pinwheel.engine.sources.description import Answer, Description, Evidence, Unusable, one_line
from pinwheel.engine.sources.formulas import FORMULAS
from pinwheel.engine.sources.graphs import GRAPHS
from pinwheel.engine.sources.own import Own
from pinwheel.engine.sources.partition import Partition
from pinwheel.engine.sources.periods import PINWHEEL_PROBLEMS
from pinwheel.engine.sources.plain_three_dm import PlainMatching
from pinwheel.engine.sources.three_dms import THREE_DMS
from pinwheel.engine.sources.three_sat import ThreeSat
from pinwheel.engine.sources.vertex_cover import VertexCover
from pinwheel.problems import Formula
from pinwheel.reductions import Problem

__all__ = [
    "FORMULAS",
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

_ALL: list[Description[Any]] = [
    GRAPHS,
    THREE_DMS,
    PlainMatching("plain 3DM"),
    ThreeSat("3-SAT"),
    Coloring("3-coloring"),
    VertexCover("vertex cover"),
    Partition("partition"),
    *PINWHEEL_PROBLEMS.values(),
]
STOCK = {problem.name: problem for problem in _ALL}


def description_of(problem: object) -> Description[Any] | None:
    """Find the description for what a reduction gives as its `source` or `target`, or None.

    That may be a user's `Problem`, the name of a stock problem, or one of the classes `Graph`,
    `ThreeDM` and `Formula`. For anything else the result is None.
    """
    if isinstance(problem, Problem):
        return Own(problem)
    if isinstance(problem, str):
        return {_bare(name): found for name, found in STOCK.items()}.get(_bare(problem))
    if problem is Formula:
        return FORMULAS
    return next((found for found in (GRAPHS, THREE_DMS) if found.kind is problem), None)


def _bare(name: str) -> str:
    """Drop what may differ between two spellings of a problem's name.

    >>> _bare("Three-Colouring") == _bare("3-coloring")
    True
    """
    return re.sub(r"[\W_]", "", name.lower()).replace("colour", "color").replace("three", "3")
