"""Four methods that no list of the benchmarks needs, each with a list that does need it."""

from random import Random

import pytest

from benchmarks import other_reductions, workloads
from pinwheel.problems import Instance
from proofs_smt.oracle import decide, decision
from proofs_smt.oracle.dense.slack import SlackSearch


def a_small_no_among_many_tasks():
    others = [(42_000 * m, 100) for m in Random(0).sample(range(5, 400), 30)]
    return Instance([(6, 3), (10, 2), (15, 1), *others])


def witnesses_alone():
    return other_reductions.witnesses(workloads.graph(60, True, seed=0))


def more_tasks_than_a_cycle_can_name():
    return Instance({2: 1, 10**18: 10**17})


def an_output_without_one_task():
    return Instance(workloads.reduced(workloads.graph(12, True, seed=0)).runs[1:])


@pytest.mark.parametrize(
    ("owner", "method", "make", "problem", "word"),
    [
        (SlackSearch, "few_periods", a_small_no_among_many_tasks, "exact", "infeasible"),
        (SlackSearch, "_share_by_color", witnesses_alone, "exact", "feasible"),
        (
            decision,
            "_by_cuts_with_classes_to_spare",
            more_tasks_than_a_cycle_can_name,
            "packing",
            "feasible",
        ),
        (decision, "_with_one_more_task", an_output_without_one_task, "packing", "feasible"),
    ],
)
def test_the_first_round_needs_the_method(monkeypatch, owner, method, make, problem, word):
    assert decide(make(), problem=problem, rounds=1).word == word
    monkeypatch.setattr(owner, method, lambda *_: None)
    assert decide(make(), problem=problem, rounds=1).word == "unknown"
