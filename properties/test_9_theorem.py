"""Theorem 1.1, against an oracle that sees the periods and nothing else."""

from pinwheel.engine.claims import NotApplicable, Refuted, Verified, claim
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.engine.labels import COMPLETENESS, SOUNDNESS
from pinwheel.exact import find_matching, find_partition
from pinwheel.problems import Formula, Graph, Instance, Invalid, ThreeDM, TooLarge
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible, Infeasible

from .definitions import covers_once, satisfying_assignments
from .domains import ORACLE_FORMULAS, ORACLE_GRAPHS, ORACLE_THREE_DMS, ORACLE_YES_THREE_DMS

MOST_N = 300  # each clause adds 113


def _agreed(instance: Instance, solution: object, what: str) -> str:
    """Assert that the oracle finds a schedule exactly if the source has a solution.

    On a graph, a disagreement contradicts one of the theorem's two halves as well.
    """
    verdict, on_graph = dense_verdict(instance), what == "partition"
    if isinstance(verdict, Feasible) and not solution:
        found = f"there is no {what}, but z3 found a schedule ({verdict.method})"
        raise Refuted(found, also=[SOUNDNESS] if on_graph else [])
    if isinstance(verdict, Infeasible) and solution:
        found = f"there is a {what}, but the oracle says no: {verdict.reason}"
        # Below density 1 the no is to the dense problem alone, and a schedule may still exist.
        raise Refuted(found, also=[COMPLETENESS] if on_graph and instance.density >= 1 else [])
    return Verified("yes" if solution else "no")


@claim("thm:main", ORACLE_GRAPHS, z3=True)
def test_partition_iff_feasible(construction: Construction, graph: Graph) -> str:
    return _agreed(construction.instance(graph), find_partition(graph), "partition")


@claim("thm:main/chain", ORACLE_THREE_DMS, z3=True)
def test_matching_iff_feasible(construction: Construction, source: ThreeDM) -> str:
    try:
        graph = construction.graph(source)
    except Invalid as error:
        raise Refuted(f"the gadgets give no valid graph: {error}") from error
    return _agreed(construction.instance(graph), find_matching(source), "matching")


@claim("thm:main/chain", ORACLE_YES_THREE_DMS, argument=True)
def test_any_schedule_decodes_to_a_matching(construction: Construction, source: ThreeDM) -> None:
    graph = construction.graph(source)
    if not isinstance(verdict := dense_verdict(construction.instance(graph)), Feasible):
        raise NotApplicable("A(G_I) has no schedule")
    matching = construction.matching(source, construction.partition(graph, verdict.certificate))
    is_matching = set(matching) <= set(source.triples) and covers_once(source.elements, matching)
    assert is_matching, f"z3's schedule decodes to {matching}"


@claim("thm:main/formula", ORACLE_FORMULAS, z3=True)
def test_satisfiable_iff_feasible(construction: Construction, formula: Formula) -> str:
    graph = construction.graph(construction.three_dm(formula))
    if graph.n > MOST_N:
        raise TooLarge(f"its graph has n = {graph.n}; the oracle is asked up to n = {MOST_N}")
    is_satisfiable = next(satisfying_assignments(formula), None) is not None
    return _agreed(construction.instance(graph), is_satisfiable, "satisfying assignment")
