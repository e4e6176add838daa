"""What holds for every rule: the order of steps, the kinds of claim, the fields and the limits."""

import base64
import zlib

import pytest

from pinwheel.problems import Invalid, TooLarge
from pinwheel.refutations import (
    Malformed,
    arithmetic,
    check_refutation,
    checking,
    clauses,
    colorings,
    digits,
    fields,
    propagation,
    states,
)
from pinwheel.refutations.checking import RULES, apply, least_version
from tests.refutations.steps import certificate, claim, objection, packed, step
from tests.refutations.test_arithmetic import COPRIME, DENSITY, RIGIDITY, merge
from tests.refutations.test_colorings import APART, DENSE, branch, coloring, cover, idle
from tests.refutations.test_states import tables

APPLIES = {
    "packing": "density rigidity sublist shorten stretch states holes",
    "covering": "density rigidity shorten stretch states chain",
    "exact": "density sublist cut rescale coarsen confine merge coloring idle flat digits",
    "cover": "branch",
}


@pytest.mark.parametrize("kind", APPLIES)
def test_a_rule_applies_to_its_own_kinds_only(kind):
    goal = cover([2], [(2,)], 1) if kind == "cover" else claim(kind, [2, 2])
    for rule in RULES.keys() - APPLIES[kind].split():
        with pytest.raises(Invalid, match=f'^the rule does not apply to a claim of kind "{kind}"$'):
            apply(goal, step(rule))


TOO_FEW = "the steps end before every case is refuted"
SAME = step("sublist", periods=[2, 2])
ORDER = [
    ("packing", [2, 3, 6], [RIGIDITY, *COPRIME], ""),
    ("packing", [2, 3, 6], [RIGIDITY, COPRIME[0]], TOO_FEW),
    ("packing", [2, 2], [], TOO_FEW),
    ("packing", [2, 2], [SAME], TOO_FEW),  # a claim cannot rest on itself
    ("packing", [2, 2], [SAME, SAME, SAME], TOO_FEW),
    ("packing", [1, 1], [DENSITY, DENSITY], "steps are left over after the last case"),
]


@pytest.mark.parametrize(("problem", "periods", "steps", "why"), ORDER)
def test_steps_and_cases_end_together(problem, periods, steps, why):
    assert objection(problem, periods, *steps) == why


def test_each_case_is_proved_in_order_and_an_equal_one_only_once():
    # The cases have 4 4 and 6 6 6 in place of the tasks of period 12. Both lead to 5 and 8.
    periods = {5: 1, 8: 2, 12: 6, 20: 1}
    first, second = (step("sublist", periods=[a, 5, 8]) for a in (4, 6))
    common = step("sublist", periods=[5, 8])
    steps = [merge(1, 12), first, common, coloring(1, 5, 8), branch(5), second, common]
    assert not objection("exact", periods, *steps)
    assert objection("exact", periods, *steps[:-2]) == TOO_FEW
    assert objection("exact", periods, steps[0], second).startswith("step 2 (sublist)")


def test_an_objection_names_its_step():
    with pytest.raises(Invalid) as raised:
        check_refutation(certificate("packing", [2, 2], RIGIDITY, DENSITY))
    assert (raised.value.rule, raised.value.culprits) == ("step", (2,))


VALID = certificate("packing", [2, 3, 6], RIGIDITY, *COPRIME)


def test_what_may_be_left_out():
    document = certificate("packing", [1, 1], DENSITY) | {"periods": [1, 1], "remark": None}
    check_refutation(document | {"version": 1, "verdict": "infeasible"})
    del document["problem"]
    check_refutation(document | {"steps": [step("sublist", periods=[1, 1]), DENSITY]})
    check_refutation(document | {"periods": [2, 3, 6], "steps": VALID["steps"]})


def test_the_least_version():
    assert least_version([]) == 1
    newer = {rule for rule in RULES if least_version([DENSITY, step(rule)]) == 2}
    assert newer == {"idle", "digits", "holes", "chain"}


def only(taken, problem="exact"):
    return certificate(problem, [2, 3, 6], taken)


def proof(text):
    return only(step("flat", cap=1, proof=text))


VERSIONS = "this release reads versions 1 to 2 only"
NO_RULE = f'step 1: "rule" must be one of {", ".join(RULES)}'
NO_PAIRS = '"periods" must list pairs of positive whole numbers'
NO_ZLIB = 'step 1: "proof" must be zlib data in base64'
MALFORMED = [
    ([], '"format" must be "pinwheel-refutation"'),
    (VALID | {"format": "pinwheel-schedule"}, '"format" must be "pinwheel-refutation"'),
    ({"format": VALID["format"]}, VERSIONS),
    (VALID | {"version": 0}, VERSIONS),
    (VALID | {"version": 3}, VERSIONS),
    (
        only(step("digits", modulus=1, proof=b"0\n")) | {"version": 1},
        "it has version 1, but uses a rule of version 2",
    ),
    (VALID | {"verdict": "feasible"}, '"verdict" must be "infeasible"'),
    (VALID | {"problem": "Covering"}, '"problem" must be one of packing, covering, exact'),
    (VALID | {"steps": {}}, '"steps" must be a list'),
    *((VALID | {"periods": x}, '"periods" must be a list that is not empty') for x in ([], "2")),
    *((VALID | {"periods": [x]}, NO_PAIRS) for x in (0, 2.0, True, [2], [2, 0], [2, 1, 1])),
    *((only(x), NO_RULE) for x in ("density", {}, {"rule": []}, step("Density"))),
    *(
        (only(step("cut", modulus=x)), 'step 1: "modulus" must be a positive whole number')
        for x in (None, 0, -1, 2.0, True, "2")
    ),
    *(
        (
            only(step("coloring", modulus=1, periods=x)),
            'step 1: "periods" must list positive whole numbers',
        )
        for x in (2, [2, 0])
    ),
    (only(step("idle", modulus=1, periods=[2])), 'step 1: "sets" must be a list'),
    (only(idle(1, [2], [])), 'step 1: "sets" must be a list that is not empty'),
    (only(step("flat", cap=1)), NO_ZLIB),
    *((proof(x), NO_ZLIB) for x in (1, "AAAA", f" {packed(b'0')}")),
    (proof(base64.b64encode(zlib.compress(b"0")[:-1]).decode()), 'step 1: "proof" is cut short'),
    *(
        (only(step("states", states=x), "packing"), 'step 1: "states" holds no whole table')
        for x in (b"", b"odd")
    ),
]


