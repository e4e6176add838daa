"""Schedules that are kept from list to list, and the family of lists that they were made for."""

from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest

from benchmarks.five_sixths import tight_lists
from pinwheel.problems import Instance, Invalid
from proofs_smt.oracle.sparse import reuse, states
from proofs_smt.oracle.sparse.reuse import KnownSchedules
from tests.known import PARETO

needs_compiler = pytest.mark.skipif(not states.COMPILED, reason="installed without a C compiler")


def is_above_the_surface(periods):
    return any(all(map(int.__ge__, sorted(periods), least)) for least in PARETO[len(periods)])


def serves(periods, slots):
    windows = ((i, slots[t : t + a]) for i, a in enumerate(periods) for t in range(len(slots) - a))
    return all(task in window for task, window in windows)


def near_the_surfaces():
    """Each member, with any two of its periods moved a little, in any order."""
    random, lists = Random(0), []
    for member in (member for members in PARETO.values() for member in members):
        for i, j in combinations_with_replacement(range(len(member)), 2):
            for up, down in (0, 0), (0, 1), (1, 0), (1, 1), (3, 1), (500, 1), (500, 0):
                periods = list(member)
                periods[i] -= down
                periods[j] += up
                lists.append(random.sample(periods, len(periods)))
    return random.sample(lists, len(lists))


@needs_compiler
@pytest.mark.parametrize("memory", [reuse._MEMORY, 50_000], ids=["keeping", "forgetting"])
def test_no_list_below_a_pareto_surface_gets_a_schedule(memory, monkeypatch):
    monkeypatch.setattr(reuse, "_MEMORY", memory)
    known, outcomes = KnownSchedules(), Counter()
    for periods in near_the_surfaces():
        yes = known.verdict(Instance.of(periods))
        outcomes[is_above_the_surface(periods), yes is not None] += 1
        assert yes is None or serves(periods, yes.schedule.slots(80))
    assert not outcomes[False, True]
    assert min(outcomes[True, True], outcomes[False, False]) > 500


def test_a_schedule_that_does_not_serve_is_refused(monkeypatch):
    known = KnownSchedules()
    assert known.verdict(Instance.of([3, 4, 6, 20])) is not None
    monkeypatch.setattr(reuse._Index, "serving", lambda index, _: index._schedules[0])
    with pytest.raises(Invalid, match="is missing from slots"):
        known.verdict(Instance.of([2, 3, 50, 50]))


@needs_compiler
def test_few_lists_of_a_sweep_need_a_search(monkeypatch):
    searched = []
    monkeypatch.setattr(
        reuse, "state_search", lambda *given: searched.append(given) or states.state_search(*given)
    )
    known, lists = (
        KnownSchedules(),
        map(Instance.of, combinations_with_replacement(range(4, 15), 6)),
    )
    verdicts = [known.verdict(instance) for instance in lists if 0.8 < instance.density < 0.9]
    assert None not in verdicts and len(searched) < len(verdicts) / 10


@pytest.mark.parametrize("longest", [5, 7, 9, 11])
def test_the_tight_lists_are_those_of_the_definition(longest):
    def is_allowed(periods):
        density = sum(Fraction(1, a + (2 * a > longest)) for a in periods)
        return density < Fraction(5, 6) + Fraction(1, longest + 1)

    def allowed(periods=()):
        for a in range(max(periods, default=2), longest + 1):
            if is_allowed(more := (*periods, a)):
                yield more
                yield from allowed(more)

    def is_tight(periods):
        shortened = ((*periods[:i], a - 1, *periods[i + 1 :]) for i, a in enumerate(periods))
        return not any(map(is_allowed, [(*periods, longest), *shortened]))

    assert sorted(tight_lists(longest)) == sorted(filter(is_tight, allowed())) != []


@pytest.mark.slow
def test_the_lemma_behind_the_five_sixths_theorem(pinwheel, tmp_path):
    (tmp_path / "lists.txt").write_text("".join(f"{list(a)}\n" for a in tight_lists()))
    lines = pinwheel("solve", "--each", "lists.txt").stdout.splitlines()
    assert len(lines) == 676_184
    assert all(line.startswith(f"feasible    line {n}:") for n, line in enumerate(lines, start=1))
