"""The oracle's entry point: which methods are tried on a list of periods, and in what order.

The *density* of a list is the sum of 1/a over its periods a. It sorts the lists into three kinds.

- A packing above density one, or a covering below it, is a no at once.
- At density one, and in exact packing, each task keeps to one residue class. The `dense` package
  decides those lists.
- The other lists leave the tasks room to move, and the `sparse` package decides them.

The methods run in *rounds*. Each round tries all of them in turn, with four times the effort of the
round before, so that a method which cannot succeed never holds up one that can.

`shared/effort.py` explains how effort is counted. An *attempt* is one method, ready to run on one
list: a function without arguments that returns a verdict, or None if it cannot tell in this round.
`shared/fillings.py` defines the words class, cut and filling.
"""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import count
from typing import Any, Literal, get_args

from pinwheel.limits import LONGEST_TIMEOUT as LONGEST_TIMEOUT
from pinwheel.limits import OutOfMemory, check_timeout, now, within
from pinwheel.problems.cuts import Cut, Cuts
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem, check_problem
from pinwheel.refutations.arithmetic import compare_density
from proofs_smt.oracle.dense.flat import flat
from proofs_smt.oracle.dense.search import DenseSearch
from proofs_smt.oracle.dense.slack import SlackSearch
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, common_modulus
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.sparse import states
from proofs_smt.oracle.sparse.batches import BatchSearch
from proofs_smt.oracle.sparse.beam import tree_search
from proofs_smt.oracle.sparse.covering import CoveringSearch
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS
from proofs_smt.oracle.sparse.holes import HoleSearch
from proofs_smt.oracle.sparse.rounding import rounding_flow
from proofs_smt.oracle.sparse.search import SparseSearch
from proofs_smt.oracle.sparse.windows import windows
from proofs_smt.oracle.verdicts import Attempt as Attempt
from proofs_smt.oracle.verdicts import Cause, Feasible, Infeasible, Unknown, Verdict

Engine = Literal["auto", "z3"]
ENGINES = get_args(Engine)
Periods = Instance | Mapping[int, int] | Iterable[int] | Iterable[tuple[int, int]]

# Without a time limit the oracle stops after this many rounds, so that its answers repeat.
ROUNDS = 5
# The most decimal digits that a period may have. Python refuses to print much longer numbers.
_MOST_DIGITS = 1000
# On a list with at most this many tasks and no longer period than this, the first round is over
# within `_FIRST_ROUND_SECONDS`. So it can run in the caller's process, where nothing can stop it.
_SHORT_LIST_TASKS = 200
_SHORT_LIST_PERIOD = 10_000
_FIRST_ROUND_SECONDS = 2
# The exact density of more distinct periods than this can take seconds to add up.
_MOST_PERIODS_TO_ADD = 10_000
# A verdict's reason quotes the density only if its denominator is below this, and so is readable.
_LONGEST_DENOMINATOR_SHOWN = 10**12


