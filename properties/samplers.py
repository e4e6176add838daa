"""How many instances of which sizes each kind of property gets, so that it meets every shape.

The counts are those of the default profile. `strategies/quotas.py` says what a shape, a band and a
quota are.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import Any

from pinwheel.engine.claims.domains import Batch, Described, Sampler
from pinwheel.problems import Graph
from pinwheel.reductions import Construction
from pinwheel.strategies import (
    FORMULA_SHAPES,
    GRAPH_SHAPES,
    JOINED_BY_TRIANGLES,
    THREE_DM_SHAPES,
    THREE_EACH,
    THREE_EACH_AND_SIX,
    TWO_EACH,
    Demand,
    Quota,
    Shape,
    disjoint_triangles,
    small_formulas,
)

from .outputs import instance_of

# Building and checking a schedule takes about a second for each eight million tasks.
MOST_LISTED = 2_500_000
# A variant's output may be larger than the paper's. Past this many tasks it is not listed at all.
MOST_TASKS = 20_000_000

_SIZES: dict[str, tuple[str, Callable[[Any], int]]] = {
    "graph": ("n", lambda graph: graph.n),
    "source": ("q", lambda source: source.q),
    "formula": ("clauses", lambda formula: len(formula.clauses)),
}


def sampler(
    name: str,
    argument: str,
    demand: Demand[Any],
    notable_size: int = 0,
    suits: Callable[[Construction, Any], bool] | None = None,
) -> Sampler:
    """Make a sampler whose cases give `argument` the instances that meet this demand.

    With `suits`, an instance must also suit the construction under test. Another is drawn for one
    that does not, and the run names any quota that stays unmet for that reason.
    """
    letter, size_of = _SIZES[argument]

    def in_words(quota: Quota) -> str:
        band = f"{letter} from {quota.band[0]} to {quota.band[-1]}"
        return f"{quota.shape} ({'yes' if quota.answer else 'no'}, {band})"

    def draw(random: Random, share: float, construction: Construction) -> Batch:
        def accepts(instance: Any) -> bool:
            return demand.accepts(instance) and (suits is None or suits(construction, instance))

        drawn, unmet = replace(demand, accepts=accepts).draw(random, share)
        cases = [
            Described({argument: it}, size_of(it), answer, shapes) for it, answer, shapes in drawn
        ]
        return Batch(cases, [*map(in_words, demand.quotas())], [*map(in_words, unmet)])

    return Sampler(name, draw, reads_construction=suits is not None, notable_size=notable_size)


def _is_not_fixed(graph: Graph) -> bool:
    """Every run tries the plain disjoint triangles anyway, so they do not count as generated."""
    return len(graph.edges) > 3 * graph.n or graph != disjoint_triangles(graph.n)


def _can_be_listed(graph: Graph) -> bool:
    """Whether the paper's A(G) has few enough tasks."""
    return Construction().instance(graph).tasks <= MOST_LISTED


def _variant_can_be_listed(construction: Construction, graph: Graph) -> bool:
    """Whether the construction under test keeps to the limit on tasks for this graph.

    A right variant may give far more tasks than the paper does. It only has to hand out the markers
    in another order, so that a vertex in three triangles gets three large ones.
    """
    try:
        return instance_of(construction, graph).tasks <= MOST_TASKS
    except (Exception, SystemExit):
        return True  # keep the graph, so that the property reports the fault with it


def _is_too_heavy(shape: Shape[Graph], band: range) -> bool:
    """Whether A(G) would have millions of tasks, or the band is too thin for local shapes."""
    if shape.name == THREE_EACH_AND_SIX:
        return True
    if shape.name == THREE_EACH:
        return band.start >= 8
    return band.start > 30 and (shape.name in (TWO_EACH, JOINED_BY_TRIANGLES) or not shape.is_whole)


# For properties that only compute on the instance.
GRAPHS = sampler(
    "graphs",
    "graph",
    Demand(
        GRAPH_SHAPES,
        {range(4, 8): 690, range(8, 16): 190, range(16, 31): 75, range(31, 101): 45},
        accepts=_is_not_fixed,
    ),
)
THREE_DMS = sampler(
    "3DM instances",
    "source",
    Demand(
        THREE_DM_SHAPES, {range(3, 5): 860, range(5, 9): 96, range(9, 17): 24, range(17, 41): 20}
    ),
)
FORMULAS = sampler(
    "formulas",
    "formula",
    Demand(
        FORMULA_SHAPES,
        {range(1, 4): 70, range(4, 9): 30},
        accepts=lambda formula: formula not in small_formulas(),
    ),
)

# For properties that decode a schedule. They read only the witnesses, so any graph will do.
_YES_GRAPHS = Demand(
    GRAPH_SHAPES, {range(4, 8): 140, range(8, 31): 40, range(31, 101): 22}, answers=(True,)
)
DECODED_GRAPHS = sampler("graphs with a schedule to decode", "graph", _YES_GRAPHS, notable_size=8)
# For properties that list a residue for every task. What costs is a vertex with several large
# markers, so these graphs have little in them beside their shape.
LISTED_GRAPHS = sampler(
    "graphs with a schedule to build",
    "graph",
    replace(
        _YES_GRAPHS,
        counts={range(4, 8): 130, range(8, 31): 62, range(31, 101): 10},
        accepts=_can_be_listed,
        leaves_out=_is_too_heavy,
        is_light=True,
    ),
    notable_size=8,
    suits=_variant_can_be_listed,
)


def for_the_oracle(band: range, answer: bool, count: int) -> Sampler:
    """Graphs of one answer for the theorem itself.

    Each answer has a test, to share out the work.
    """
    demand = Demand(GRAPH_SHAPES, {band: count}, answers=(answer,))
    sizes = f"n up to {band[-1]}"
    return sampler(f"{'yes' if answer else 'no'}-graphs for the oracle, {sizes}", "graph", demand)


def for_coq(argument: str, demand: Demand[Any]) -> Sampler:
    """Instances of the whole shapes only, since Coq takes a while for each."""
    whole_only = replace(demand, leaves_out=lambda shape, _: not shape.is_whole)
    return sampler(
        f"{'graphs' if argument == 'graph' else '3DM instances'} for Coq", argument, whole_only
    )
