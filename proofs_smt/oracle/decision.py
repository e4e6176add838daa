"""Which arguments are tried on an instance, and in what order."""

import logging
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import count
from typing import Any, Literal, get_args

from pinwheel.limits import LONGEST_TIMEOUT as LONGEST_TIMEOUT
from pinwheel.limits import OutOfMemory, check_timeout, now, within
from pinwheel.problems.cuts import Cut, Cuts
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem, check_problem
from proofs_smt.oracle.dense.flat import flat
from proofs_smt.oracle.dense.search import DenseSearch
from proofs_smt.oracle.dense.slack import SlackSearch
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, common_modulus
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.sparse import states
from proofs_smt.oracle.sparse.beam import tree_search
from proofs_smt.oracle.sparse.covering import CoveringSearch
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS
from proofs_smt.oracle.sparse.holes import HoleSearch
from proofs_smt.oracle.sparse.rounding import rounding_flow
from proofs_smt.oracle.sparse.search import SparseSearch
from proofs_smt.oracle.sparse.windows import windows
from proofs_smt.oracle.verdicts import Cause, Feasible, Infeasible, Unknown, Verdict

Engine = Literal["auto", "z3"]
ENGINES = get_args(Engine)
Attempt = Callable[[], Feasible | Infeasible | None]
Periods = Instance | Mapping[int, int] | Iterable[int] | Iterable[tuple[int, int]]

# Without a time limit the oracle stops after this many rounds, so that its answers repeat.
ROUNDS = 5
_MOST_DIGITS = 1000
_FIRST_ROUND_SECONDS = 2


def decide(
    instance: Periods,
    *,
    problem: Problem = "packing",
    engine: Engine = "auto",
    timeout: float | None = None,
    rounds: int | None = None,
) -> Verdict:
    """Whether the periods have a schedule. They may be a list, or a mapping to their counts.

    `engine="z3"` rules out folding and the state search. With a `timeout` in seconds the oracle
    tries ever harder until then; without, it spends a fixed amount of work, which `rounds` sets.
    """
    check_problem(problem)
    if engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if rounds is not None and not (isinstance(rounds, int) and rounds > 0):
        raise ValueError(f"rounds must be a positive integer, not {rounds!r}")
    tasks = as_instance(instance)
    if engine == "auto" and problem != "exact" and not states.COMPILED:
        mention_slow_search()
    work = partial(decide_here, tasks, problem, engine)
    if timeout is None:
        return work(rounds or ROUNDS)
    deadline = now() + check_timeout(timeout)
    if timeout >= _FIRST_ROUND_SECONDS and _is_short(tasks):
        verdict = work(1)
        if not (isinstance(verdict, Unknown) and verdict.cause is Cause.EFFORT) or rounds == 1:
            return verdict
    try:
        return within(deadline - now(), partial(work, rounds))
    except TimeoutError:
        return replace(out_of_time(timeout), problem=problem)
    except OutOfMemory as error:
        return Unknown("none", f"the search {error}", Cause.MEMORY, problem=problem)


def _is_short(instance: Instance) -> bool:
    """Whether one round is sure to be over soon, so that it needs no worker to be started."""
    return instance.tasks <= 200 and max(instance.counts) <= 10_000


def decide_by_definition(instance: Periods, problem: Problem, rounds: int = ROUNDS) -> Verdict:
    """As `decide`, by z3 on the problem's definition alone: no use is made of dense rigidity."""
    check_problem(problem)
    tasks, effort = as_instance(instance), Effort()
    if problem == "exact":
        attempt = partial(_classes, tasks, problem, partial(flat, tasks, 1, 1, effort))
        return _in_rounds(tasks, problem, [attempt], effort, rounds)
    return _in_rounds(tasks, problem, [partial(windows, tasks, effort, problem)], effort, rounds)


@cache
def mention_slow_search() -> None:
    """Say so once, if the install has no compiled state search."""
    if not states.COMPILED:
        logging.getLogger(__package__).warning(
            "pinwheel: note: the compiled state search is missing, so a far slower one is in use; "
            "to get it, install a C compiler and then pinwheel again"
        )


def out_of_time(timeout: float) -> Unknown:
    return Unknown("none", f"the time limit of {timeout:g} s ran out", Cause.TIME)


def as_instance(periods: Periods) -> Instance:
    if isinstance(periods, Instance):
        return periods
    if isinstance(periods, Mapping):
        return Instance(periods)
    if isinstance(periods, str | bytes) or not isinstance(periods, Iterable):
        raise TypeError(f"expected a list of periods, not {type(periods).__name__}")
    entries: Iterable[Any] = periods
    return Instance((a[0], a[1]) if _is_pair(a) else (a, 1) for a in entries)


