"""Every no has a certificate, and the checker accepts none for a list that has a schedule."""

import base64
import copy
import json
import zlib
from collections import Counter
from contextlib import suppress
from functools import cache
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import strategies as generate
from benchmarks import workloads
from pinwheel.problems import Invalid, TooLarge
from pinwheel.refutations import Malformed, check_refutation
from pinwheel.refutations.checking import RULES, apply
from pinwheel.refutations.claims import NoCover, NoSchedule
from proofs_smt.oracle import ENGINES, decide
from proofs_smt.oracle.certifying import documents
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.shared.arguments import step as outline_step
from proofs_smt.oracle.sparse import states
from tests.brute_force import SPARSE, has_classes, has_schedule, near_coverings
from tests.conftest import ROOT
from tests.known import PUBLISHED, UNCUTTABLE
from tests.refutations.steps import packed

REFUSALS = Invalid, Malformed, TooLarge
TRIED_APART = "flat", "digits", "idle"  # random fields all but never make such a step
SMALL = [
    ([2, 3, 4], "packing", "auto"),
    ([2, 3, 6], "packing", "auto"),
    ([3, 4, 5, 7], "packing", "auto"),
    ([3, 4, 5, 7], "packing", "z3"),
    ([3, 4, 4, 7], "packing", "auto"),
    ([2, 5, 5, 9], "packing", "z3"),
    ([4, 4, 4, 6, 12], "packing", "auto"),
    ([4, 4, 6, 12, 18, 18, 18, 18, 36], "packing", "auto"),
    ([2, 3, 5, 9], "covering", "auto"),
    ([3, 4, 4, 5], "covering", "z3"),
    ([2, 5], "covering", "auto"),
    ([6, 10, 14], "exact", "auto"),
    ([4, 6, 6, 10], "exact", "auto"),
    ([6, 6, 6, 10, 10, 15], "exact", "auto"),
]
CHAIN = [2, 3, 5, 9, 17, 33, 65, 129, 10**6]
BY_DIGITS = [6, 10, 14, 42, 70, 105]
# Built by cuts, and then two periods were traded for others of the same density.
TRADED = {3: 1, 9: 2, 15: 5, 45: 2, 105: 1, 135: 2, 225: 5, 315: 6, 945: 1}


def certified(periods, problem="packing", engine="auto"):
    return json.loads(json.dumps(decide(periods, problem=problem, engine=engine).certify()))


@cache
def small_certificates():
    return [certified(*case) for case in SMALL]


@cache
def all_certificates():
    output = workloads.reduced(workloads.graph(6, False, seed=0))
    grafted = [(2 * a, count) for a, count in output.runs] + [(2 * a, 1) for a in UNCUTTABLE]
    larger = [
        output,
        grafted,
        [(35, 1), (55, 1), (77, 1), (105, 32), (165, 52), (231, 74)],
        [(2, 1), (8, 1), (24, 1), (40, 3), (56, 1), (120, 4), (840, 188)],
        [2, 3, 10**18, 10**18],
        TRADED,
        {6: 2, 9: 2, 18: 1, 33: 9, 99: 11, 198: 1},
        [2, 4, 8, 12, 24],
        {3: 1, 6: 1, 12: 2, 21: 5, 42: 1, 54: 1, 63: 2, 126: 2, 189: 1},
        {5: 1, 15: 7, 20: 2, 25: 2, 30: 3, 75: 4},
    ]
    rescaled = certified([2, 12, 12, 12, 20, 20, 30], "exact")
    others = [rescaled, certified(BY_DIGITS, "exact"), certified(CHAIN, "covering")]
    shortened = json.loads((ROOT / "tests/stored/refutation-states-1.json").read_text("utf-8"))
    return [*small_certificates(), *map(certified, larger), *others, shortened]


def is_accepted(document):
    with suppress(*REFUSALS):
        check_refutation(document)
        return True
    return False


def test_the_samples_use_every_rule():
    assert all(map(is_accepted, all_certificates()))
    assert {step["rule"] for each in all_certificates() for step in each["steps"]} == set(RULES)


@pytest.mark.parametrize("engine", ENGINES)
def test_every_small_no_is_certified(engine):
    lists = [periods for periods, word in PUBLISHED if word == "infeasible"]
    lists += SPARSE[::3] + near_coverings()[engine == "z3" :: 2]
    verdicts = [v for a in lists if (v := decide(a, engine=engine)).word == "infeasible"]
    assert len(verdicts) > 50
    assert all(is_accepted(verdict.certify()) for verdict in verdicts)


