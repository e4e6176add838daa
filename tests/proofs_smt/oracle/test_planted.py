"""The compiled state search on 10 to 16 tasks, where brute force is no help.

A yes is planted, with every period as short as its schedule allows. Few walks then last, so a
pruning rule that drops too much ends in a no.
"""

from random import Random

import pytest

from pinwheel.problems import Instance, check_schedule
from proofs_smt.oracle.sparse import states
from proofs_smt.oracle.sparse.folding import taking_turns, unfolded
from proofs_smt.oracle.sparse.states import CompiledSearch, Stop
from tests.known import PARETO

pytestmark = pytest.mark.skipif(not states.COMPILED, reason="installed without a C compiler")

_COVERINGS = [[2, 2], [3, 3, 3], [2, 4, 8, 8], [3, 5, 5, 5, 7]]


def planted(tasks, covering, random):
    """A minimal list, in which tasks of period a give way to m of period m * a each."""
    periods = list(random.choice(_COVERINGS if covering else PARETO[4] + PARETO[5]))
    while len(periods) < tasks:
        m = min(random.choice([2, 2, 3, 4]), tasks - len(periods) + 1)
        periods += [periods.pop(random.randrange(len(periods))) * m] * m
    return tuple(sorted(periods))


@pytest.mark.parametrize("covering", [False, True])
@pytest.mark.parametrize("each", [12, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("tasks", range(10, 17))
def test_no_tight_yes_is_pruned_away(tasks, each, covering):
    random, found = Random(tasks), 0
    for _ in range(each):
        periods = planted(tasks, covering, random)
        # The budgets decide how many tasks go to the index and to the look-ahead table.
        trailing = random.random() < 0.3
        search = CompiledSearch(periods, random.choice([10**3, 10**5]), covering, trailing)
        for steps in (random.choice([100, 10_000]), 200_000):
            if (word := search.advance(steps)) is not Stop.PAUSED:
                break
        assert word is not Stop.DEAD, periods
        if not isinstance(word, Stop):
            instance, found = Instance.of(periods), found + 1
            working = [task for task in unfolded(instance) if task.period in word]
            problem = "covering" if covering else "packing"
            check_schedule(instance, taking_turns(working, word), problem)
    assert found >= each / 2  # a search that pauses could not have failed
