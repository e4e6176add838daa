"""Theorem 1.1, against an oracle that sees the periods and nothing else."""

from pinwheel.exact import find_matching, find_partition
from pinwheel.problems import Graph, Invalid, ThreeDM
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible, Infeasible
from properties.consulting import dense_verdict
from properties.definitions import covers_once
from properties.domains import ORACLE_GRAPHS, ORACLE_THREE_DMS
from properties.harness import Refuted, claim


def _agreed(verdict: Feasible | Infeasible, solution: object, what: str) -> str:
    if isinstance(verdict, Feasible) and not solution:
        raise Refuted(f"there is no {what}, but z3 found a schedule ({verdict.method})")
    if isinstance(verdict, Infeasible) and solution:
        raise Refuted(f"there is a {what}, but the oracle says no: {verdict.reason}")
    return "yes" if solution else "no"


@claim("thm:main", ORACLE_GRAPHS, z3=True)
def test_partition_iff_feasible(construction: Construction, graph: Graph) -> str:
    verdict = dense_verdict(construction.instance(graph))
    return _agreed(verdict, find_partition(graph), "partition")


@claim("thm:main/chain", ORACLE_THREE_DMS, z3=True)
def test_matching_iff_feasible(construction: Construction, source: ThreeDM) -> str:
    try:
        graph = construction.graph(source)
    except Invalid as error:
        raise Refuted(f"the gadgets give no valid graph: {error}") from error
    verdict = dense_verdict(construction.instance(graph))
    answer = _agreed(verdict, find_matching(source), "matching")
    if isinstance(verdict, Feasible):
        matching = construction.matching(source, construction.partition(graph, verdict.certificate))
        is_matching = set(matching) <= set(source.triples) and covers_once(
            source.elements, matching
        )
        assert is_matching, f"z3's schedule decodes to {matching}"
    return answer
