"""How the properties consult z3 about an output of the reduction."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice
from math import gcd

from pinwheel.problems import Graph, Instance, Residues, TooLarge
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible, Infeasible, Unknown, decide
from properties.harness import NotApplicable, Undecided

MOST_TASKS = 10_000_000


@lru_cache(maxsize=256)
def dense_verdict(instance: Instance) -> Feasible | Infeasible:
    """The answer to Dense Pinwheel Packing, from the periods alone."""
    if not instance.is_dense:
        return Infeasible("density", "the density is not 1, which is a no for the dense problem")
    verdict = decide(instance, engine="z3")
    if isinstance(verdict, Unknown):
        raise Undecided(verdict.reason)
    return verdict


def found_schedules(construction: Construction, graph: Graph) -> Iterator[Residues]:
    """The schedule that z3 finds for A(G), and its images under t -> unit * t + shift."""
    instance = construction.instance(graph)
    verdict = dense_verdict(instance)
    if not isinstance(verdict, Feasible):
        raise NotApplicable("A(G) has no schedule")
    if instance.tasks > MOST_TASKS:
        raise TooLarge(f"A(G) has {instance.tasks:,} tasks; the limit is {MOST_TASKS:,}")
    residues = verdict.schedule
    assert isinstance(residues, Residues), "a dense instance was not given residue classes"
    yield residues
    units = (u for u in count(2) if all(gcd(u, a) == 1 for a in residues))
    for unit, shift in zip((-1, *islice(units, 1)), (1, instance.tasks), strict=True):
        yield Residues({a: (unit * residues[a] + shift) % a for a in residues})
