"""Gathering what the page shows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from math import gcd
from operator import index
from typing import Any, TypeVar

from pinwheel.engine.claims.inspection import Inspection
from pinwheel.engine.sources import GRAPHS, STOCK
from pinwheel.problems import Cycle, Formula, Graph, ThreeDM, Triangle, Vertex, encodings
from pinwheel.problems.schedules import as_classes
from pinwheel.reductions import Block, Construction, Gadget, Place
from pinwheel.report import figures
from pinwheel.report.coloring import Color, Witnesses, colors_of, find_witnesses, tasks_of
from pinwheel.report.drawing import draw
from pinwheel.report.templating import template
from proofs_smt.oracle import Feasible, Infeasible

Shown = TypeVar("Shown")

MOST_ROWS = 60
MOST_GRIDS = 4
MOST_COLORS = 16
MOST_WITNESSES = 32


def render(
    title: str,
    described: str,
    found: Inspection,
    construction: Construction | None,
    *,
    problem: str = "packing",
    remarks: Sequence[str] = (),
) -> str:
    """With no construction, the page has only the graph, the periods and their schedule."""
    broken = [standing for standing in found.standings if standing.word == "fails"]
    fault = broken[0].detail if broken else ""
    parts = _parts(found, found.graph, construction, fault) if found.graph else {}
    witnesses: Witnesses | None = parts.get("witnesses")
    colors = witnesses.colors if witnesses else 0
    return template("page").render(
        title=title,
        described=described,
        remarks=remarks,
        found=found,
        broken=broken,
        is_3dm=found.three_dm is not None,
        formula=found.source if isinstance(found.source, Formula) else None,
        places=construction and _unless_broken(lambda: _places(construction, found)),
        problem=problem,
        schedule_word=STOCK[problem].solution_noun.partition(" ")[2],
        direction=_direction(found),
        unary_length=found.instance and encodings.unary_length(found.instance),
        slots=_unless_broken(lambda: figures.first_periods(found.verdict, colors)),
        limits={"rows": MOST_ROWS, "colors": MOST_COLORS, "witnesses": MOST_WITNESSES},
        **parts,
    )


def _direction(found: Inspection) -> str | None:
    """How the two answers compare, if both are known."""
    if found.has_solution is None or not isinstance(found.verdict, Feasible | Infeasible):
        return None
    if found.has_solution == isinstance(found.verdict, Feasible):
        return "agree"
    return "incomplete" if found.has_solution else "unsound"


def _unless_broken(compute: Callable[[], Shown]) -> Shown | None:
    """A variant's step may raise. The claims report that, and the page does without the figure."""
    with suppress(Exception, SystemExit):
        return compute()
    return None


def _parts(found: Inspection, graph: Graph, c: Construction | None, fault: str) -> dict[str, Any]:
    paper = Construction()
    markers, m, blocks = _steps(c or paper, graph)
    built = Counter(found.instance.counts if found.instance else {})
    if found.instance and (c is None or not tasks_of(blocks) <= built):
        blocks = {}  # they are not what was built
    witnesses = find_witnesses(found.instance, m, blocks) if found.instance and m else None
    if c is None and witnesses is None:
        markers = {}
    further = built - tasks_of(blocks)
    is_papers = bool(m) and not further and blocks == {v: paper.block(graph.n, m[v]) for v in m}
    partition = found.partition or _partition(found, graph)
    colors = _colors(found, graph, witnesses)
    false = [color for color in colors if not color.is_triangle]
    true = [(x, y, z) for x, y, z in (color.vertices for color in colors if color.is_triangle)]
    if len(true) == graph.n and not false:
        partition = true
    periods = witnesses.periods if witnesses else {}
    stuck = _inseparable(found, periods)
    # False triangles say more than the vertices that a failed claim happens to name.
    blamed = set() if false else _blamed(graph, markers, fault)
    focus = [v for color in false for v in color.vertices] or blamed or stuck
    parts = {
        "drawing": draw(graph, set(focus)),
        "markers": markers,
        "m": m,
        "blocks": blocks,
        "further": further,
        "is_papers": is_papers,
        "witnesses": witnesses,
        "colors": colors,
        "false_colors": false,
        "partition": partition,
        "outlined": partition or true,
        "home": {v: markers.get(frozenset(t)) for t in partition for v in t},
        "marked": blamed or set(stuck),
        "stuck": stuck,
        "clashes": _clashes(found, stuck[:MOST_WITNESSES], periods),
        "gadgets": c and _unless_broken(lambda: _gadgets(c, found.three_dm, graph)),
    }
    if c and is_papers and partition and found.standings:
        chosen = partition[:MOST_GRIDS]
        parts["grids"] = _unless_broken(lambda: [figures.grid(c, graph, t) for t in chosen])
        parts["stretch"] = _unless_broken(lambda: figures.stretch(c, graph, partition))
    return {"grids": None, "stretch": None} | parts


