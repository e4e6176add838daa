"""Each method agrees with brute force wherever it answers, and answers only what it can prove."""

from fractions import Fraction
from math import gcd
from random import Random

import pytest

from pinwheel.problems import Cut, Cuts, Cycle, Instance, Invalid, check_schedule
from proofs_smt.oracle import Feasible, Infeasible, Unknown, decide
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.dense.flat import flat
from proofs_smt.oracle.dense.subsystems import subsystems
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.sparse import states, windows
from proofs_smt.oracle.sparse.folding import foldings, taking_turns, unfolded
from proofs_smt.oracle.sparse.states import CompiledSearch, PlainSearch, Stop
from proofs_smt.solver import Status
from tests.brute_force import SPARSE, has_classes, has_cycle, near_coverings
from tests.known import UNCUTTABLE


def test_the_samples_hold_both_answers():
    assert {*map(has_cycle, SPARSE)} == {*map(has_classes, near_coverings())} == {True, False}


def test_the_whole_dense_search():
    for periods in near_coverings():
        assert decide(Instance.of(periods)).word == ["infeasible", "feasible"][has_classes(periods)]


def test_the_flat_encoding_is_complete():
    effort = Effort()  # shared, since each one sets up z3 anew
    for periods in near_coverings():
        instance, g = Instance.of(periods), gcd(*periods)
        outcome = flat(instance, g, g, effort)
        assert type(outcome) is (Filling if has_classes(periods) else Infeasible)
        if isinstance(outcome, Filling):
            check_schedule(instance, Cuts([Cut(1, 1, g)] * (g > 1) + [*outcome.cuts]))


def test_the_flow_proves_only_yes():
    effort = Effort()  # shared, since each one sets up z3 anew
    for periods in near_coverings():
        instance = Instance.of(periods)
        filling = Flow(instance, 1, 1).filling(effort)
        # Below 13 classes every exact covering system can be built by cutting.
        assert (filling is not None) == has_classes(periods)
        if filling:
            check_schedule(instance, Cuts(filling.cuts))
    flow = Flow(Instance.of(UNCUTTABLE), 1, 1)
    assert flow.filling(effort) is None
    check_schedule(Instance.of(UNCUTTABLE), Cuts(flow.filling(effort, crossings=True).cuts))


def test_the_coloring_proves_only_no():
    effort = Effort()  # shared, since each one sets up z3 anew
    outcomes = set()
    for periods in near_coverings():
        g = gcd(*periods)
        refutation = Coloring(
            sorted(set(periods) - {g}), g, g - periods.count(g), effort
        ).refutation()
        outcomes.add((refutation is not None, has_classes(periods)))
    assert outcomes == {(True, False), (False, False), (False, True)}


def test_subsystems_keep_a_yes_and_forced_ones_a_no():
    seen = set()
    for periods in near_coverings():
        for part in subsystems(Instance.of(periods)):
            scaled = tuple(int(a * part.inner.density) for a in part.inner.periods())
            halves = has_classes(scaled) and has_classes(tuple(part.outer.periods()))
            seen.add((part.is_forced, halves, has_classes(periods)))
    assert {(True, True, True), (True, False, False)} <= seen
    assert not seen & {(True, False, True), (True, True, False), (False, True, False)}


def test_windows_agree_with_the_definition():
    effort = Effort()  # shared, since each one sets up z3 anew
    for periods in SPARSE:
        instance = Instance.of(periods)
        assert type(windows.windows(instance, effort)) is (
            Feasible if has_cycle(periods) else Infeasible
        )
        # Too short a cycle is no refutation, and too short a stretch is no schedule.
        assert windows.cycle(instance, 1, effort) is None or len(instance.counts) == 1
        assert windows.stretch(instance, 1, effort) is None


