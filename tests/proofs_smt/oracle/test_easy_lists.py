"""Lists that are easy for a person: very many tasks, or short periods that leave a pattern."""

from collections import Counter
from random import Random

import pytest

from pinwheel.problems import Instance, check_schedule
from proofs_smt.oracle import decide
from proofs_smt.oracle.sparse import batches
from proofs_smt.oracle.sparse.folding import in_turn, unfolded
from proofs_smt.oracle.sparse.spacing import remainders
from tests.brute_force import has_schedule


def each_of(first, last):
    return dict.fromkeys(range(first, last + 1), 1)


@pytest.fixture
def without_exact_density(monkeypatch):
    """Adding up the fractions of so many periods would take all the time."""
    exact = Instance.density.func

    def density(instance):
        assert len(instance.counts) < 3_000
        return exact(instance)

    monkeypatch.setattr(Instance, "density", property(density))


@pytest.mark.parametrize(
    ("problem", "counts"),
    [
        ("covering", {2: 1, 4: 1, 300: 40, 400: 50}),
        ("covering", {3: 1, 4: 1, 110: 18, 169: 27, 178: 28}),
        ("covering", {2: 1, 3: 1, **each_of(60, 80)}),
        ("covering", {3: 2, 216: 16, 298: 22, 334: 24, 352: 25, 430: 31}),
        ("covering", {2: 1, 4: 1, **each_of(12_000, 15_800)}),
        ("packing", each_of(1_000_000, 1_099_999)),
        ("packing", {2: 1, 5: 1, **each_of(10**5, 10**5 + 4_000)}),
        ("packing", each_of(10**30, 10**30 + 4_000)),
        pytest.param("packing", {3: 1, 7: 1, 10**6 + 3: 300_000}, marks=pytest.mark.slow),
    ],
    ids=lambda value: value if isinstance(value, str) else f"{min(value)}-{max(value)}",
)
def test_an_easy_yes_takes_one_round(problem, counts, without_exact_density):
    assert decide(counts, problem=problem, rounds=1).word == "feasible"


@pytest.mark.parametrize(
    ("problem", "first"), [("packing", 1_000), ("covering", 10**6), ("exact", 10**6)]
)
def test_an_easy_no_among_many_periods_is_certified(problem, first, without_exact_density):
    verdict = decide(each_of(first, first + 12_000), problem=problem, rounds=1)
    assert verdict.certify()["verdict"] == "infeasible"


def test_a_period_in_a_remainder_is_the_fewest_holes_that_give_enough_rest():
    random = Random(0)
    for _ in range(60):
        a, b = random.randint(2, 9), random.randint(10, 40)
        count = random.randint(1, a - 1)
        remainder = next(remainders(unfolded(Instance({a: count, b: 60}))))
        needed = remainder.tasks[0].period
        for taken in {needed, max(1, needed - 1)}:
            in_holes = in_turn([task.part() for task in remainder.tasks[:taken]])
            slots = remainder.whole_schedule(in_holes).slots(12 * a * b)
            turns = [slot for slot, task in enumerate(slots) if task == count]
            shortest_rest = min(map(int.__sub__, turns[1:], turns))
            assert (shortest_rest >= b) == (taken == needed)


@pytest.mark.parametrize("problem", ["packing", "covering"])
def test_batches_change_no_answer(problem, monkeypatch):
    """With tiny batches, which lose much density, a no for them must not pass for the list's."""
    monkeypatch.setattr(batches, "_FEWEST_TASKS", 0)
    monkeypatch.setattr(batches, "_PERIOD_AT_FIRST", 1)
    monkeypatch.setattr("proofs_smt.oracle.sparse.states.FEW_TASKS", 0)
    random, answers = Random(0), Counter()
    for _ in range(80):
        periods = random.choices(range(2, 8), k=4)
        verdict = decide(periods, problem=problem)
        assert (verdict.word == "feasible") == has_schedule(periods, problem), periods
        if verdict.word == "feasible":
            check_schedule(Instance.of(periods), verdict.certificate, problem)
        answers[verdict.word, verdict.method.startswith("folding")] += 1
    assert answers["feasible", True] > 3 and answers["infeasible", False] > 3
