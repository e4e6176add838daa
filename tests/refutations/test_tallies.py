"""The rules `holes` and `chain`, and the searches behind them, against brute force."""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import combinations, combinations_with_replacement, count, product

import networkx as nx
import numpy as np
import pytest

from pinwheel.problems import Instance, Invalid
from pinwheel.refutations import check_refutation, fields
from pinwheel.refutations.checking import apply
from proofs_smt.oracle import decide
from proofs_smt.oracle.certifying.dead_states import dead_states
from proofs_smt.oracle.sparse import states
from tests.brute_force import SPARSE, has_schedule
from tests.refutations.steps import claim, packed

WEAK = [
    periods
    for tasks in (1, 2, 3)
    for periods in combinations_with_replacement(range(2, 6), tasks)
    if not has_schedule(periods, "covering")
]


@pytest.fixture(params=[True, False], ids=["compiled", "plain"])
def either_search(request, monkeypatch):
    if request.param and not states.COMPILED:
        pytest.skip("installed without a C compiler")
    monkeypatch.setattr(states, "COMPILED", request.param)


@cache
def leaves_holes_for_ever(periods):
    graph, holes = nx.DiGraph(), []
    for ages in product(*map(range, periods)):
        for move in (None, *range(len(periods))):
            later = tuple(0 if task == move else age + 1 for task, age in enumerate(ages))
            if all(map(int.__lt__, later, periods)):
                graph.add_edge(ages, later)
                holes += [(ages, later)] * (move is None)
    parts = nx.strongly_connected_components(graph)
    part_of = {ages: number for number, part in enumerate(parts) for ages in part}
    return any(part_of[before] == part_of[after] for before, after in holes)


def most_slots_covered(periods):
    waits = {(0,) * len(periods)}
    for slots in count():
        waits = {
            tuple(a - 1 if i == task else max(wait[i] - 1, 0) for i, a in enumerate(periods))
            for wait in waits
            for task in range(len(periods))
            if not wait[task]
        }
        if not waits:
            return slots
    raise AssertionError


def proved(goal, **step):
    return step | {key: packed(data) for key, data in dead_states(goal, step).items()}


def accepts(goal, step):
    with suppress(Invalid):
        return apply(goal, step) == []
    return False


def table(step, key, dtype, columns):
    return np.frombuffer(fields.unpacked(step, key), dtype).reshape(columns, -1).copy()


def test_holes_are_refuted_exactly_where_they_run_out(either_search):
    for periods in SPARSE:
        goal = claim("packing", [*periods, 10**9])
        if leaves_holes_for_ever(periods):
            with pytest.raises(Invalid, match="found a schedule"):
                proved(goal, rule="holes")
        else:
            assert accepts(goal, proved(goal, rule="holes")), periods
    kinds = {(has_schedule(a, "packing"), leaves_holes_for_ever(a)) for a in SPARSE}
    assert kinds == {(False, False), (True, False), (True, True)}


def test_holes_set_aside_one_task_only():
    step = proved(claim("packing", [2, 4, 4, 9]), rule="holes")
    assert not accepts(claim("packing", [2, 4, 4]), step)
    assert not accepts(claim("packing", [9]), step)


def test_the_tally_of_a_covering_is_the_most_slots_covered(either_search):
    for periods in WEAK:
        step = proved(claim("covering", [*periods, 99]), rule="chain", groups=[99])
        assert table(step, "states", "<i2", len(periods) + 1).max(axis=1)[-1] == (
            most_slots_covered(periods)
        )


def test_no_choice_of_groups_refutes_a_covering():
    outcomes = Counter()
    for first in [(2,), (3,), (2, 3), (3, 3), (2, 4), (3, 4, 4)]:
        step = proved(claim("covering", [*first, 99]), rule="chain", groups=[99])
        for size in range(1, 6 - len(first)):
            for rest in combinations_with_replacement(range(first[-1] + 1, 10), size):
                goal = claim("covering", first + rest)
                choices = (g for k in (1, 2, 3) for g in combinations(sorted({*rest}), k))
                if any(accepts(goal, step | {"groups": list(groups)}) for groups in choices):
                    outcomes[goal.tasks.density >= 1] += 1
                    assert goal.tasks.density < 1 or not has_schedule(first + rest, "covering")
    assert outcomes[True] > 5


def certificate(periods, problem="packing"):
    document = decide(periods, problem=problem).certify()
    check_refutation(document)
    return document


@pytest.mark.skipif(not states.COMPILED, reason="installed without a C compiler")
@pytest.mark.parametrize(
    "others",
    [{40: 1, 41: 39}, {6: 1, 7: 4, 13: 1, 27: 1, 35: 1}, {9: 2, 10: 6, 20: 1, 29: 1}],
    ids=str,
)
def test_the_proof_does_not_grow_with_the_long_period(others):
    """The families are Arisan's (2026, on the minimum-period conjecture)."""
    first, *more = (certificate(others | {a: 1})["steps"] for a in (5_000, 10**6, 10**90))
    assert [step["rule"] for step in first] == ["holes"]
    assert more == [first, first]


def test_a_long_period_gets_the_holes_that_there_are():
    assert decide([3, 5, 5, 9, 10**30]).word == "feasible"


@pytest.mark.parametrize(
    "periods",
    [
        [2**k + 1 for k in range(200)],  # Kawamura and Soejima
        [3, 4, 4, 5, *(100 * 2**k for k in range(30))],
        [2, 3, *(a for k in range(2, 40) for a in [3**k] * 2)],
    ],
    ids=["doubling", "after a search", "in pairs"],
)
def test_long_chains(periods):
    assert Instance.of(periods).density > 1
    assert [step["rule"] for step in certificate(periods, "covering")["steps"]] == ["chain"]