def test_every_folding_that_has_a_schedule_unfolds_to_one():
    unfoldings = 0
    for periods in SPARSE:
        for folding in foldings(unfolded(Instance.of(periods)), width=4):
            word = PlainSearch(tuple(task.period for task in folding), 0).advance(10**6)
            if word is not Stop.DEAD:
                check_schedule(Instance.of(periods), taking_turns(folding, word))
                unfoldings += len(folding) < len(periods)
    assert unfoldings > 20


def test_the_plain_search_agrees_with_the_definition():
    for periods in SPARSE:
        assert (PlainSearch(periods, 0).advance(10**6) is not Stop.DEAD) == has_cycle(periods)


@pytest.mark.skipif(not states.COMPILED, reason="installed without a C compiler")
@pytest.mark.parametrize("count", [100, pytest.param(1500, marks=pytest.mark.slow)])
def test_pruning_changes_no_answer(count):
    random, answers = Random(count), []
    while len(answers) < count:
        periods = tuple(sorted(random.randint(2, 16) for _ in range(random.randint(4, 6))))
        if not Fraction(22, 25) < Instance.of(periods).density <= 1:
            continue
        answers.append(PlainSearch(periods, 0).advance(10**9) is not Stop.DEAD)
        # The two budgets decide how many tasks go to the index and to the look-ahead table.
        search = CompiledSearch(periods, random.choice([0, 10**3, 10**6]))
        while (word := search.advance(random.choice([20, 10**3, 10**5]))) is Stop.PAUSED:
            pass
        assert (word is not Stop.DEAD) == answers[-1], periods
        if answers[-1]:
            instance = Instance.of(periods)
            check_schedule(instance, taking_turns(unfolded(instance), word))
    assert count / 5 < sum(answers) < 4 * count / 5


def test_without_a_compiler_the_plain_search_takes_over(monkeypatch):
    monkeypatch.setattr(states, "COMPILED", False)
    assert decide(Instance.of([3, 4, 5, 8])).word == "feasible"
    assert decide(Instance.of([3, 4, 5, 7])).word == "infeasible"


def test_a_search_that_runs_out_of_memory_is_unknown(monkeypatch):
    monkeypatch.setattr(states, "MEMORY", 10_000)
    verdict = decide(Instance.of([3, 4, 9, 15, 21, 23, 24, 29]))
    assert isinstance(verdict, Unknown)
    assert "memory" in verdict.reason


def test_a_solver_that_gives_up_yields_unknown(monkeypatch):
    monkeypatch.setattr("proofs_smt.oracle.shared.effort._RLIMIT", 1)
    monkeypatch.setattr("proofs_smt.oracle.decision.ROUNDS", 1)
    for periods in (UNCUTTABLE, [3, 4, 5, 7]):
        assert isinstance(decide(Instance.of(periods), engine="z3"), Unknown)


def test_a_yes_cannot_be_made_from_a_wrong_schedule():
    with pytest.raises(Invalid, match="missing from slots"):
        Feasible("wishful thinking", Instance.of([2, 3, 6]), Cycle.of([0, 1, 0, 2]))


@pytest.mark.parametrize("answer", [Status.UNSAT, Unknown("none", "why")])
def test_answers_are_not_truth_values(answer):
    with pytest.raises(TypeError):
        bool(answer)


@pytest.mark.parametrize("search", [CompiledSearch] * states.COMPILED + [PlainSearch])
@pytest.mark.parametrize("a", [3, 7, 12, 17, 40])
def test_the_state_search_takes_any_number_of_tasks(search, a):
    def result(periods, **mode):
        return search(periods, 10**4, **mode).advance(10**5 if search is CompiledSearch else 10**6)

    # Arisan's family: these have a schedule, but none that leaves a slot free.
    full = Instance.of(periods := (a, *[a + 1] * (a - 1)))
    check_schedule(full, taking_turns(unfolded(full), result(periods)))
    assert result(periods, tallying=True) is Stop.DEAD
    assert states.HOLE in result((a + 1,) * a, tallying=True)
    assert result((a,) * (a + 1)) is result((a + 1,) * a, covering=True) is Stop.DEAD
    assert {*result((a,) * a, covering=True)} == {a}
