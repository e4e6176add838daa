"""Gathering what the page shows. The template escapes every value, so names stay text."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import combinations
from math import gcd
from typing import Any, TypeVar

from jinja2 import Environment, PackageLoader, StrictUndefined

from pinwheel import __version__
from pinwheel.exact import find_partition
from pinwheel.problems import Graph, ThreeDM, Vertex, encodings
from pinwheel.reductions import Construction
from pinwheel.report import figures
from pinwheel.report.drawing import draw
from proofs_smt.oracle import Infeasible
from properties.harness.one_instance.inspection import MAX_N, Inspection

Shown = TypeVar("Shown")

MOST_ROWS = 60
MOST_GRIDS = 8
MOST_COLORS = 16
MOST_WITNESSES = 32


def render(title: str, described: str, found: Inspection, construction: Construction) -> str:
    environment = Environment(
        loader=PackageLoader("pinwheel.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = lambda value: f"{value:,}"
    broken = [standing for standing in found.standings if standing.word == "fails"]
    fault = broken[0].detail if broken else ""
    return environment.get_template("page.html.jinja").render(
        title=title,
        described=described,
        version=__version__,
        found=found,
        broken=broken,
        is_3dm=isinstance(found.source, ThreeDM),
        unary_length=found.instance and encodings.unary_length(found.instance),
        limits={"n": MAX_N, "rows": MOST_ROWS, "colors": MOST_COLORS, "witnesses": MOST_WITNESSES},
        **(_parts(found, found.graph, construction, fault) if found.graph else {}),
    )


def _unless_broken(compute: Callable[[], Shown]) -> Shown | None:
    """A variant's step may raise. The claims report that, and the page does without the figure."""
    with suppress(Exception, SystemExit):
        return compute()
    return None


def _parts(found: Inspection, graph: Graph, c: Construction, fault: str) -> dict[str, Any]:
    markers = _unless_broken(lambda: c.markers(graph)) or {}
    m = _unless_broken(lambda: c.marker_products(graph)) or {}
    blocks = _unless_broken(lambda: c.blocks(graph)) or {}
    periods = {v: block.witness_period for v, block in blocks.items()}
    partition = found.partition or (found.has_solution and find_partition(graph)) or ()
    stuck = _inseparable(found, periods)
    numbers = set(re.findall(r"marker (\d+)", fault))
    blamed = {
        v for v in graph.vertices if fault and re.search(rf"(?<!\w){re.escape(v)}(?!\w)", fault)
    }
    blamed |= {v for triangle, p in markers.items() if str(p) in numbers for v in triangle}
    source = found.source
    return {
        "drawing": draw(graph, blamed or set(stuck)),
        "markers": {frozenset(triangle): p for triangle, p in markers.items()},
        "frozenset": frozenset,
        "m": m,
        "blocks": blocks,
        "partition": partition,
        "marked": blamed or set(stuck),
        "stuck": stuck,
        "clashes": _clashes(found, stuck[:MOST_WITNESSES], periods),
        "gadgets": _unless_broken(lambda: c.gadgets(source)) if isinstance(source, ThreeDM) else [],
        "grids": _unless_broken(
            lambda: [figures.grid(c, graph, t) for t in partition[:MOST_GRIDS]]
        ),
        "stretch": _unless_broken(lambda: figures.stretch(c, graph, partition))
        if partition
        else [],
    }


def _inseparable(found: Inspection, periods: dict[Vertex, int]) -> list[Vertex]:
    """A vertex for each witness period that the oracle's reason singles out."""
    if not isinstance(found.verdict, Infeasible):
        return []
    first = {period: v for v, period in reversed(periods.items())}
    chosen = {first.get(period) for period in found.verdict.periods}
    return [v for v in periods if v in chosen]


def _clashes(
    found: Inspection, stuck: list[Vertex], periods: dict[Vertex, int]
) -> set[frozenset[Vertex]]:
    modulus = found.verdict.modulus if isinstance(found.verdict, Infeasible) else None
    pairs = combinations(stuck, 2)
    return {frozenset((u, v)) for u, v in pairs if gcd(periods[u], periods[v]) == modulus}
