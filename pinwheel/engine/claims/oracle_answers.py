"""How the properties consult z3 about an output of the reduction."""

from functools import lru_cache

from pinwheel.engine.claims import Undecided
from pinwheel.problems import Instance, Invalid, TooLarge
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict, decide
from proofs_smt.oracle.decision import ROUNDS

# For a verdict, and again for its certificate. The paper's outputs need a hundredth of it.
ORACLE_SECONDS = 15

_undecided: dict[Instance, str] = {}  # so that no second property waits for the same list


@lru_cache(maxsize=1024)
def dense_verdict(instance: Instance) -> Feasible | Infeasible:
    """Decide Dense Pinwheel Packing from the periods alone, or raise `Undecided`.

    A checker has accepted the schedule of a yes, and the certificate of a no.
    """
    if not instance.is_dense:
        return Infeasible("density", "the density is not 1, which is a no for the dense problem")
    if instance not in _undecided:
        if not isinstance(verdict := _checked_verdict(instance), Unknown):
            return verdict
        _undecided[instance] = verdict.reason
    raise Undecided(_undecided[instance])


def _checked_verdict(instance: Instance) -> Verdict:
    """Ask the oracle, and certify a no. An answer that cannot be verified becomes `Unknown`."""
    try:
        verdict = decide(instance, engine="z3", timeout=ORACLE_SECONDS, rounds=ROUNDS)
        if isinstance(verdict, Infeasible):
            verdict.certify(ORACLE_SECONDS)
    except TimeoutError:
        return Unknown("none", f"its no was not certified within {ORACLE_SECONDS} s")
    except (Invalid, TooLarge, ChildProcessError) as error:
        return Unknown("none", f"its answer could not be verified: {error}")
    return verdict
