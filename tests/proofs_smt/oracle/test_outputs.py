"""Few tasks with huge periods, padding, and slots that nobody can cover."""

import json
from collections import Counter
from contextlib import suppress
from itertools import combinations, product
from math import gcd, lcm
from random import Random

import pytest

from benchmarks import families, other_reductions
from pinwheel.problems import Cut, Cuts, Instance, Invalid, TooLarge, check_residues, check_schedule
from pinwheel.problems.cuts import LazyResidues
from pinwheel.problems.residues import classes_meet
from pinwheel.refutations import check_refutation
from pinwheel.refutations.checking import apply
from pinwheel.refutations.claims import NoSchedule
from proofs_smt.oracle import Feasible, Infeasible, decide
from proofs_smt.oracle.dense.digits import by_digits
from proofs_smt.oracle.dense.idle_slots import idle_set
from proofs_smt.oracle.dense.padding import padded
from proofs_smt.oracle.shared.effort import Effort
from tests.brute_force import has_classes

WORD = {True: "feasible", False: "infeasible"}
P, Q, R = 2**61 - 1, 2**89 - 1, 2**107 - 1  # primes
HUGE = other_reductions.padded(Instance.of([2 * P * Q, 2 * Q * R, 2 * R * P, 6]))


def small_lists(count):
    """Their periods have an even gcd, which is not among them."""
    random = Random(0)
    while count:
        periods = sorted(random.choices([4, 6, 8, 10, 12, 18, 20, 30], k=random.randint(3, 6)))
        if Instance.of(periods).density < 1 and gcd(*periods) not in periods:
            count -= 1
            yield tuple(periods)


def recipe(g, filling):
    return Cuts([Cut(1, 1, g), *sorted(filling.cuts, key=lambda cut: cut.modulus)])


def test_digits_and_padding_agree_with_brute_force():
    answers = Counter()
    for periods in small_lists(70):
        tasks, g = Instance.of(periods), gcd(*periods)
        outcome = by_digits(tasks, g, g, Effort())
        assert isinstance(outcome, Infeasible) != has_classes(periods), periods
        answers[has_classes(periods)] += 1
        if has_classes(periods):
            check_residues(tasks, recipe(g, outcome).unfold(tasks))
            length = 2 * lcm(*periods)
            whole = Instance([*tasks.runs, (length, int((1 - tasks.density) * length))])
            check_residues(whole, recipe(g, padded(outcome, whole, g, g)).unfold(whole))
    assert min(answers[True], answers[False]) > 15


def test_padding_changes_no_answer():
    for periods in small_lists(40):
        verdict = decide(other_reductions.padded(Instance.of(periods)))
        assert verdict.word == WORD[has_classes(periods)], periods


def can_be_filled(chosen, periods, g):
    """Whether these periods have classes of one color in which each slot is open to some task."""
    length = lcm(*periods)
    for others in product(*(range(0, a, g) for a in chosen[1:])):
        placed = list(zip((0, *others), chosen, strict=True))
        if not any(classes_meet(*x, *y) for x, y in combinations(placed, 2)) and all(
            any(t % a == r for r, a in placed)
            or any(not any(classes_meet(t, b, *x) for x in placed) for b in periods)
            for t in range(0, length, g)
        ):
            return True
    return False


def test_a_set_that_the_checker_calls_idle_cannot_have_its_color_filled():
    random, accepted, found = Random(0), 0, 0
    for _ in range(500):
        g = random.choice([1, 2])
        quotients = random.sample([6, 10, 15, 12, 18, 20, 45, 14, 21], random.randint(3, 4))
        *periods, last = [g * a for a in quotients]
        if (count := (1 - Instance.of(periods).density) * last).denominator > 1:
            continue
        claim = NoSchedule.of("exact", Counter(periods) + Counter({last: int(count)}))
        periods.append(last)
        for chosen in combinations(periods, 3):
            divisors = ([d for d in range(g, a + 1, g) if a % d == 0] for a in chosen)
            good = []
            for moduli in product(*divisors):
                pairs = list(map(list, zip(chosen, moduli, strict=True)))
                with suppress(Invalid):
                    apply(
                        claim, {"rule": "idle", "modulus": g, "periods": periods, "sets": [pairs]}
                    )
                    good.append(moduli)
            assert not (good and can_be_filled(chosen, periods, g)), (periods, good)
            assert bool(idle_set(chosen, periods, g)) <= bool(good)
            accepted += bool(good)
            found += bool(idle_set(chosen, periods, g))
    assert accepted >= found > 10


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_drawn_outputs_get_the_answer_of_their_source(engine):
    versions = set()
    for known in families.outputs(seed=7)[engine == "z3" :: 3]:
        verdict = decide(known.instance, problem=known.problem, engine=engine)
        assert verdict.word in (
            [WORD[known.feasible]] if known.feasible is not None else [*WORD.values()]
        )
        if isinstance(verdict, Infeasible):
            check_refutation(document := verdict.certify())
            versions.add(document["version"])
    assert 1 in versions


def test_any_residue_of_a_padded_schedule_is_found_without_listing_it():
    verdict = decide(HUGE)
    assert isinstance(verdict, Feasible)
    schedule, longest = verdict.schedule, max(HUGE.counts)
    count = HUGE.counts[longest]
    classes = [(int(schedule[a][0]), a) for a in schedule if a < longest]
    classes += [(schedule.residue(longest, i), longest) for i in (0, 1, count // 2, count - 1)]
    assert not any(classes_meet(*x, *y) for x, y in combinations(classes, 2))
    with pytest.raises(IndexError):
        schedule.residue(longest, count)
    with pytest.raises(TooLarge):
        schedule[longest]


def test_lazy_residues_are_the_unfolded_ones():
    instance = other_reductions.padded(Instance.of([2 * 35, 2 * 55, 2 * 77, 6]))
    verdict = decide(instance)
    assert verdict.certificate.has_rest
    lazy, unfolded = LazyResidues(verdict.certificate, instance), verdict.schedule
    assert lazy == unfolded
    assert lazy.slots(instance, 200) == unfolded.slots(instance, 200)
    assert all(lazy.residue(a, i) == unfolded[a][i] for a in lazy for i in (0, -1))


@pytest.mark.parametrize(
    "into", [{2: [0], 3: "rest"}, {2: [0], 4: "rest", 8: "rest"}, {2: [0], 4: "all"}]
)
def test_the_rest_goes_to_one_multiple_of_the_other_factors(into):
    with pytest.raises(Invalid, match="one factor only"):
        Cuts([Cut(1, 1, into)])


def test_the_rest_is_counted_exactly():
    cuts = Cuts([Cut(1, 1, {4: [1], 6: [0, 2], 12: "rest"})])
    check_schedule(Instance({4: 1, 6: 2, 12: 5}), cuts)
    with pytest.raises(Invalid, match="6 tasks but 5 classes"):
        check_schedule(Instance({4: 1, 6: 2, 12: 6}), cuts)


@pytest.mark.parametrize(
    ("instance", "version"), [(HUGE, 2), (Instance({2: 1, 6: 1, 3_000_000: 1_000_000}), 1)]
)
def test_the_commands_never_list_padding(pinwheel, instance, version):
    words = [f"{a}x{count}" for a, count in instance.runs]
    text = pinwheel("solve", *words, "--json", "--slots", 12).stdout
    assert len(text) < 5_000
    assert (json.loads(text)["version"], len(json.loads(text)["slots"])) == (version, 12)
    assert pinwheel("verify", "-", stdin=text).stdout.startswith("valid")
