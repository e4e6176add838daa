"""Writing the measured growth as text and as JSON. The words say that it is a fit, not a proof.

A *figure* is a measure of an output, such as its number of tasks. A *shape* is a family of sources.
The *class* of a reduction says in which encoding its output has polynomial length (see
`classes.py`).
"""

from math import log10
from typing import Any

from pinwheel.engine.growth.classes import Growth
from pinwheel.engine.growth.figures import LENGTH, PERIOD, TASKS, UNARY

_WRITTEN = {
    "unary": "with periods in unary",
    "binary": "with periods in binary",
    "counts": "written as [period, count]",
}
_HARDNESS = {
    "unary": "strong NP-hardness, as in the paper",
    "binary": "ordinary NP-hardness, but not strong: in unary the periods are too long",
    "counts": "NP-hardness only of lists written as [period, count]: the tasks are too many",
}
_NOTHING = {
    "exponential": "the output is not polynomial in any encoding",
    "bounded": "the output does not grow, so the map must be deciding the source itself",
}


def sentence(growth: Growth) -> str:
    """Name the reduction's class, and say what hardness it would show."""
    name, reason = growth.judged()
    if not name:
        return f"no class: {reason}."
    fit = f"{name}, by a fit up to {growth.letter} = {growth.reach:,}."
    if name in _NOTHING:
        return f"{fit} Even if right, it would show no hardness: {_NOTHING[name]}."
    if growth.is_from_np_hard:
        shown = _HARDNESS[name]
    elif growth.source == growth.target and name != "unary":
        shown = "no new hardness, since it leads from a problem to itself"
    else:
        shown = f"only that {growth.target} {_WRITTEN[name]} is at least as hard as {growth.source}"
    return f"{fit} If right, and computed in polynomial time, it would show {shown}."


def magnitude(log: float) -> str:
    """Write the number whose logarithm to base 2 is `log`. Past a million, as a power of ten."""
    if log < 20:
        return f"{2**log:,.0f}"
    digits = log * log10(2)
    return f"10^{digits:.1f}" if digits < 100 else f"10^{digits:,.0f}"


def trend_text(growth: Growth, figure: str) -> str:
    """Say how a figure grows on its worst shape, as in "about n^2.0 (4,096 at n = 64: a ring)"."""
    trend, series = growth.worst(figure)
    if growth.is_bounded:
        return f"at most {magnitude(max(y for s in growth.measured for _, y in s.curve(figure)))}"
    how = {
        "polynomial": f"about {growth.letter}^{trend.degree:.1f}",
        "faster": "faster than polynomial",
        "unclear": "no degree yet",
    }[trend.kind]
    most = magnitude(series.logs[series.reach][figure])
    return f"{how} ({most} at {growth.letter} = {series.reach:,}: {series.shape})"


def shown_figures(growth: Growth) -> list[str]:
    """Choose the figures to print: the usual ones, and any other that outgrows a polynomial.

    The others are the number of distinct periods, and the bits of the largest number.
    """
    usual = TASKS, PERIOD, UNARY, LENGTH
    return [name for name in growth.figures if name in usual or growth.is_faster(name)]


def growth_rows(growth: Growth) -> list[tuple[str, str]]:
    """The lines about growth for a terminal, each as a heading (which may be empty) and a text."""
    rows = [f"{figure}: {trend_text(growth, figure)}" for figure in shown_figures(growth)]
    # Say why a shape ended early, unless the first line gives that reason already.
    if (ended := growth.ended) and ended[0].ended not in sentence(growth):
        share = f"{len(ended)} of {len(growth.series)} shapes ended early"
        rows.append(f'{share}, first "{ended[0].shape}": {ended[0].ended}')
    return [("growth", sentence(growth)), *(("", row) for row in rows)]


def growth_document(growth: Growth) -> dict[str, Any]:
    """The field `growth` of a challenge's JSON, as `docs/growth.md` describes it."""
    name, reason = growth.judged()
    worst = {figure: growth.worst(figure) for figure in growth.figures}
    return {
        "class": name,
        "reason": reason or None,
        "summary": sentence(growth),
        "up_to": growth.reach or None,
        "figures": {
            _key(figure): {
                "trend": trend.kind,
                "degree": round(trend.degree, 1) if trend.kind == "polynomial" else None,
                "shape": series.shape,
            }
            for figure, (trend, series) in worst.items()
        },
        "shapes": [
            {
                "name": series.shape,
                "ended": series.ended or None,
                "sizes": sorted(series.logs),
                "log10": {
                    _key(figure): [round(log * log10(2), 3) for _, log in series.curve(figure)]
                    for figure in worst
                },
            }
            for series in growth.series
        ],
    }


def _key(figure: str) -> str:
    return figure.replace(" ", "_")
