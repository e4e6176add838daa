"""How the properties consult z3 about an output of the reduction."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice
from math import gcd

from pinwheel.engine.claims import NotApplicable, Undecided
from pinwheel.problems import Graph, Instance, Invalid, Residues, TooLarge
from pinwheel.reductions import Construction
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict, decide
from proofs_smt.oracle.decision import ROUNDS

MOST_TASKS = 10_000_000
# For a verdict, and again for its certificate. The paper's outputs need a hundredth of it.
ORACLE_SECONDS = 15

_undecided: dict[Instance, str] = {}  # so that no second property waits for the same list


@lru_cache(maxsize=256)
def dense_verdict(instance: Instance) -> Feasible | Infeasible:
    """The answer to Dense Pinwheel Packing, from the periods alone. A checker has accepted it."""
    if not instance.is_dense:
        return Infeasible("density", "the density is not 1, which is a no for the dense problem")
    if instance not in _undecided:
        if not isinstance(verdict := _checked_verdict(instance), Unknown):
            return verdict
        _undecided[instance] = verdict.reason
    raise Undecided(_undecided[instance])


def _checked_verdict(instance: Instance) -> Verdict:
    try:
        verdict = decide(instance, engine="z3", timeout=ORACLE_SECONDS, rounds=ROUNDS)
        if isinstance(verdict, Infeasible):
            verdict.certify(ORACLE_SECONDS)
    except TimeoutError:
        return Unknown("none", f"its no was not certified within {ORACLE_SECONDS} s")
    except (Invalid, TooLarge, ChildProcessError) as error:
        return Unknown("none", f"its answer could not be verified: {error}")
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