@pytest.mark.parametrize(("document", "why"), MALFORMED, ids=lambda x: "")
def test_malformed_documents(document, why):
    with pytest.raises(Malformed) as raised:
        check_refutation(document)
    assert str(raised.value) == why


GROUPS = certificate("exact", [2, 3, 5, 6], coloring(1, 2, 3, 5, 6), branch(2))
SETS = certificate("exact", DENSE, idle(1, [3, 6, 10, 15], APART), branch(6))
CASES = certificate("exact", [2, 3], coloring(1, 2, 3), branch(2, weights=[2]), branch(3))
HUGE = certificate("packing", [1, 2**128], step("sublist", periods=[1, 2**128]), DENSITY)
MERGER = certificate("exact", [2, 3, 6], merge(1, 6))
COLORS = certificate("exact", [2, 3], step("digits", modulus=1, proof=b""))
DIGITS = certificate("exact", [2, 4, 4, 4], step("digits", modulus=2, proof=b""))
LINES = certificate("covering", [4, 4, 5], step("stretch", length=4, proof=b"-11 1 0\n-11 0\n17 0"))
TABLE = certificate("packing", [1, 7], tables("states", [[1, 7]], [[-7, 0]]))
# A limit, a certificate, the least value of the limit under which it is checked, and the refusal.
LIMITS = [
    (checking, "MAX_HELD", HUGE, 122, "the claims so far are too many to hold"),
    (checking, "MAX_HELD", GROUPS, 91, "the claims so far are too many to hold"),
    (checking, "MAX_HELD", CASES, 114, "the claims so far are too many to hold"),
    (fields, "MAX_UNPACKED", TABLE, 9, '"hints" unpacks to 0 MB or more'),
    (arithmetic, "MOST_PERIODS", MERGER, 3, "the list has more than 2 distinct periods"),
    (colorings, "MOST_PERIODS", GROUPS, 4, "a coloring may have at most 3 periods"),
    (colorings, "MOST_PAIRS", GROUPS, 2, "too many pairs of periods may share a color"),
    (colorings, "MOST_MEMBERS", GROUPS, 5, "the coloring has too many maximal groups"),
    (colorings, "MOST_MEMBERS", SETS, 15, "the sets split the groups into too many"),
    (digits, "MOST_TASKS", DIGITS, 3, "digits are read for up to 2 tasks"),
    (digits, "MOST_TASKS", COLORS, 2, "digits are read for up to 1 tasks"),
    (clauses, "MOST_LITERALS", DIGITS, 65, "the clauses would have more than 64 literals"),
    (propagation, "MOST_LEARNED", LINES, 43, "the proof has too many clauses to hold"),
    (states, "MOST_TASKS", TABLE, 2, "states are read for up to 1 tasks and period 32,767"),
    (states, "LONGEST", TABLE, 7, "states are read for up to 128 tasks and period 6"),
]


@pytest.mark.parametrize(("module", "limit", "document", "least", "why"), LIMITS)
def test_limits(module, limit, document, least, why, monkeypatch):
    monkeypatch.setattr(module, limit, least)
    check_refutation(document)
    monkeypatch.setattr(module, limit, least - 1)
    with pytest.raises(TooLarge, match=rf"^step \d: {why}$"):
        check_refutation(document)


def test_unpacking_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(fields, "MAX_UNPACKED", 1 << 20)
    with pytest.raises(TooLarge, match="unpacks to 1 MB or more"):
        check_refutation(proof(bytes((1 << 20) + 1)))


def test_the_cases_of_one_branch_are_limited(monkeypatch):
    goal = cover([1, 2, 3], [(1, 2), (1, 3)], 2)
    monkeypatch.setattr(colorings, "MOST_MEMBERS", 6)
    assert len(apply(goal, branch(1))) == 2
    monkeypatch.setattr(colorings, "MOST_MEMBERS", 5)
    with pytest.raises(TooLarge, match=r"^the step has too many cases$"):
        apply(goal, branch(1))


@pytest.mark.parametrize(
    ("problem", "periods", "taken"),
    [
        ("packing", [3, 4, 5, 8], step("stretch", length=10**12, proof="")),
        ("exact", [10**15, 10**15], step("flat", cap=1, proof="")),
        ("exact", {10**9: 10**8}, step("digits", modulus=1, proof="")),
        ("packing", {9: 10**18}, step("states", states="", hints="")),
    ],
)
def test_huge_steps_are_refused_before_anything_is_built(problem, periods, taken):
    with pytest.raises(TooLarge):
        check_refutation(certificate(problem, periods, taken))
