"""What the properties range over: every small case first, and then generated ones."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from pinwheel import strategies as generate
from pinwheel.engine.claims.domains import Case as Case
from pinwheel.engine.claims.domains import Domain as Domain
from pinwheel.engine.claims.domains import Scale as Scale
from pinwheel.engine.claims.domains import at_size as at_size
from pinwheel.engine.claims.domains import cases as cases

from . import large


def graphs(share: Fraction = Fraction(1), **families: st.SearchStrategy[Any]) -> Domain:
    return Domain(
        {name: st.fixed_dictionaries({"graph": family}) for name, family in families.items()},
        share,
        lambda: ({"graph": graph} for graph in generate.small_graphs()),
        "n ≤ 3",
        arguments=("graph",),
    )


def three_dms(share: Fraction, triples: int, **families: st.SearchStrategy[Any]) -> Domain:
    """The exhaustive part has q = 2 and at most this many triples, of a possible six."""
    return Domain(
        {name: st.fixed_dictionaries({"source": family}) for name, family in families.items()},
        share,
        lambda: ({"source": s} for s in generate.small_three_dms() if len(s.triples) <= triples),
        "q = 2" if triples == 6 else f"q = 2, {triples} triples",
        arguments=("source",),
    )


def _any_graphs(max_n: int) -> st.SearchStrategy[Any]:
    kinds = generate.source_graphs, generate.yes_graphs, generate.near_miss_graphs
    return st.one_of([kind(max_n=max_n) for kind in kinds])


# A graph of every size, so that no seed misses a fault that hangs on n alone.
GRAPHS = replace(
    graphs(Fraction(3, 4), any=_any_graphs(30)),
    landmarks=lambda: ({"graph": generate.disjoint_triangles(n)} for n in range(4, 31)),
)
# These properties take time linear in the graph.
GRAPHS_AT_SIZE = replace(
    GRAPHS,
    scale=Scale(lambda n: {"graph": large.ring(n)}, large.SMALLEST_RING, large.MANY_TRIANGLES),
)
# These properties build arrays of m_v phases, and m_v grows like (n log n)^3.
MODEST_GRAPHS = graphs(Fraction(1, 2), any=_any_graphs(7))
MODEST_YES_GRAPHS = graphs(Fraction(1, 2), any=generate.yes_graphs(max_n=7))
# A family per answer, so that neither answer can go missing from a run.
ORACLE_GRAPHS = graphs(
    Fraction(3, 2),
    yes=generate.yes_graphs(min_n=4, max_n=12),
    no=generate.no_graphs(min_n=4, max_n=12),
    near_miss=generate.near_miss_graphs(min_n=4, max_n=12),
    arbitrary=generate.source_graphs(min_n=4, max_n=10),
    large=_any_graphs(30),
)
THREE_DMS = three_dms(
    Fraction(1, 2),
    triples=6,
    any=generate.three_dms() | generate.yes_three_dms() | generate.near_miss_three_dms(),
)
THREE_DMS_AT_SIZE = replace(
    THREE_DMS,
    scale=Scale(
        lambda q: {"source": large.triple_ring(q)}, large.SMALLEST_RING, large.MANY_TRIPLES
    ),
)
ORACLE_THREE_DMS = three_dms(
    Fraction(1, 6),
    triples=4,
    yes=generate.yes_three_dms(min_q=3, max_q=5),
    no=generate.no_three_dms(min_q=3, max_q=5),
    near_miss=generate.near_miss_three_dms(min_q=3, max_q=5),
)
ORACLE_YES_THREE_DMS = three_dms(Fraction(1, 6), 4, yes=generate.yes_three_dms(min_q=3, max_q=5))