def test_a_whole_chain_is_certified():
    assert is_accepted(certified(workloads.reduced(workloads.three_dm(10, False, seed=1))))


def test_without_a_compiler_a_no_is_certified_too(monkeypatch):
    monkeypatch.setattr(states, "COMPILED", False)
    assert is_accepted(certified([3, 4, 5, 7]))
    assert is_accepted(certified([3, 4, 4, 5], "covering"))


# The checker can fail


def neighbours(periods):
    for i, a in enumerate(periods):
        others = periods[:i] + periods[i + 1 :]
        yield from ([*others, b] for b in {a - 1, a + 1, a + 2, 2 * a, a // 2, *others} if b)
        yield others
        yield [*periods, a]


@cache
def moved_certificates():
    """Each small certificate, as a claim about a neighbouring list that has a schedule."""
    moved = []
    for (periods, problem, _), document in zip(SMALL, small_certificates(), strict=True):
        for near in neighbours(periods):
            if len(near) <= 4 or problem == "exact":
                if has_schedule(near, problem):
                    moved.append(document | {"periods": near})
            elif problem == "packing" and has_classes(tuple(sorted(near))):
                moved.append(document | {"periods": near})
    return moved


def test_no_certificate_carries_over_to_a_feasible_neighbour():
    assert len(moved_certificates()) > 100
    assert not any(map(is_accepted, moved_certificates()))


def test_no_certificate_carries_over_to_a_problem_with_a_schedule():
    assert not is_accepted(certified([6, 10, 14], "exact") | {"problem": "packing"})
    assert not is_accepted(certified([2, 3, 4]) | {"problem": "covering"})
    assert not is_accepted(certified([2, 5], "covering") | {"problem": "packing"})


def corrupt(document, random):
    """Change one step: drop it, repeat it, or alter a field or a byte of packed data."""
    steps = document["steps"] = copy.deepcopy(document["steps"]) or [{"rule": "density"}]
    place = random.randrange(len(steps))
    key = random.choice([*steps[place], "drop", "repeat"])
    if key in ("drop", "repeat"):
        steps[place : place + 1] *= 2 * (key == "repeat")
    elif key in ("states", "hints", "proof") and isinstance(steps[place][key], str):
        data = bytearray(zlib.decompress(base64.b64decode(steps[place][key]))) or bytearray(1)
        data[random.randrange(len(data))] = random.choice(b"\0\1\2\5\xff 1-\n")
        steps[place][key] = packed(data)
    else:
        values = [*RULES] if key == "rule" else [*range(-1, 13), True, None, [], [[4, 2]], 1.5]
        steps[place][key] = random.choice(values)


@settings(max_examples=400)
@given(st.data(), st.integers(1, 3), st.randoms(use_true_random=False))
def test_no_corruption_proves_a_falsehood(data, changes, random):
    document = dict(data.draw(st.sampled_from(moved_certificates())))
    for _ in range(changes):
        corrupt(document, random)
    assert not is_accepted(document)


def test_every_step_is_needed():
    for document in all_certificates():
        steps = document["steps"]
        assert not is_accepted(document | {"steps": steps[:-1]})
        assert not is_accepted(document | {"steps": [*steps, steps[-1]]})


def can_hold(claim):
    """Brute force: whether the claim is false."""
    if not isinstance(claim, NoCover):
        return claim.tasks.density <= 1 and has_classes(tuple(sorted(claim.tasks.periods())))
    if not claim.periods or claim.colors <= 0:
        return not claim.periods
    groups = (group for group in claim.groups if min(claim.periods) in group)
    left = (NoCover(claim.periods - {*group}, claim.groups, claim.colors - 1) for group in groups)
    return any(map(can_hold, left))


def test_each_rule_leaves_a_false_claim_a_false_case():
    """Whatever a step's fields are, a list with a schedule must lead to a case that has one."""
    random, applied = Random(0), Counter()
    lists = [list(a) for a in near_coverings() if has_classes(a)]
    rules = [
        rule for rule, (_, kinds) in RULES.items() if "exact" in kinds and rule not in TRIED_APART
    ]
    for _ in range(6_000):
        periods = random.choice(lists)
        kept = random.choice([periods, random.sample(periods, random.randint(1, len(periods)))])
        claims = [NoSchedule.of("exact", Counter(kept))]
        for rule in (random.choice(rules), "branch"):
            a = random.choice(kept)
            step = {
                "rule": rule,
                "modulus": random.choice([d for d in range(1, a + 1) if a % d == 0]),
                "period": random.choice(kept),
                "periods": random.sample(kept, random.randint(1, len(kept))),
                "weights": [[b, random.randint(1, 3)] for b in kept],
            }
            with suppress(Invalid):
                claims = list(filter(can_hold, apply(claims[0], step)))
                assert claims, (kept, step)
                applied[rule] += 1
    assert applied.keys() == {*rules, "branch"} - {"density"}
    assert min(applied.values()) > 20


@settings(max_examples=60)
@given(generate.covering_systems(max_tasks=30, max_period=120), st.data())
def test_no_flat_encoding_of_a_planted_system_is_refuted(system, data):
    claim = NoSchedule.of("exact", Counter(a for _, a in system))
    step = {"rule": "flat", "cap": data.draw(st.integers(1, 3)), "covered": True}
    with pytest.raises(Invalid, match="have a solution"):
        documents._proof(claim, step)


# Faults in the oracle


def without_own_check(monkeypatch, periods):
    """The certificate that a faulty oracle writes for a list that has a schedule."""
    assert has_schedule(periods, "packing" if len(periods) < 5 else "exact")
    monkeypatch.setattr(documents, "check_refutation", lambda document: None)
    return certified(periods)


def test_unsound_pruning_in_the_state_search_is_caught(monkeypatch):
    moves = states.PlainSearch._urgent_moves

    def most_urgent_only(search, state):
        return iter(list(moves(search, state))[:1])

    monkeypatch.setattr(states, "COMPILED", False)
    monkeypatch.setattr(states.PlainSearch, "_urgent_moves", most_urgent_only)
    with pytest.raises(Invalid, match=r"\(states\): state \d+ is not shown dead"):
        check_refutation(without_own_check(monkeypatch, [3, 4, 5, 8]))


def test_unsound_pruning_in_the_coloring_is_caught(monkeypatch):
    """The fault forgets the first group, in the decision and again in the certificate."""
    output = workloads.reduced(workloads.graph(4, True, seed=1))
    groups = Coloring.groups.func
    monkeypatch.setattr(Coloring, "groups", property(lambda self: groups(self)[1:]))
    verdict = decide(output)
    assert verdict.word == "infeasible"
    with pytest.raises(Invalid, match="have a coloring"):
        verdict.certify()
    no_case = (outline_step("branch", period=verdict.periods[0]),)
    monkeypatch.setattr(documents, "refute_exact_cover", lambda claim, weights: no_case)
    monkeypatch.setattr(documents, "apply", lambda c, s: apply(c, s) * (s["rule"] != "branch"))
    monkeypatch.setattr(documents, "check_refutation", lambda document: None)
    with pytest.raises(Invalid, match="steps end before every case"):
        check_refutation(verdict.certify())


# The commands


def test_the_commands(pinwheel, tmp_path):
    pinwheel("solve", "3 4 5 8", "--certificate", "yes.json")
    pinwheel("solve", "3 4 5 7", "--certificate", "no.json", status=1)
    assert pinwheel("verify", "yes.json").stdout.startswith("valid: each of the 4 tasks")
    assert pinwheel("verify", "no.json").stdout.startswith("valid: the periods have no schedule")
    text = (tmp_path / "no.json").read_text()
    moved = json.dumps(json.loads(text) | {"periods": [3, 4, 5, 8]})
    assert "invalid: step 1 (states)" in pinwheel("verify", "-", stdin=moved, status=1).stdout
    pinwheel("verify", "-", stdin=text[: len(text) // 2], status=2)


def test_a_late_certificate_keeps_the_verdict_and_writes_no_file(monkeypatch, tmp_path, capsys):
    from pinwheel.cli.solve import solve

    def late(verdict, timeout):
        raise TimeoutError

    monkeypatch.setattr(type(decide([2, 3, 4])), "certify", late)
    assert solve(["2 3 4", "--certificate", tmp_path / "no.json"], standalone_mode=False) == 1
    out, err = capsys.readouterr()
    assert out.startswith("infeasible")
    assert "no certificate was written: the time limit" in err
    assert not any(tmp_path.iterdir())