def decide(
    instance: Periods,
    *,
    problem: Problem = "packing",
    engine: Engine = "auto",
    timeout: float | None = None,
    rounds: int | None = None,
) -> Verdict:
    """Decide whether a list of periods has a schedule.

    Each period is a task, and a schedule gives each time slot to at most one task, for ever. The
    question is NP-hard, so there are three answers: yes, no and unknown.

    Args:
        instance: The periods. Give a list such as `[2, 4, 4]`, a mapping from each period to its
            number of tasks such as `{2: 1, 4: 2}`, a list of such pairs, or an `Instance`.
        problem: What a task of period a asks for. In "packing" it runs at least once in every a
            slots. In "covering" it runs at most once in every a slots, and no slot is idle. In
            "exact" it runs exactly once in every a slots.
        engine: "auto" uses every method. "z3" leaves out most methods that search for a schedule
            without the solver z3, and decides fewer lists below density one.
        timeout: Seconds for which to try ever harder. The work then runs in another process,
            which is ended on time. Without a timeout, the oracle does a fixed amount of work, so
            that it gives the same answer on every run.
        rounds: The most rounds of work, each four times as long as the one before. The default is
            five without a timeout, and no limit with one.

    Returns:
        `Feasible`, with a schedule that has been checked; `Infeasible`, with a reason; or
        `Unknown`. Tell them apart with `isinstance`, since none of them is true or false.

    Raises:
        Invalid: If there is no period, or a period or a count is not a positive integer.
        TypeError: If `instance` is no collection of periods.
        ValueError: If another argument has a value that is not allowed.
        ChildProcessError: If there is a timeout, and the other process dies.

    Example:
        >>> from pinwheel import Feasible, decide
        >>> verdict = decide([2, 4, 4])
        >>> isinstance(verdict, Feasible)
        True
        >>> decide([2, 3, 6]).reason
        'periods 2 and 3 are coprime, so their residue classes must meet'
        >>> decide([2, 3, 5], problem="covering").word
        'infeasible'
    """
    check_problem(problem)
    if engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if rounds is not None and not (isinstance(rounds, int) and rounds > 0):
        raise ValueError(f"rounds must be a positive integer, not {rounds!r}")
    tasks = as_instance(instance)
    if engine == "auto" and problem != "exact" and not states.COMPILED:
        mention_slow_search()
    if timeout is None:
        return decide_here(tasks, problem, engine, rounds or ROUNDS)

    deadline = now() + check_timeout(timeout)
    # Starting another process takes longer than deciding an easy list, so try one round here.
    is_short = tasks.tasks <= _SHORT_LIST_TASKS and max(tasks.counts) <= _SHORT_LIST_PERIOD
    if is_short and timeout >= _FIRST_ROUND_SECONDS:
        verdict = decide_here(tasks, problem, engine, rounds=1)
        needs_more_rounds = isinstance(verdict, Unknown) and verdict.cause is Cause.EFFORT
        if not needs_more_rounds or rounds == 1:
            return verdict
    try:
        return within(deadline - now(), partial(decide_here, tasks, problem, engine, rounds))
    except TimeoutError:
        return replace(out_of_time(timeout), problem=problem)
    except OutOfMemory as error:
        return Unknown("none", f"the search {error}", Cause.MEMORY, problem=problem)


def decide_by_definition(instance: Periods, problem: Problem, rounds: int = ROUNDS) -> Verdict:
    """Decide a small list as `decide` does, but only by asking z3 about the problem's definition.

    `decide` relies on the paper's Lemma 2.2: at density one, each task keeps to one residue class.
    This function does not rely on that lemma, so it can be used to test it.
    """
    check_problem(problem)
    tasks, effort = as_instance(instance), Effort()

    def attempt() -> Feasible | Infeasible | None:
        if problem == "exact":
            return _as_verdict(flat(tasks, 1, 1, effort), tasks, problem)
        return windows(tasks, effort, problem)

    return _in_rounds(tasks, problem, [attempt], effort, rounds)


@cache
def mention_slow_search() -> None:
    """Warn, once in each process, if the package was installed without its compiled search."""
    if not states.COMPILED:
        logging.getLogger(__package__).warning(
            "pinwheel: note: the compiled state search is missing, so a far slower one is in use; "
            "to get it, install a C compiler and then pinwheel again"
        )


def out_of_time(timeout: float) -> Unknown:
    """Return the verdict for a list that was not decided within so many seconds."""
    return Unknown("none", f"the time limit of {timeout:g} s ran out", Cause.TIME)


def as_instance(periods: Periods) -> Instance:
    """Turn periods, in any of the forms that `decide` takes, into an `Instance`."""
    if isinstance(periods, Instance):
        return periods
    if isinstance(periods, Mapping):
        return Instance(periods)
    if isinstance(periods, str | bytes) or not isinstance(periods, Iterable):
        raise TypeError(f"expected a list of periods, not {type(periods).__name__}")
    entries: Iterable[Any] = periods
    return Instance(_period_and_count(entry) for entry in entries)


def _period_and_count(entry: Any) -> tuple[Any, Any]:
    """Read one entry of a list as (period, number of tasks). A bare period is one task."""
    if isinstance(entry, tuple | list) and len(entry) == 2:
        return entry[0], entry[1]
    return entry, 1