def _is_pair(entry: object) -> bool:
    return isinstance(entry, tuple | list) and len(entry) == 2


def decide_here(
    instance: Instance, problem: Problem, engine: Engine, rounds: int | None
) -> Verdict:
    """In this process, and with no `rounds` for as long as it takes."""
    density = instance.density
    if density < 1 if problem == "covering" else density > 1:
        shown = f" {density}" if density.denominator < 10**12 else ""
        reason = f"the density{shown} {'is below' if problem == 'covering' else 'exceeds'} one"
        return Infeasible("density", reason, problem=problem, instance=instance).after(
            step("density")
        )
    if max(instance.counts) >= 10**_MOST_DIGITS:
        return Unknown("none", f"a period has more than {_MOST_DIGITS} digits", problem=problem)
    effort = Effort()
    if instance.is_dense or problem == "exact":
        attempts: list[Attempt] = [partial(_rigid, instance, problem, effort)]
    elif problem == "covering":
        attempts = _covering_attempts(instance, engine, effort)
    else:
        attempts = _attempts(instance, engine, effort)
    return _in_rounds(instance, problem, attempts, effort, rounds)


def _in_rounds(
    instance: Instance,
    problem: Problem,
    attempts: list[Attempt],
    effort: Effort,
    rounds: int | None,
) -> Verdict:
    cause = Cause.EFFORT
    reason = f"{rounds} rounds of effort did not settle it; a timeout allows more"
    try:
        for done in count(1):
            for attempt in attempts:
                if isinstance(verdict := attempt(), Infeasible):
                    return replace(verdict, problem=problem, instance=instance)
                if verdict is not None:
                    return verdict
            if not effort.ran_short:
                cause = Cause.MEMORY if effort.out_of_memory else Cause.REACH
                reason = "; ".join(["no method settles it", *effort.obstacles])
            if not effort.ran_short or done == rounds:
                break
            effort.next_round()
    except (MemoryError, RecursionError):
        cause, reason = Cause.MEMORY, "the search outgrew its memory"
    return Unknown("none", reason, cause, tuple(effort.obstacles), problem=problem)


def _attempts(instance: Instance, engine: Engine, effort: Effort) -> list[Attempt]:
    """For packing below density one."""
    attempts: list[Attempt] = []
    if engine == "auto" and instance.tasks <= MOST_FOLDED_TASKS:
        search = SparseSearch(instance, effort)
        if search.fits:
            return [search.round]
        trees = partial(tree_search, instance, effort)
        attempts += [search.round, trees, HoleSearch(instance, effort).round]
    if engine == "z3":
        attempts.append(partial(rounding_flow, instance, effort))
    methods = (_cut, windows, _padded) if _needs_windows(instance, engine) else (_cut, _padded)
    return attempts + [partial(method, instance, effort) for method in methods]


def _covering_attempts(instance: Instance, engine: Engine, effort: Effort) -> list[Attempt]:
    by_z3 = partial(windows, instance, effort, "covering")
    if engine == "z3" or instance.tasks > MOST_FOLDED_TASKS:
        return [by_z3]
    search = CoveringSearch(instance, effort)
    return [search.round, by_z3] if _needs_windows(instance, engine) else [search.round]


def _needs_windows(instance: Instance, engine: Engine) -> bool:
    """Where the state search applies, the window encoding would only take its time."""
    return engine == "z3" or instance.tasks > states.MOST_TASKS


def _feasible(instance: Instance, filling: Filling, problem: Problem = "packing") -> Feasible:
    cuts = Cuts(sorted(filling.cuts, key=lambda cut: cut.modulus))
    method = ", ".join(filling.methods) or "forced cuts"
    return Feasible(method, instance, cuts, queries=filling.queries, problem=problem)


def _classes(
    instance: Instance, problem: Problem, search: Callable[[], Filling | Infeasible | None]
) -> Feasible | Infeasible | None:
    outcome = search()
    return _feasible(instance, outcome, problem) if isinstance(outcome, Filling) else outcome


def _rigid(instance: Instance, problem: Problem, effort: Effort) -> Feasible | Infeasible | None:
    """Each task keeps to one class: in exact packing by definition, at density one by Lemma 2.2."""
    search = SlackSearch(effort, DenseSearch(effort).fill)
    verdict = _classes(instance, problem, partial(search.pack, instance))
    if isinstance(verdict, Infeasible) and problem != "exact":
        return verdict.after(step("rigidity"))
    return verdict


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
