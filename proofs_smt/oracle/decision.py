"""Which arguments are tried on an instance, and in what order."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Literal, get_args

from pinwheel.problems.cuts import Cut, Cuts
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.search import DenseSearch
from proofs_smt.oracle.isolation import LONGEST_TIMEOUT, within
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, common_modulus
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS
from proofs_smt.oracle.sparse.search import SparseSearch
from proofs_smt.oracle.sparse.windows import windows
from proofs_smt.oracle.verdicts import Feasible, Infeasible, Unknown, Verdict

Engine = Literal["auto", "z3"]
ENGINES = get_args(Engine)
Attempt = Callable[[], Feasible | Infeasible | None]

# Without a time limit the oracle stops after this many rounds, so that its answers repeat.
ROUNDS = 5
_MOST_DIGITS = 1000


def decide(instance: Instance, *, engine: Engine = "auto", timeout: float | None = None) -> Verdict:
    """Whether the instance has a schedule.

    `engine="z3"` rules out folding and the state search. With a `timeout` in seconds the oracle
    tries ever harder until then; without, it spends a fixed amount of work.
    """
    if engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if timeout is None:
        return _decide(instance, engine, ROUNDS)
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise ValueError(f"timeout must be above 0 and at most {LONGEST_TIMEOUT}, not {timeout}")
    try:
        return within(timeout, partial(_decide, instance, engine, None))
    except TimeoutError:
        return out_of_time(timeout)


def out_of_time(timeout: float) -> Unknown:
    return Unknown("none", f"the time limit of {timeout:g} s ran out")


def _decide(instance: Instance, engine: Engine, rounds: int | None) -> Verdict:
    if (density := instance.density) > 1:
        shown = f" {density}" if density.denominator < 10**12 else ""
        return Infeasible("density", f"the density{shown} exceeds one")
    if max(instance.counts) >= 10**_MOST_DIGITS:
        return Unknown("none", f"a period has more than {_MOST_DIGITS} digits")
    effort = Effort()
    attempts = _attempts(instance, engine, effort)
    try:
        for done in count(1):
            for attempt in attempts:
                if (verdict := attempt()) is not None:
                    return verdict
            if not effort.ran_short:
                return Unknown("none", "; ".join(["no method settles it", *effort.obstacles]))
            if done == rounds:
                break
            effort.next_round()
    except (MemoryError, RecursionError):
        return Unknown("none", "the search outgrew its memory")
    return Unknown("none", f"{rounds} rounds of effort did not settle it; a timeout allows more")


def _attempts(instance: Instance, engine: Engine, effort: Effort) -> list[Attempt]:
    if instance.is_dense:
        return [partial(_dense, instance, effort)]
    attempts: list[Attempt] = []
    if engine == "auto" and instance.tasks <= MOST_FOLDED_TASKS:
        search = SparseSearch(instance, effort)
        if search.fits:
            return [search.round]
        attempts.append(search.round)
    return attempts + [partial(method, instance, effort) for method in (_cut, windows, _padded)]


def _feasible(instance: Instance, filling: Filling) -> Feasible:
    cuts = Cuts(sorted(filling.cuts, key=lambda cut: cut.modulus))
    method = ", ".join(filling.methods) or "forced cuts"
    return Feasible(method, instance, cuts, queries=filling.queries)


def _dense(instance: Instance, effort: Effort) -> Feasible | Infeasible | None:
    outcome = DenseSearch(effort).fill(instance)
    return _feasible(instance, outcome) if isinstance(outcome, Filling) else outcome


def _cut(instance: Instance, effort: Effort) -> Feasible | None:
    """Classes for all tasks, with some left over."""
    g = common_modulus(instance)
    if not (filling := Flow(instance, g, g).filling(effort)):
        return None
    return _feasible(instance, Filling((Cut(1, 1, g),) if g > 1 else ()) + filling)


def _padded(instance: Instance, effort: Effort) -> Feasible | None:
    """An instance that is one task short of dense is feasible if it is so with that task."""
    slack = 1 - instance.density
    if slack.numerator > 1:
        return None
    outcome = DenseSearch(effort).fill(Instance([*instance.runs, (slack.denominator, 1)]))
    return _feasible(instance, outcome) if isinstance(outcome, Filling) else None