def decide_here(
    instance: Instance, problem: Problem, engine: Engine, rounds: int | None
) -> Verdict:
    """Decide a list in this process, with no time limit and no check of the arguments.

    The arguments are those of `decide`. If `rounds` is None, the number of rounds has no limit.
    """
    # -1, 0 or 1, as the density is below one, exactly one or above one.
    side_of_one = compare_density(instance, 1)
    hopeless_side = -1 if problem == "covering" else 1
    if side_of_one == hopeless_side:
        return _no_by_density(instance, problem)
    if max(instance.counts) >= 10**_MOST_DIGITS:
        return Unknown("none", f"a period has more than {_MOST_DIGITS} digits", problem=problem)
    effort = Effort()
    if side_of_one == 0 or problem == "exact":
        attempts: list[Attempt] = [partial(_by_residue_classes, instance, problem, effort)]
    elif problem == "covering":
        attempts = _covering_attempts(instance, engine, effort)
    else:
        attempts = _packing_attempts(instance, engine, effort)
    return _in_rounds(instance, problem, attempts, effort, rounds)


def _no_by_density(instance: Instance, problem: Problem) -> Infeasible:
    """Return the no for a packing above density one, or for a covering below it."""
    subject = "the density"
    is_quick_to_add = len(instance.counts) <= _MOST_PERIODS_TO_ADD
    if is_quick_to_add and instance.density.denominator < _LONGEST_DENOMINATOR_SHOWN:
        subject = f"the density {instance.density}"
    reason = f"{subject} is below one" if problem == "covering" else f"{subject} exceeds one"
    return Infeasible("density", reason, problem=problem, instance=instance).after(step("density"))


def _in_rounds(
    instance: Instance,
    problem: Problem,
    attempts: list[Attempt],
    effort: Effort,
    rounds: int | None,
) -> Verdict:
    """Make the attempts again and again, with growing effort, until one gives a verdict.

    The answer is unknown after `rounds` rounds, or as soon as more effort could not help.
    """

    def unknown(reason: str, cause: Cause) -> Unknown:
        return Unknown("none", reason, cause, tuple(effort.obstacles), problem=problem)

    try:
        for rounds_done in count(1):
            for attempt in attempts:
                verdict = attempt()
                if isinstance(verdict, Infeasible):
                    return replace(verdict, problem=problem, instance=instance)
                if verdict is not None:
                    return verdict
            if not effort.ran_short:
                reason = "; ".join(["no method settles it", *effort.obstacles])
                return unknown(reason, Cause.MEMORY if effort.out_of_memory else Cause.REACH)
            if rounds_done == rounds:
                break
            effort.next_round()
    except (MemoryError, RecursionError):
        return unknown("the search outgrew its memory", Cause.MEMORY)
    reason = f"{rounds} rounds of effort did not settle it; a timeout allows more"
    return unknown(reason, Cause.EFFORT)


# Packing below density one


def _packing_attempts(instance: Instance, engine: Engine, effort: Effort) -> list[Attempt]:
    """List the methods for packing below density one, the likeliest to succeed first."""
    attempts: list[Attempt] = []
    if engine == "z3":
        attempts.append(partial(rounding_flow, instance, effort))
    else:
        searches_on = partial(_packing_searches, effort=effort)
        if states.suits_state_search(instance):
            # On so small a list, no other method does better than the state search.
            return searches_on(instance)
        attempts.append(BatchSearch(instance, "packing", effort, searches_on).round)
        attempts += searches_on(instance)
    attempts.append(partial(_by_cuts_with_classes_to_spare, instance, effort))
    if _needs_windows(instance, engine):
        attempts.append(partial(windows, instance, effort))
    attempts.append(partial(_with_one_more_task, instance, effort))
    return attempts


def _packing_searches(instance: Instance, effort: Effort) -> list[Attempt]:
    """List the methods for packing that do not use z3. Each gives its schedule as a `Cycle`.

    The result is empty if there are too many tasks for a cycle, which names each of them.
    """
    if instance.tasks > MOST_FOLDED_TASKS:
        return []
    by_states = SparseSearch(instance, effort).round
    if states.suits_state_search(instance):
        return [by_states]
    return [by_states, partial(tree_search, instance, effort), HoleSearch(instance, effort).round]


