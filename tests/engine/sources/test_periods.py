"""The pinwheel problems as sources: rules on periods, false and true."""

from fractions import Fraction
from itertools import combinations, islice
from math import gcd
from random import Random

import pytest

from pinwheel import Instance, Reduction, challenge
from pinwheel.engine.challenge import lines
from pinwheel.engine.sources import STOCK
from pinwheel.engine.sources.borders import Border
from pinwheel.engine.sources.periods import PINWHEEL_PROBLEMS
from tests.engine.hunting import Hunt
from tests.engine.test_challenge import until

each_problem = pytest.mark.parametrize("problem", PINWHEEL_PROBLEMS.values(), ids=PINWHEEL_PROBLEMS)


def rule(problem, rewrite):
    class Rule(Reduction):
        source = target = problem

        def instance(self, tasks):
            return rewrite(list(tasks.periods()), tasks.density)

    return Rule()


def yes_if(condition):
    return lambda periods, density: [1] if condition(periods, density) else periods


# Each with a number of tasks at which to hunt, and the most that its counterexample may keep.
FALSE = {
    "folding": ("packing", lambda p, _: [*p[:-2], p[-2] // 2] if p[3:] and p[0] > 1 else p, 5, 4),
    "6/7": ("packing", yes_if(lambda p, d: d <= Fraction(6, 7)), 5, 3),
    "0.84": ("packing", yes_if(lambda p, d: d <= Fraction(84, 100)), 3, 3),
    "just over 5/6": ("packing", yes_if(lambda p, d: d <= Fraction(83_334, 100_000)), 3, 3),
    "9/10 from period 4": ("packing", yes_if(lambda p, d: d <= 0.9 and p[0] > 3), 5, 5),
    "covering at 6/5": ("covering", yes_if(lambda p, d: d >= Fraction(6, 5)), 5, 5),
    "large gcds": (
        "exact",
        yes_if(lambda p, d: d <= 1 and all(gcd(*pair) > 2 for pair in combinations(p, 2))),
        7,
        4,
    ),
    "a common factor": ("dense", lambda p, _: p if gcd(*p) > 1 or p == [1] else [1, 1], 14, 14),
}
TRUE = {
    "5/6": ("packing", yes_if(lambda p, d: d <= Fraction(5, 6))),
    "beside a task of period 2": ("packing", lambda p, _: [2, *(2 * a for a in p)]),
    "covering at 13/10": ("covering", yes_if(lambda p, d: d >= Fraction(13, 10))),
    "in one class of two": ("exact", lambda p, _: [2, *(2 * a for a in p)]),
    "the longest comes twice": (
        "dense",
        lambda p, _: p if p.count(p[-1]) > 1 or p == [1] else [1, 1],
    ),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_rule_is_refuted_by_a_short_list(name):
    problem, rewrite, size, most = FALSE[name]
    hunt = Hunt(rule(problem, rewrite))
    found = hunt.counterexample(sizes=[size], rounds=100, small=0)
    shrunk = found.case.source if size == most else hunt.shrunk(found.case.source)
    assert shrunk.tasks <= most and hunt.trial(shrunk).disagrees


@pytest.mark.slow
@pytest.mark.parametrize("name", FALSE)
def test_each_side_of_a_counterexample_has_evidence(name):
    problem, rewrite, _, most = FALSE[name]
    found = challenge(rule(problem, rewrite)).counterexample
    assert found.case.size <= most and found.of_source.certificate and found.of_output.certificate


@pytest.mark.slow
@pytest.mark.parametrize("name", TRUE)
def test_a_true_rule_survives(name):
    assert challenge(rule(*TRUE[name]), budget=30).verdict == "survived"


def test_a_rule_that_survives_is_told_its_periods_and_no_growth():
    def has_long_periods(so_far):
        return so_far.has_enough and so_far.period_range[1] > 10**6

    result = until(has_long_periods, rule(*TRUE["5/6"]), max_size=3, workers=1)
    report = "\n".join(lines(result))
    assert report.startswith("survived") and "with periods from 1 to " in report
    assert "growth" not in report


@each_problem
def test_samples_are_sorted_lean_and_have_both_answers(problem):
    for size in (problem.sizes[0], 7):
        yeses = {}
        for likely_answer in (False, None, True):
            drawn = [problem.sample(Random(seed), size, likely_answer) for seed in range(20)]
            assert all(
                sum(i.counts.values()) == size and i.runs == (*i.counts.items(),) for i in drawn
            )
            yeses[likely_answer] = sum(problem.answer(instance).is_yes for instance in drawn)
        assert yeses[False] <= 2 < yeses[None] < 18 <= yeses[True]


def test_the_dense_problem_gives_only_dense_lists():
    dense, random, asked = STOCK["dense"], Random(0), []
    for size in (3, 6, 15, 200):
        dense.hunt(random, size, lambda instance: asked.append(instance) or True)
        asked.extend(draw(random, size) for draw in dense.shapes().values())
    asked.extend([*dense.small(), *dense.simpler(dense.sample(random, 9), random)])
    assert len(set(asked)) > 50 and all(instance.is_dense for instance in asked)


def test_the_walk_meets_the_published_number_of_corners():
    """Gąsieniec, Smith and Wild count the least lists that have a schedule: 6 of four tasks, and
    23 of five."""
    packing = STOCK["packing"]
    for k, count in ((4, 6), (5, 23)):
        corners = set(islice(Border("packing", k).corners(Random(0)), 1000))
        assert sum(packing.answer(corner).is_yes for corner in corners) == count


@pytest.mark.parametrize(("name", "harder"), [("packing", -1), ("covering", 1)])
def test_every_step_from_a_corner_changes_the_answer(name, harder):
    problem, border = STOCK[name], Border(name, 4)
    for corner in set(islice(border.corners(Random(0)), 100)):
        is_yes, periods = problem.answer(corner).is_yes, list(corner.periods())
        for i, a in enumerate(periods):
            if 1 <= (b := a + (harder if is_yes else -harder)) <= border.longest:
                assert (
                    problem.answer(Instance.of([*periods[:i], b, *periods[i + 1 :]])).is_yes
                    != is_yes
                )