def _steps(
    c: Construction, graph: Graph
) -> tuple[dict[frozenset[Vertex], int], dict[Vertex, int], dict[Vertex, Block]]:
    """Markers, their products and blocks. Each is empty unless it is whole numbers throughout."""

    def products() -> dict[Vertex, int]:
        m = c.marker_products(graph)
        return {v: index(m[v]) for v in graph.vertices} if min(m.values()) > 0 else {}

    def blocks() -> dict[Vertex, Block]:
        made = c.blocks(graph)
        return {v: Block(*map(index, made[v])) for v in graph.vertices}

    markers = _unless_broken(lambda: {frozenset(t): index(p) for t, p in c.markers(graph).items()})
    m = _unless_broken(products) or {}
    return markers or {}, m, (_unless_broken(blocks) or {}) if m else {}


def _places(c: Construction, found: Inspection) -> list[Place]:
    return c.places(found.source) if isinstance(found.source, Formula) else []


def _gadgets(c: Construction, source: ThreeDM | None, graph: Graph) -> list[Gadget]:
    gadgets = c.gadgets(source) if source else []
    named = {v for g in gadgets for d in g.diamonds for v in (*g.triple, d.apex, d.u, d.v)}
    return gadgets if named <= set(graph.vertices) else []


def _partition(found: Inspection, graph: Graph) -> Sequence[Triangle]:
    """A variant's gadget graph may have one although its source has no matching."""
    is_new = found.three_dm is not None and graph != Construction().graph(found.three_dm)
    is_possible = found.has_solution or (is_new and found.has_solution is not None)
    if found.is_large and isinstance(found.source, Formula):
        return ()  # it was never searched for
    return (GRAPHS.answer(graph).solution or ()) if is_possible else ()


def _colors(found: Inspection, graph: Graph, witnesses: Witnesses | None) -> list[Color]:
    if not (witnesses and isinstance(verdict := found.verdict, Feasible)):
        return []
    if isinstance(verdict.certificate, Cycle) and not verdict.instance.is_dense:
        return []  # its tasks need not keep to one residue
    return colors_of(graph, as_classes(verdict.instance, verdict.certificate), witnesses)


def _blamed(graph: Graph, markers: Mapping[frozenset[Vertex], int], fault: str) -> set[Vertex]:
    named = set(re.findall(r"marker (\d+)", fault))
    blamed = vertices_named_in(fault, graph)
    return blamed.union(*(t for t, p in markers.items() if p < 10**40 and str(p) in named))


def vertices_named_in(message: str, graph: Graph) -> set[Vertex]:
    """The vertices whose names stand in a message. It only decides what a drawing highlights."""
    return {v for v in graph.vertices if re.search(rf"(?<!\w){re.escape(v)}(?!\w)", message)}


def _inseparable(found: Inspection, periods: Mapping[Vertex, int]) -> list[Vertex]:
    """A vertex for each period that the oracle's reason singles out, if they are all witnesses."""
    if not (isinstance(found.verdict, Infeasible) and found.verdict.modulus):
        return []
    first = {period: v for v, period in reversed(list(periods.items()))}
    chosen = {first.get(period) for period in found.verdict.periods}
    return [] if None in chosen else [v for v in periods if v in chosen]


def _clashes(
    found: Inspection, stuck: list[Vertex], periods: Mapping[Vertex, int]
) -> set[frozenset[Vertex]]:
    modulus = found.verdict.modulus if isinstance(found.verdict, Infeasible) else None
    pairs = combinations(stuck, 2)
    return {frozenset((u, v)) for u, v in pairs if gcd(periods[u], periods[v]) == modulus}