def _by_cuts_with_classes_to_spare(instance: Instance, effort: Effort) -> Feasible | None:
    """Try to cut the slots into a residue class for each task, leaving the other classes idle.

    Return None if no such cuts are found. The schedule does not name the tasks one by one, so this
    serves lists of any length.
    """
    g = common_modulus(instance)
    # The flow starts from all g classes modulo g. The cut that makes those is added below.
    filling = Flow(instance, g, g).filling(effort)
    if filling is None:
        return None
    if g > 1:
        filling = Filling((Cut(1, 1, g),)) + filling
    return _feasible(filling, instance, "packing")


def _with_one_more_task(instance: Instance, effort: Effort) -> Feasible | None:
    """If a single further task would make the density one, look for a schedule with that task.

    The methods for density one reach much larger lists than the others do.

    For example, 2 4 lacks 1/4, so 2 4 4 is tried, and the added task's slots stay idle. Return None
    if no schedule is found: a no for the longer list says nothing about this one.
    """
    if len(instance.counts) > _MOST_PERIODS_TO_ADD:
        return None
    missing = 1 - instance.density
    if missing.numerator > 1:
        return None
    outcome = DenseSearch(effort).fill(Instance([*instance.runs, (missing.denominator, 1)]))
    return _feasible(outcome, instance, "packing") if isinstance(outcome, Filling) else None


# Covering above density one


def _covering_attempts(instance: Instance, engine: Engine, effort: Effort) -> list[Attempt]:
    """List the methods for covering above density one, the likeliest to succeed first."""
    attempts: list[Attempt] = []
    if engine == "auto":
        searches_on = partial(_covering_searches, effort=effort)
        attempts.append(BatchSearch(instance, "covering", effort, searches_on).round)
        attempts += searches_on(instance)
    if _needs_windows(instance, engine):
        attempts.append(partial(windows, instance, effort, "covering"))
    return attempts


def _covering_searches(instance: Instance, effort: Effort) -> list[Attempt]:
    """List the methods for covering that do not use z3. Each gives its schedule as a `Cycle`.

    The result is empty if there are too many tasks for a cycle, which names each of them.
    """
    if instance.tasks > MOST_FOLDED_TASKS:
        return []
    return [CoveringSearch(instance, effort).round]


def _needs_windows(instance: Instance, engine: Engine) -> bool:
    """Return whether to try `windows`, which asks z3 about the schedule slot by slot.

    It is slower than the state search. So it is tried only if the engine leaves that search out, or
    if the list has too many tasks for it.
    """
    return engine == "z3" or instance.tasks > states.MOST_TASKS


# Density one, and exact packing


def _by_residue_classes(
    instance: Instance, problem: Problem, effort: Effort
) -> Feasible | Infeasible | None:
    """Decide whether the tasks have disjoint residue classes, or return None if it cannot tell.

    That is the definition of exact packing. At density one, the paper's Lemma 2.2 makes the other
    two problems the same question. The proof of a no cites that lemma as the step "rigidity".
    """
    outcome = SlackSearch(effort, DenseSearch(effort).fill).pack(instance)
    if isinstance(outcome, Infeasible) and problem != "exact":
        return outcome.after(step("rigidity"))
    return _as_verdict(outcome, instance, problem)


def _as_verdict(
    outcome: Filling | Infeasible | None, instance: Instance, problem: Problem
) -> Feasible | Infeasible | None:
    """Turn a filling into a yes. Return a no, or None, unchanged."""
    return _feasible(outcome, instance, problem) if isinstance(outcome, Filling) else outcome


def _feasible(filling: Filling, instance: Instance, problem: Problem) -> Feasible:
    """Turn cuts that give each task a class into a yes."""
    # `Cuts` applies the cuts in order, and a class has to be made before it can be cut.
    cuts = Cuts(sorted(filling.cuts, key=lambda cut: cut.modulus))
    method = ", ".join(filling.methods) or "forced cuts"
    return Feasible(method, instance, cuts, queries=filling.queries, problem=problem)
