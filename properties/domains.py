"""What the properties range over: every small case first, and then generated ones.

Most generated cases come from a sampler, which sees to it that every shape is met. The others are
drawn by Hypothesis, which is slower but shrinks a failure well.
"""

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
from pinwheel.problems import Formula
from pinwheel.strategies import small_formulas

from . import large, samplers


def _small_graphs() -> list[Case]:
    return [{"graph": graph} for graph in generate.small_graphs()]


def _disjoint_triangles() -> list[Case]:
    """A graph of every size, so that no seed misses a fault that hangs on n alone."""
    return [{"graph": generate.disjoint_triangles(n)} for n in range(4, 31)]


def graphs(share: Fraction = Fraction(1), **families: st.SearchStrategy[Any]) -> Domain:
    """A domain for the argument `graph`: all graphs with n ≤ 3, and these families."""
    drawn = {name: st.fixed_dictionaries({"graph": family}) for name, family in families.items()}
    return Domain(drawn, share, _small_graphs, "n ≤ 3", arguments=("graph",))


def three_dms(share: Fraction, triples: int, **families: st.SearchStrategy[Any]) -> Domain:
    """A domain for the argument `source`: these families, and all 3DM instances with q = 2.

    Of those, only the ones with at most this many `triples` are taken. The most that occur is six.
    """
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


# For properties that only compute on the graph.
GRAPHS = replace(
    graphs(any=_any_graphs(30)), landmarks=_disjoint_triangles, samplers={"any": samplers.GRAPHS}
)
# For those of them that take time linear in the graph.
GRAPHS_AT_SIZE = replace(
    GRAPHS,
    scale=Scale(lambda n: {"graph": large.ring(n)}, large.SMALLEST_RING, large.MANY_TRIANGLES),
)
# For properties that are slow on a large graph, such as those that ask z3 about its witnesses.
MODEST_GRAPHS = graphs(Fraction(3, 4), any=_any_graphs(7))
MODEST_YES_GRAPHS = graphs(Fraction(1, 2), any=generate.yes_graphs(max_n=7))
# For properties that decode a schedule, and for those that build one.
DECODED_GRAPHS = replace(MODEST_YES_GRAPHS, samplers={"any": samplers.DECODED_GRAPHS})
LISTED_GRAPHS = replace(
    graphs(Fraction(1, 4), any=generate.yes_graphs(max_n=4)),
    samplers={"any": samplers.LISTED_GRAPHS},
)
# For the theorem. Each answer has families of its own, so that neither can go missing from a run.
ORACLE_GRAPHS = replace(
    graphs(
        Fraction(1, 2),
        yes=generate.yes_graphs(min_n=4, max_n=12),
        no=generate.no_graphs(min_n=4, max_n=12),
        near_miss=generate.near_miss_graphs(min_n=4, max_n=12),
        arbitrary=generate.source_graphs(min_n=4, max_n=10),
    ),
    samplers={
        "yes": samplers.for_the_oracle(range(4, 8), True, 70),
        "no": samplers.for_the_oracle(range(4, 8), False, 70),
        "large_yes": samplers.for_the_oracle(range(8, 31), True, 36),
        "large_no": samplers.for_the_oracle(range(8, 31), False, 36),
    },
)
ORACLE_NO_GRAPHS = graphs(Fraction(1, 2), no=generate.no_graphs(max_n=7))

THREE_DMS = replace(
    three_dms(
        Fraction(1, 2),
        triples=6,
        any=generate.three_dms() | generate.yes_three_dms() | generate.near_miss_three_dms(),
    ),
    samplers={"any": samplers.THREE_DMS},
)
THREE_DMS_AT_SIZE = replace(
    THREE_DMS,
    scale=Scale(
        lambda q: {"source": large.triple_ring(q)}, large.SMALLEST_RING, large.MANY_TRIPLES
    ),
)
ORACLE_THREE_DMS = three_dms(
    Fraction(1, 5),
    triples=4,
    yes=generate.yes_three_dms(min_q=3, max_q=5),
    no=generate.no_three_dms(min_q=3, max_q=5),
    near_miss=generate.near_miss_three_dms(min_q=3, max_q=5),
)
ORACLE_YES_THREE_DMS = replace(ORACLE_THREE_DMS, families={"yes": ORACLE_THREE_DMS.families["yes"]})

FORMULAS = Domain(
    {"any": st.fixed_dictionaries({"formula": generate.cnf_formulas()})},
    Fraction(1, 2),
    lambda: ({"formula": formula} for formula in small_formulas()),
    "2 clauses of one literal",
    arguments=("formula",),
    samplers={"any": samplers.FORMULAS},
)
# One clause already gives a graph with n = 113, so the whole chain is tried on one formula only.
ORACLE_FORMULAS = Domain(
    {},
    landmarks=lambda: [{"formula": Formula([[1, -2, 3]])}],
    arguments=("formula",),
)
