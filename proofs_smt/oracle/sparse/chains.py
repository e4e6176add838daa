"""Coverings whose periods grow so fast that each task comes back too late. It proves no.

The state search finds how many slots in a row the shortest periods can cover. From there on it is
arithmetic, whose proof is at `pinwheel.refutations.states.chain`.
"""

from collections.abc import Sequence

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.states import State, Stop, is_searchable, state_search
from proofs_smt.oracle.verdicts import Infeasible

_STEPS = 5_000
_MOST_STEPS = 5_000_000


def chain(instance: Instance, effort: Effort) -> Infeasible | None:
    runs, steps = list(instance.counts.items()), min(_STEPS * effort.scale, _MOST_STEPS)
    first: State = ()
    too_many = 1  # slots in a row, for the tasks last searched; more tasks only raise it
    for size, (a, count) in enumerate(runs[:-1], start=1):
        if not is_searchable(first := first + (a,) * count):
            break
        if not _groups(runs[size:], max(too_many, len(first) + 1)):
            continue
        search = state_search(first, steps, covering=True, trailing=True, tallying=True)
        if (result := search.advance(steps)) is not Stop.DEAD:
            effort.ran_short |= result is Stop.PAUSED and steps < _MOST_STEPS
            break
        too_many = int(search.trail()[0][:, -1].max()) + 1
        if groups := _groups(runs[size:], too_many):
            reason = (
                f"the periods up to {a} cannot cover {too_many} slots in a row, "
                "and each longer one returns too late to bridge the gaps"
            )
            return Infeasible("chain", reason).after(step("chain", groups=groups))
    return None


def _groups(runs: Sequence[tuple[int, int]], too_many: int) -> list[int] | None:
    """The shortest period of each group, with every group as large as the rule allows."""
    starts, size = [runs[0][0]], 0
    for a, count in runs:
        if size and starts[-1] <= (size + count) * too_many:
            starts.append(a)
            too_many, size = too_many * (size + 1), 0
        size += count
        if starts[-1] <= size * too_many:
            return None
    return starts
