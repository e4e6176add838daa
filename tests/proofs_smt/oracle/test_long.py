"""The methods for long lists prove only yes, and find what brute force finds on small lists."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

import networkx as nx
import pytest

from pinwheel.problems import Cycle, Instance, Invalid, check_schedule
from proofs_smt.oracle import decide
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse import search
from proofs_smt.oracle.sparse.beam import Beam, tree_search
from proofs_smt.oracle.sparse.folding import Folded
from proofs_smt.oracle.sparse.holes import HOLE, HoleSearch, in_holes, roomiest_word
from proofs_smt.oracle.sparse.rounding import rounding_flow
from proofs_smt.oracle.sparse.trees import capped, tree_cycle
from properties import definitions


def hole_search(instance, effort):
    return HoleSearch(instance, effort).round()


METHODS = [tree_search, rounding_flow, hole_search]


def small_lists(seed, count, tasks, longest):
    """Unsorted, and dense enough for both answers to occur."""
    random, found = Random(seed), []
    while len(found) < count:
        periods = [random.randint(2, longest) for _ in range(random.choice(tasks))]
        if Fraction(3, 4) < Instance.of(periods).density <= 1:
            found.append(periods)
    return found


@cache
def leaf_moduli(leaves):
    """Every way to cut the slots into this many classes, as sorted moduli."""
    if leaves == 1:
        return {(1,)}
    return {
        tuple(sorted((*moduli[:i], *[m * pieces] * pieces, *moduli[i + 1 :])))
        for pieces in range(2, leaves + 1)
        for moduli in leaf_moduli(leaves - pieces + 1)
        for i, m in enumerate(moduli)
    }


def has_tree(periods):
    ordered = sorted(periods)
    return any(all(map(int.__le__, moduli, ordered)) for moduli in leaf_moduli(len(periods)))


def serves_every_window(periods, slots):
    return all(
        task in slots[start : start + a]
        for task, a in enumerate(periods)
        for start in range(len(slots) - a + 1)
    )


@pytest.mark.parametrize("method", [tree_search, rounding_flow])
def test_a_tree_is_found_exactly_when_there_is_one(method):
    effort = Effort()  # shared, since each one sets up z3 anew
    answers = Counter()
    for periods in small_lists(0, 150, tasks=(3, 4, 5, 6, 7), longest=14):
        verdict = method(Instance.of(periods), effort)
        assert (verdict is not None) == has_tree(periods), periods
        assert verdict is None or serves_every_window(periods, verdict.schedule.slots(200))
        answers[verdict is None] += 1
    assert min(answers[True], answers[False]) > 25


def test_holes_say_yes_only_to_feasible_lists_and_to_some_without_a_tree():
    seen = set()
    for periods in small_lists(1, 120, tasks=(3, 4), longest=9):
        verdict = hole_search(Instance.of(periods), Effort())
        feasible = any(definitions.schedule_cycles(tuple(periods)))
        assert verdict is None or serves_every_window(periods, verdict.schedule.slots(200))
        seen.add((verdict is not None, feasible, has_tree(periods)))
    assert {(True, True, False), (True, True, True), (False, False, False)} <= seen
    assert (True, False, False) not in seen


def most_holes(periods):
    """The greatest share of holes over all cycles of the state graph."""
    graph = nx.DiGraph()
    for ages in product(*map(range, periods)):
        for move in (HOLE, *range(len(periods))):
            later = tuple(0 if task == move else age + 1 for task, age in enumerate(ages))
            if all(map(int.__lt__, later, periods)):
                graph.add_edge(ages, later)
    shares = (Fraction(sum(map(all, loop)), len(loop)) for loop in nx.simple_cycles(graph))
    return max(shares, default=0)


@pytest.mark.parametrize(
    "periods", [(2,), (7,), (2, 3), (2, 5), (3, 4), (3, 5), (4, 5), (2, 5, 7), (3, 3, 5), (2, 3, 5)]
)
def test_no_word_has_more_holes_than_the_roomiest(periods):
    word = roomiest_word(periods)
    assert (Fraction(word.count(HOLE), len(word)) if word else 0) == most_holes(periods)
    assert word is None or serves_every_window(periods, word * 4)


def test_a_period_in_holes_is_the_least_that_any_window_holds():
    random = Random(2)
    for _ in range(200):
        word = random.choices([HOLE, 0], k=random.randint(1, 9))
        a = random.randint(1, 30)
        windows = [(word * 40)[start : start + a] for start in range(len(word))]
        assert in_holes([Folded(a, 0)], word)[0].period == min(w.count(HOLE) for w in windows)


@pytest.mark.parametrize("tree", [{(1, 2): 1, (2, 3): 1}, {(1, 3): 1}])
def test_a_tree_that_is_too_slow_or_too_small_fails_the_check(tree):
    instance = Instance.of([3, 5, 6, 6])
    with pytest.raises(Invalid, match="missing from slots"):
        check_schedule(instance, tree_cycle(capped(instance), tree))


def test_a_beam_tells_whether_a_wider_one_could_do_more():
    narrow, wide = (
        Beam([7, 9, 10, 11, 12, 13, 15, 16, 17, 19, 23, 29], width) for width in (1, 10_000)
    )
    assert narrow.search() is wide.search() is None
    assert (narrow.overflowed, wide.overflowed) == (True, False)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "runs", [{2: 1, 10**900: 3}, {3: 2, 2**61 - 1: 1}, {2: 1, **{3**k: 1 for k in range(2, 90)}}]
)
def test_huge_periods_give_shallow_trees(method, runs):
    def depth(part):
        return 1 + max(map(depth, part.parts)) if isinstance(part, Cycle) else 0

    (effort := Effort()).next_round()
    assert depth(method(Instance(runs), effort).certificate) < 40


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_the_periods_100_to_255(engine):
    """Feasible by Bar-Noy, Ladner and Tamir, on windows scheduling."""
    assert decide(Instance.of(range(100, 256)), engine=engine).word == "feasible"


def test_short_periods_that_no_tree_can_hold_beside_long_ones():
    instance = Instance.of([5, 6, 8, *range(300, 470)])
    assert tree_search(instance, Effort()) is None
    assert hole_search(instance, Effort()) is not None


def test_a_finished_folding_is_still_searched_as_a_sublist(monkeypatch):
    """3, 4, 5, 7 has no schedule. Meeting it as a folding first must not hide that no."""
    instance = Instance.of([3, 4, 5, 7, *[10**6] * 20])
    folding = [Folded(a, task) for task, a in enumerate([3, 4, 5, 7])]
    monkeypatch.setattr(search, "foldings", lambda tasks, width: [folding])
    assert search.SparseSearch(instance, Effort()).round().periods == (3, 4, 5, 7)
