"""The page of a challenge: its verdict, the growth beside the paper's, and the cases by size."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from math import log2
from random import Random
from typing import Any

from pinwheel.engine.challenge import Result, wording
from pinwheel.engine.challenge.cases import Route
from pinwheel.engine.challenge.outcome import Tally
from pinwheel.engine.growth import Growth, Series, point_of
from pinwheel.engine.growth.survey import SIZES
from pinwheel.engine.growth.wording import sentence, shown_figures, trend_text
from pinwheel.engine.sources import GRAPHS
from pinwheel.reductions import Construction
from pinwheel.report.charts import Chart
from pinwheel.report.templating import template


def render(title: str, result: Result, files: Mapping[str, str]) -> str:
    growth = result.growth
    paper = _papers(max((series.reach for series in growth.series), default=0))
    return template("challenge").render(
        title=title[0].upper() + title[1:],
        result=result,
        headline=wording.headline(result),
        rows=wording.details(replace(result, growth=Growth()), files),
        growth=growth,
        sentence=sentence(growth),
        figures=[_figure(growth, name, paper) for name in shown_figures(growth)],
        routes=[_cases(*item) for item in wording.by_route(result) if any(vars(item[1]).values())],
    )


def _papers(reach: int) -> Series:
    """On the graphs that have the most triangles, which are its worst."""
    series = Series("dense and random, yes")
    for size in (size for size in SIZES if size <= reach):
        graph = GRAPHS.shapes()[series.shape](Random(0), size)
        series.add(point_of(size, Construction().instance(graph)))
    return series


def _figure(growth: Growth, name: str, paper: Series) -> dict[str, Any]:
    papers = paper.curve(name) if any(name in logs for logs in paper.logs.values()) else []
    return {
        "name": name,
        "trend": trend_text(growth, name),
        "worst": growth.worst(name)[1],
        "paper": papers,
        "chart": Chart([papers, *(series.curve(name) for series in growth.series)]),
    }


def _cases(route: Route, tally: Tally) -> dict[str, Any]:
    counts = {side: Counter(sizes.values()) for side, sizes in vars(tally).items()}
    sides = {"decided": ("yes", "no"), "open": ("unknown", "left_out")}
    curves = {
        name: [(log2(max(1, size)), log2(n)) for size, n in (counts[a] + counts[b]).items()]
        for name, (a, b) in sides.items()
    }
    return {
        "name": wording.route_name(route),
        "letter": route.start.letter,
        "tally": tally,
        "sizes": sorted(set().union(*counts.values())),
        "counts": counts,
        "curves": curves,
        "chart": Chart([*curves.values()]),
    }
