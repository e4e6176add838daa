"""Hypothesis strategies for the paper's problems, and enumerators of all small instances.

Values are built or repaired, never filtered, and shrink toward the fewest vertices and triangles.
The names that are not in `__all__` serve the harness's own samplers.
"""

import pinwheel  # noqa: F401 (it makes `strategies.x` and `pinwheel.strategies.x` one module)

from .exhaustive import (
    dense_lists,
    disjoint_triangles,
    labelled_graphs,
    small_graphs,
    small_three_dms,
)
from .families import GRAPH_FAMILIES, THREE_DM_FAMILIES
from .formulas import FORMULA_SHAPES as FORMULA_SHAPES
from .formulas import cnf_formulas
from .formulas import sample_formula as sample_formula
from .formulas import small_formulas as small_formulas
from .graph_shapes import GRAPH_SHAPES as GRAPH_SHAPES
from .graph_shapes import JOINED_BY_TRIANGLES as JOINED_BY_TRIANGLES
from .graph_shapes import THREE_EACH as THREE_EACH
from .graph_shapes import THREE_EACH_AND_SIX as THREE_EACH_AND_SIX
from .graph_shapes import TWO_EACH as TWO_EACH
from .graphs import (
    graphs_with_partition,
    near_miss_graph_pairs,
    near_miss_graphs,
    no_graphs,
    source_graphs,
    yes_graphs,
)
from .invalid import GRAPH_RULES, THREE_DM_RULES, invalid_graphs, invalid_three_dms
from .matchings import (
    near_miss_three_dm_pairs,
    near_miss_three_dms,
    no_three_dms,
    three_dms,
    yes_three_dms,
)
from .periods import covering_systems, dense_instances, pinwheel_instances
from .quotas import Catalogue as Catalogue
from .quotas import Demand as Demand
from .quotas import Quota as Quota
from .quotas import Shape as Shape
from .sampling import sample_graph, sample_three_dm
from .three_dm_shapes import THREE_DM_SHAPES as THREE_DM_SHAPES

__all__ = [
    "GRAPH_FAMILIES",
    "GRAPH_RULES",
    "THREE_DM_FAMILIES",
    "THREE_DM_RULES",
    "cnf_formulas",
    "covering_systems",
    "dense_instances",
    "dense_lists",
    "disjoint_triangles",
    "graphs_with_partition",
    "invalid_graphs",
    "invalid_three_dms",
    "labelled_graphs",
    "near_miss_graph_pairs",
    "near_miss_graphs",
    "near_miss_three_dm_pairs",
    "near_miss_three_dms",
    "no_graphs",
    "no_three_dms",
    "pinwheel_instances",
    "sample_graph",
    "sample_three_dm",
    "small_graphs",
    "small_three_dms",
    "source_graphs",
    "three_dms",
    "yes_graphs",
    "yes_three_dms",
]
