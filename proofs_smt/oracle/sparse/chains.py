"""Refutes coverings whose periods grow so fast that no task is ready again in time.

In a covering, every slot must go to some task, and a task of period a must *rest* after each turn
until a slots have passed. This method can only prove no.

Suppose that the shortest periods cannot cover w slots in a row. Then further tasks must step in at
least once in every w slots. If there are m of them, and their periods exceed m * w, they are all
still resting when the (m + 1)-th gap comes. So with them, (m + 1) * w slots in a row cannot be
covered, and the argument goes on with longer periods. The m tasks of one such step are a *group*,
and the whole sequence of groups is a *chain*.

In 2 3 5 9, the task of period 2 cannot cover 2 slots in a row. Since 3 > 2, the first two tasks
cannot cover 4. Since 5 > 4, the first three cannot cover 8. Since 9 > 8, all four cannot cover 16.

The state search finds the first w. `pinwheel.refutations.states.chain` checks the rest.
"""

from collections.abc import Sequence

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.states import State, Stop, is_searchable, state_search
from proofs_smt.oracle.verdicts import Infeasible

# The steps of each state search, in the first round and at most. The search keeps every state that
# it visits, so its steps are limited for the sake of memory.
_STEPS_AT_FIRST = 5_000
_MOST_STEPS = 5_000_000


def chain(instance: Instance, effort: Effort) -> Infeasible | None:
    """Return a no if the longer periods form a chain after the shortest ones, and otherwise None.

    The state search finds how many slots in a row the tasks of the shortest period can cover, then
    those of the two shortest periods, and so on. Each time, `_groups` tries to chain the others.
    """
    runs = list(instance.counts.items())
    steps = min(_STEPS_AT_FIRST * effort.scale, _MOST_STEPS)
    shortest: State = ()
    too_many = 1  # the slots in a row that the periods last searched cannot cover
    for position, (a, count) in enumerate(runs[:-1]):
        shortest += (a,) * count
        longer = runs[position + 1 :]
        if not is_searchable(shortest):
            break
        # These tasks cover at least as many slots as the fewer tasks last searched, and at least
        # one slot each. If the longer periods form no chain even at that bound, skip the search.
        if _groups(longer, max(too_many, len(shortest) + 1)) is None:
            continue
        search = state_search(shortest, steps, covering=True, trailing=True, tallying=True)
        result = search.advance(steps)
        if result is not Stop.DEAD:
            if result is Stop.PAUSED and steps < _MOST_STEPS:
                effort.ran_short = True
            break
        visited_states, _ = search.trail()
        slots_covered = visited_states[:, -1]  # the tally of each state
        too_many = int(slots_covered.max()) + 1
        groups = _groups(longer, too_many)
        if groups is not None:
            reason = (
                f"the periods up to {a} cannot cover {too_many} slots in a row, "
                "and each longer one returns too late to bridge the gaps"
            )
            return Infeasible("chain", reason).after(step("chain", groups=groups))
    return None


def _groups(runs: Sequence[tuple[int, int]], too_many: int) -> list[int] | None:
    """Divide sorted (period, count) pairs into groups that each come back too late.

    The shorter periods cannot cover `too_many` slots in a row. Each group is made as large as it
    can be. Return the shortest period of each group, or None if some period comes back in time.
    """
    group_starts = [runs[0][0]]
    size = 0  # the tasks in the present group
    for a, count in runs:
        fits_in_group = group_starts[-1] > (size + count) * too_many
        if size > 0 and not fits_in_group:
            group_starts.append(a)
            # With this group's m tasks added, (m + 1) times as many slots cannot be covered.
            too_many *= size + 1
            size = 0
        size += count
        if group_starts[-1] <= size * too_many:
            return None
    return group_starts
