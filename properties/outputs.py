"""What the construction under test gives for a case, computed once for all the lemmas that ask.

Everything here is immutable, or is only read, so that no lemma can spoil it for another.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count, islice
from math import gcd
from random import Random

from pinwheel.engine.claims import NotApplicable
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.exact import partitions
from pinwheel.problems import (
    Cut,
    Cuts,
    Formula,
    Graph,
    Instance,
    Invalid,
    Residues,
    ThreeDM,
    Triangle,
    check_schedule,
)
from pinwheel.problems.schedules import Classes
from pinwheel.reductions import Construction, Gadget
from proofs_smt.oracle import Feasible

from .definitions import CASES_KEPT

# The oracle is asked about every graph with n ≤ 3, and about those with this few triangles.
_FEW_TRIANGLES = 6
# A schedule is also tried as a list of residues if it has at most this many tasks.
_FEW_TASKS = 2_000


@lru_cache(maxsize=CASES_KEPT)
def instance_of(construction: Construction, graph: Graph) -> Instance:
    """A(G)."""
    return construction.instance(graph)


@lru_cache(maxsize=CASES_KEPT)
def graph_of(construction: Construction, source: ThreeDM) -> Graph:
    """G_I."""
    return construction.graph(source)


@lru_cache(maxsize=CASES_KEPT)
def gadgets_of(construction: Construction, source: ThreeDM) -> Sequence[Gadget]:
    return construction.gadgets(source)


@lru_cache(maxsize=CASES_KEPT)
def three_dm_of(construction: Construction, formula: Formula) -> ThreeDM:
    return construction.three_dm(formula)


def planted_schedule(
    construction: Construction, graph: Graph, partition: Iterable[Triangle]
) -> Cuts | None:
    """Write Section 5's schedule as a recipe of cuts, so that no cell has to be listed.

    The t-th triangle of the partition gets color t. Its witnesses get columns of the grid that vary
    from graph to graph. Return None if the construction's blocks do not fit this recipe.
    """
    n, random = graph.n, Random(len(graph.edges))
    marker = {frozenset(t): p for t, p in construction.markers(graph).items()}
    m = construction.marker_products(graph)
    try:
        recipe = [Cut(1, 1, n)]  # the colors
        for triangle in partition:
            p = marker[frozenset(triangle)]
            # The color is cut into the p columns of the grid, and all but three columns into rows.
            # Classes are cut in order, so `early` decides which three are left for the witnesses.
            early = random.randint(0, p - 3)
            recipe += [Cut(n, 1, p), Cut(n * p, early, 3)]
            laps = [m[v] // p for v in triangle]
            recipe += [Cut(n * p, 1, k) for k in laps]
            recipe.append(Cut(n * p, p - 3 - early, 3))
            for k in laps:
                # All but one piece of a witness's column go to cells, and so does its row.
                recipe += [Cut(n * p * k, k - 1, 3), Cut(3 * n * p, p - 3, k)]
        schedule = Cuts(cut for cut in recipe if cut.times != 0 and cut.into != 1)
        check_schedule(instance_of(construction, graph), schedule)
    except (Invalid, KeyError, ValueError, ZeroDivisionError):
        return None
    return schedule


@lru_cache(maxsize=CASES_KEPT)
def schedules_of(construction: Construction, graph: Graph) -> list[Classes]:
    """Find some feasible schedules of A(G), without the steps of Section 5.

    One is planted. If the graph is small, or none can be planted, another comes from the oracle.
    """
    instance = instance_of(construction, graph)
    found: list[Classes] = []
    for partition in islice(partitions(graph), 1):
        if planted := planted_schedule(construction, graph, partition):
            found.append(planted)
    if not found or graph.n <= 3 or len(graph.triangles) <= _FEW_TRIANGLES:
        verdict = dense_verdict(instance)
        if isinstance(verdict, Feasible) and isinstance(verdict.certificate, Cuts):
            found.append(verdict.certificate)
            if instance.tasks <= _FEW_TASKS:
                found += _with_time_moved(verdict.certificate.unfold(instance), instance.tasks)
    if not found:
        raise NotApplicable("A(G) has no schedule")
    return found


def _with_time_moved(residues: Residues, shift: int) -> list[Residues]:
    """A schedule, and two more that t -> unit * t + shift makes of it. They are feasible too."""
    unit = next(u for u in count(2) if all(gcd(u, a) == 1 for a in residues))
    backward = Residues({a: (1 - residues[a]) % a for a in residues})
    stretched = Residues({a: (unit * residues[a] + shift) % a for a in residues})
    return [residues, backward, stretched]
