"""`verify` on schedules as people write them."""

import json
from collections import Counter
from itertools import cycle, islice
from math import lcm
from random import Random

import pytest

from pinwheel.formats import congruences
from pinwheel.problems import PROBLEMS
from tests.formats.conftest import holds

P244 = "--periods", "2 4 4"
NAMED = "--periods", "pump=2 fan=4 lamp=4"


def lettered(form, word):
    """The form, with <k> replaced by what it has for the k-th letter of the word."""
    for slot, task in enumerate(word):
        for mark, names in {"": "012", "+": "123", "A": "ABC", "a": "abc"}.items():
            form = form.replace(f"<{mark}{slot}>", names[task])
    return form


WORDS = [
    "<A0><A1><A2><A3>",
    "<a0> <a1> <a2> <a3>",
    "<A0>, <A1>, <A2>, <A3>",
    "<A0>\n<A1>\n<A2>\n<A3>\n",
    "<A0><A1><A2><A3> <A0><A1><A2><A3>",
    "<A0>-<A1>-<A2>-<A3>",
    "<A0> -> <A1> → <A2> -> <A3>",
    "|<A0><A1><A2><A3>|",
    "(<A0><A1><A2><A3>)*",
    "(<A0><A1><A2><A3>)^ω",
    "(<A0><A1><A2><A3>)^3",
    "(<A0> <A1>)(<A2> <A3>)",
    "<A0><A1><A2><A3><A0><A1>…",
    "..., <+0>, <+1>, <+2>, <+3>, <+0>, <+1>, <+2>, <+3>, ...",
    r"$\overline{<+0><+1><+2><+3>}$",
    r"$S = (\tau_<+0>, \tau_<+1>, \tau_<+2>, \tau_<+3>)^{\omega}$",
    "```\n<A0><A1><A2><A3>\n```",
    "# found on Monday\n<0> <1> <2> <3>  # repeats",
    "#\tfound\ton\tMonday\n<0>\t<1>\t<2>\t<3>\t#\trepeats",
    "#\tslot\ttask\n1\t0\t<A0>\n2\t1\t<A1>\n3\t2\t<A2>\n4\t3\t<A3>",
    "<A0>, <A1>, <A2> and <A3>",
    "<0><1><2><3>",
    "<+0><+1><+2><+3>",
    "<+0> <+1> <+2> <+3>",
    "<0>.0 <1>.0 <2>.0 <3>.0",
    "T<+0> T<+1> T<+2> T<+3>",
    "[<0>, <1>, <2>, <3>]",
    "['<A0>', '<A1>', '<A2>', '<A3>']",
    '"<A0><A1><A2><A3>"',
    "task <+0>, task <+1>, task <+2>, task <+3>.",
    "0: <A0>\n1: <A1>\n2: <A2>\n3: <A3>\n",
    "1,<A0>\n2,<A1>\n3,<A2>\n4,<A3>\n",
    "slot 1 2 3 4\ntask <+0> <+1> <+2> <+3>",
    "Schedule (repeating): <A0><A1><A2><A3>",
    "slot,task\n0,<A0>\n1,<A1>\n2,<A2>\n3,<A3>\n",
    "| day | job |\n|---|---|\n| 1 | <+0> |\n| 2 | <+1> |\n| 3 | <+2> |\n| 4 | <+3> |",
    '{"cycle": [<0>, <1>, <2>, <3>]}',
]
WITH_PERIODS = [
    '{"periods": [2, 4, 4], "cycle": [<0>, <1>, <2>, <3>]}',
    '{"periods": [[2, 1], [4, 2]], "cycle": [<+0>, <+1>, <+2>, <+3>]}',
    '{"Periods": "2 4x2", "Schedule": "<A0><A1><A2><A3>"}',
    "{'periods': (2, 4, 4), 'word': ['<a0>', '<a1>', '<a2>', '<a3>'],}",
    '{"periods": {"scan A": 2, "scan B": 4, "scan C": 4},'
    ' "cycle": ["scan <A0>", "scan <A1>", "scan <A2>", "scan <A3>"]}',
    '```json\n{"periods": [2, 4, 4], "cycle": [<0>, <1>, <2>, <3>]}\n```',
    "(2, 4, 4): <A0><A1><A2><A3>",
    "2 4 4: <+0> <+1> <+2> <+3>",
    "[2,4,4] -> [<0>,<1>,<2>,<3>]",
    "2 4 4\n<A0> <A1> <A2> <A3>",
    "periods: 2 4 4\ncycle: <+0> <+1> <+2> <+3>",
    "periods: 2 4 4\n<A0><A1><A2><A3>",
    "periods = [2, 4, 4]; schedule = [<0>, <1>, <2>, <3>]",
    "periods: red_A=2, red_B=4, red_C=4\nschedule: red_<A0> red_<A1> red_<A2> red_<A3>",
    "A = (2, 4, 4)\nS = <+0><+1><+2><+3>",
]


@pytest.mark.parametrize("form", WORDS + WITH_PERIODS)
def test_words(verify, form):
    options = P244 if form in WORDS else ()
    assert verify(lettered(form, [0, 1, 0, 2]), *options)[0] == 0
    status, said = verify(lettered(form, [0, 1, 2, 0]), *options)
    assert (status, "(period 2) is missing from slots 1 to 2" in said) == (1, True), said


@pytest.mark.parametrize(
    "form",
    [
        "0 (mod 2), 1 (mod 4), @ (mod 4)",
        "0 mod 2; 1 @ mod 4",
        "0 (mod 2) and 1, @ (mod 4).",
        "{0 mod 2, 1 mod 4, @ mod 4}",
        "x ≡ 0 (mod 2)\nx ≡ 1 (mod 4)\nx ≡ @ (mod 4)\n",
        "A: t = 0 mod 2\nB: t = 1 mod 4\nC: t = @ mod 4\n",
        "1: 0 mod 2\n2: 1 mod 4\n3: @ mod 4\n",
        "1. 0 MOD 2\n2. 1 MOD 4\n3. @ MOD 4\n",
        "- 0 % 2\n- 1 % 4\n- @ % 4\n",
        r"$0 \pmod{2},\ 1 \pmod 4,\ @ \bmod 4$",
        r"$[0]_{2} \cup [1]_4 \cup [@]_4$",
        "[0]₂, [1]₄, [@]₄",
        "0(2), 1(4), @(4)",
        "2n, 4n + 1, 4n+@",
        "2Z U (1 + 4Z) U (@ + 4Z)",
        "0 mod 2, -3 mod 4, @ mod 4",
        "(2 4 4): 0 mod 2, 1 mod 4, @ mod 4",
        "[(0, 2), (1, 4), (@, 4)]",
        "task;period;offset\nA;2;0\nB;4;1\nC;4;@\n",
        "periods: 2 4 4\noffsets: 0 1 @",
        '{"periods": [2, 4, 4], "residues": [0, 1, @]}',
        '{"classes": [[0, 2], [1, 4], [@, 4]]}',
        '{"congruences": ["0 (mod 2)", "1 (mod 4)", "@ (mod 4)"]}',
    ],
)
def test_congruences(verify, form):
    assert verify(form.replace("@", "3"))[0] == verify(form.replace("@", "3"), *P244)[0] == 0
    status, said = verify(form.replace("@", "2"))
    assert (status, "0 (mod 2) and 2 (mod 4) meet in slot 2" in said) == (1, True), said


@pytest.mark.parametrize(
    ("text", "options", "status", "said"),
    [
        ("(2 6 6 6): (2 6)", (), 0, "taken as periods"),
        ("(2 6 6 6 6): (2 6)", (), 1, "task 1 (period 6) is missing from slots 2 to 7"),
        ("(2 4 4): (2 4)\n\n(3 3): (3)\n", (), 0, "each of the 2 lines"),
        ("(2 4 4): (2 4)\n\n(2 3): (2 3 3)\n", (), 1, "line 3: task 0"),
        ("(2 4 4): (2 4)\n(3 3): (3 ?)\n", (), 2, "line 2: '?'"),
        ("2 12", ("--periods", "2 12x6"), 0, "7 tasks"),
        ("12", ("--periods", "12x12"), 0, "12 tasks"),
        ("1 2 3 4 5 6 7 8 9 10 11 12", ("--periods", "12x12"), 0, "numbered from 1"),
        ("2424", P244, 0, "taken as periods"),
        ("XYXZ", P244, 0, "taken to be X"),
        ("(A, (B, C))", P244, 0, "as a tree"),
        ("((A, B), C)", P244, 1, "task A"),
        ("(AB)² AC", ("--periods", "2 4 6"), 0, "valid"),
        ("ABCA", P244, 1, "task A (period 2)"),
        ("1 2 1 2", P244, 1, "task 3 (period 4) is missing from slots 0 to 3"),
        ("ABAD", P244, 1, "task D, which does not exist"),
        ("0 1 0 2 3", P244, 1, "task 3, which does not exist"),
        ("A B A -", ("--periods", "2 4"), 0, "valid"),
        ("AB--", ("--periods", "2 4"), 1, "task A (period 2) is missing"),
        ("[0, 1, 0, null]", ("--periods", "2 4", "--problem", "exact"), 0, "exactly once"),
        ("0 1 0 -1", ("--periods", "2 4", "--problem", "covering"), 1, "slot 3 is idle"),
        ("AB", ("--periods", "2 4", "--problem", "exact"), 1, "task B (period 4) runs twice"),
        ("problem: covering\nperiods: 2 2 9\nword: AB", (), 0, "no slot is idle"),
        ("0(2) 0(3) 1(4) 5(6) 7(12)", ("--problem", "covering"), 0, "no slot is idle"),
        ("0(2) 0(3) 1(4) 5(6) 3(12)", ("--problem", "covering"), 1, "slot 7"),
        ("0(2) 1(4) 3(4)", ("--periods", "5 2 4"), 0, "valid"),
        ("0(2) 1(4) 3(4)", ("--periods", "2 3 4"), 1, "period 3 is left with 1 (mod 4)"),
        ("0(2) 1(4) 3(4)", ("--periods", "2 4 5", "--problem", "exact"), 1, "too often"),
        ("0(2) 1(4)", P244, 1, "3 tasks but 2 classes"),
        ("x y x z", ("--periods", "z=4 y=4 x=2"), 0, "valid"),
        ('{"residues": {"2": [0], "4": [1, 3]}}', P244, 0, "valid"),
        ('{"periods": [2], "residues": {"2": [0]}}', P244, 2, "not those of --periods"),
        ("(2 2): AB", P244, 2, "not those of --periods"),
        ("(4 2 4): BABC", P244, 2, "periods 4 2 4; a word"),
        ("(4 2 4): 1 mod 4, 0 mod 2, 3 mod 4", P244, 0, "valid"),
        ("ABAC", P244, 0, "\n  read as packing; periods 2 4 4; a word of 4 slots"),
        ("ABAC", ("--periods", "A = [2, 4^{[2]}]"), 0, "periods 2 4 4"),
        ("ABAC", ("--periods", "B=2 A=4 C=4"), 1, "task B (period 2)"),
        ("ABAC", ("--periods", "B=2 C=4 D=4"), 1, "task A, which does not exist"),
        ("1 2 1 3", ("--periods", "T2=2 T1=4 T3=4"), 2, "ambiguous"),
        ("PUMP-FAN-PUMP-LAMP", NAMED, 0, "dashes between"),
        ("task,offset\nx,0\ny,1\nz,3", NAMED, 2, "called 'x', 'y', 'z'"),
        ("task,offset\nfan,1\npump,0", NAMED, 1, "lamp (period 4) is given no slot"),
        ("task,offset\nfan,\npump,0\nlamp,3", NAMED, 2, "for 'fan' is missing"),
        ("task,period,offset\nfan,2,0\npump,4,1\nlamp,4,3", NAMED, 2, "not those of --periods"),
        ("task,offset\npump,0\nfan,1\nlamp,3", P244, 0, "whose names the periods do not have"),
        ("task,offset\nfan,1E+00\npump,0E+00\nlamp,3.00E+00", NAMED, 0, "valid"),
        ("task,offset\nfan,1\npump,0\nlamp,3\nTotal,4", NAMED, 2, "line 5: this looks like"),
        ("task,offset\n,1\n,0\n,3", NAMED, 2, "'task' is empty"),
        ("task,offset\n", NAMED, 2, "no rows"),
        ("slot,task\n#REF!,pump\n1,fan\n2,pump\n3,lamp", NAMED, 2, "#REF!"),
        ("pump fan pump lamb", NAMED, 1, "task lamb, which does not exist"),
        ("[(0, 1000), (1, 1000), (2, 100)]", (), 0, "pairs of a residue and its modulus"),
        ("0 1 0 1\n0 1 0 1\n0 1 0 1", ("--periods", "2 2"), 0, "a word of 12 slots"),
        ("task,offset,Offset\nfan,0,1\npump,1,0\nlamp,3,3", NAMED, 2, "two columns"),
        ("fan,0\ntask,offset\nfan,1\npump,0\nlamp,3", NAMED, 2, "looks like data"),
        ("slot,task\n0,pump\n1,fan\n3,lamp", NAMED, 2, "none left out"),
        ("2 4 4\n0 1 0 2", P244, 0, "a word of 4 slots"),
        ("([4, 2, 4], [0, 1, 0, 2])", P244, 2, "periods 4 2 4"),
        ("4\n0 1 0 2", P244, 2, "below its length"),
        ('{"tasks": {"B": 2, "A": 3}, "word": "ABA"}', (), 1, "task B"),
        ("room: 0 mod 2\nfan: 0 mod 2\nlamp: 1 mod 2", (), 2, "a task or a remark"),
        ("[[[]], [[]]]", P244, 2, "empty"),
        ('{"time": [1], "room": [0, 2]}', ("--periods", "time=4 room=2"), 0, "by name"),
        ('{"periods": {"mode": 2, "cycle": 2}, "word": "mode cycle"}', (), 0, "by name"),
        ("Mon: 0\nTue: 1\nWed: 3", P244, 2, "name no tasks"),
        ("A: 0 mod 4, 2 mod 4\nB: 1 mod 4\nC: 3 mod 4", P244, 0, "valid"),
        ("1: 1 mod 4\n2: 0 mod 2\n3: 3 mod 4", P244, 2, "numbered list"),
        ("[0, 1, 3]", P244, 2, "offsets, in the order of the periods, it is valid"),
        ("A x.x.\nB .x..\nC ...x", P244, 0, "a chart"),
        ("1 0 1 0\n0 1 0 0\n0 0 1 0", P244, 1, "meet in slot 2"),
        ("slot,task\n0,A\n1,B\n2,A\n3,C\n3,B", P244, 1, "meet in slot 3"),
        ("slot,task,duration\n0,A,2\n1,B,1", P244, 2, "'duration' could change"),
        ('{"prefix": "AB", "cycle": "ABAC"}', P244, 2, "'prefix' could change"),
        ('{"name": "mine", "tasks": 3, "length": 4, "cycle": "ABAC"}', P244, 0, "valid"),
        ('{"cycle": "ABAC", "length": 5}', P244, 2, "the length 5"),
        ('{"cycle": "ABAC", "n": 4}', P244, 2, "declares 4 tasks"),
        ('{"cycle": {"word": [0], "parts": [0], "skip": 1}}', ("--periods", "1"), 2, "a part is"),
        ("# a covering\n0 mod 2, 1 mod 4", (), 2, "read as covering"),
        (r"AB\overline{AC}", P244, 2, "only a part"),
        (r"AB\cancel{A}C", P244, 2, "cancel"),
        ("AB(AC)", P244, 2, "ambiguous"),
        ("ABAC^ω", P244, 2, "only the last 1"),
        ("ABCA^ω", P244, 1, "task A"),
        ("ABC*", ("--periods", "5 5 5"), 2, "only the last 1"),
        ("ABCBC...", ("--periods", "5 5 5"), 2, "only the last 2"),
        ("A(BC)", ("--periods", "5 5 5"), 2, "only the last bracket"),
        ("(AB)(AC)...", P244, 2, "only the last bracket"),
        ("AB(AC repeating)", P244, 2, "only a part"),
        ("AB then AC forever", P244, 2, "no schedule"),
        ("S A B A C", P244, 2, "'S' as a label, it is valid"),
        ("A, B, A, C, S", P244, 2, "'S' as a label, it is valid"),
        ("4 0 1 0 2", P244, 2, "'4' as a label"),
        ("S A B C A", P244, 1, "task S, which does not exist"),
        ("A B A C D", P244, 1, "task D, which does not exist"),
        ("S: A B A C", P244, 2, "makes 'S' a label"),
        ("Schedule A B A C", P244, 2, "'Schedule' is no task"),
        ("Answer: A B A C", P244, 2, "'answer' is taken as a remark"),
        ("- A B A C", P244, 2, "after a bullet"),
        ("prefix: C\ncycle: A B A C", P244, 2, "such a prefix is not read"),
        ("my try\ncycle: A B A C", P244, 2, "'my try' is not the periods"),
        ("pump *fan* pump _lamp_", NAMED, 0, "marks for emphasis"),
        ("pump *fan* *lamp* pump", NAMED, 1, "task pump"),
        ("*pump*: 0\n**fan**: 1\nlamp: 3", NAMED, 0, "by name"),
        ("*ABAC*", P244, 2, "ambiguous"),
        ("*A*", ("--periods", "2"), 2, "ambiguous"),
        ("A * B *", ("--periods", "3 4"), 1, "task A"),
        (r"$\alpha$ $\beta$", ("--periods", r"$\alpha$=2 $\beta$=2"), 0, "by name"),
        ("ABAC OK", P244, 2, "called 'K', 'O'"),
        ("[1] 0 1 0 2", P244, 2, "the index that R prints"),
        ("title,offset\nfan,1\npump,0\nlamp,3", NAMED, 0, "by name"),
        ('{"id": ["fan", "pump", "lamp"], "offset": [0, 1, 3]}', NAMED, 1, "by name"),
        ("# fan pump lamp\noffsets: 0 1 3", NAMED, 2, "in the order 'fan', 'pump', 'lamp'"),
        ("# pump fan lamp\noffsets: 0 1 3", NAMED, 0, "in the order of the periods"),
        ("index,schedule\n3,C\n0,A\n2,A\n1,B", P244, 0, "a timetable"),
        ("index,offset\n1,0\n0,1\n2,3", P244, 1, "numbered from 0"),
        ("ABA|C", P244, 2, "what follows the bar"),
        ("pump fan pump lamp again", NAMED, 2, "called 'again'"),
        ("A B\n- A\n- B", ("--periods", "3 3"), 1, "6 slots"),
        ("AB|AC", P244, 2, "what follows the bar"),
        ("A,B,A,,C", ("--periods", "3 5 4"), 2, "empty cells idle"),
        ("ABAC", (), 2, "--periods"),
        ("ABAC", ("--periods", "2 four"), 2, "--periods: "),
        ("ABAC", ("--periods", "9x2000000"), 2, "at most 1,000,000 tasks"),
        ("\n", P244, 2, "empty"),
        ("[]", P244, 2, "empty"),
        ("hello world", P244, 2, "no schedule for 3 tasks"),
        ("0 1 0.5 2", P244, 2, "'.' is not expected"),
        ("[0, -2, 0, 1]", P244, 2, "'-2' is not expected"),
        ("(ABAC", P244, 2, "closing )"),
        ("A(BACA)*", P244, 2, "only a part"),
        ("AB ... AC", P244, 2, "write every slot out"),
        ("((AB)^9999)^9999", P244, 2, "limit"),
        pytest.param(
            "0 mod 2 " * 1_000_001, (), 2, "limit", id="many classes", marks=pytest.mark.slow
        ),
        ("(" * 500, P244, 2, "nested"),
        ("0 mod 2\n1 mod four", (), 2, "line 2: expected a class"),
        ("0 mod 0", (), 2, "positive"),
        ("slot,task\n0,A\n2,B", P244, 2, "none left out"),
        ('{"periods": [2, 4], "offsets": [0]}', (), 2, "2 periods but 1 residues"),
        ('{"periods": [2], "cycle": [0], "word": [0]}', (), 2, "keep only one"),
        ('{"periods": [2], "cycle": [0], "verdict": "infeasible"}', (), 2, "only a schedule"),
        ("feasible\n  tasks     3\n", (), 2, "--json"),
    ],
)
def test_what_is_said(verify, text, options, status, said):
    found = verify(text, *options)
    assert (found[0], said in found[1]) == (status, True), found


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "# Dürer\r\nperiods: 2 4 4\r\nword: A\xa0B A C …\r\n",
        "0 (mod 2)\r\n1 (mod 4)\r\n3\xa0(mod\xa04)\r\n\r\n",
        "{“periods”: [2, 4, 4],\r\n “cycle”: [0, 1, 0, 2]}\r\n",
    ],
)
def test_files_from_windows(verify, text, encoding):
    assert verify(text.encode(encoding))[0] == 0


@pytest.mark.parametrize(
    ("periods", "status"),
    [("period,count\n2,1\n4,2", 0), ("task,period\nB,2\nA,4\nC,4", 1), ("B: 4\nA: 2\nC: 4", 0)],
)
def test_the_periods_may_be_a_file_with_names(verify, tmp_path, periods, status):
    (path := tmp_path / "periods").write_text(periods)
    assert verify("ABAC", "--periods", str(path))[0] == status


def test_too_many_classes_are_refused(verify, monkeypatch):
    monkeypatch.setattr(congruences, "MAX_NUMBERS", 5)
    assert verify("0 mod 2, 1 mod 2")[0] == 0
    assert "limit of 5 numbers" in verify("0 mod 2, 1 mod 4, 3 mod 4")[1]


@pytest.mark.parametrize("name", ["a\x1b[2J", "a\u202e", "$\\alpha$", "a\xa0b", 'o\'clock "x"'])
@pytest.mark.parametrize("key", ["cycle", "offsets"])
def test_a_name_changes_no_verdict_and_cannot_steer_the_terminal(verify, name, key):
    right = {"cycle": [name, "b"], "offsets": {name: 0, "b": 1}}[key]
    wrong = {"cycle": [name, "b", "b"], "offsets": {"b": 1}}[key]
    for schedule, status in ((right, 0), (wrong, 1)):
        found, said = verify(json.dumps({"periods": {name: 2, "b": 4}, key: schedule}))
        assert (found, set(said) & set("\x1b\u202e")) == (status, set()), said


def test_a_check_past_its_time_limit_is_unknown(verify):
    status, said = verify("ABAC" * 1_000_000, *P244, "--timeout", "0.01")
    assert (status, "ran out" in said) == (3, True)


def test_the_keys_of_a_refutation_are_all_accounted_for(verify):
    no = {"format": "pinwheel-refutation", "version": 1, "periods": [[2, 3]]}
    no["steps"] = [{"rule": "density"}]
    assert verify(json.dumps(no))[0] == 0
    assert verify(json.dumps(no | {"Problem": "covering"}))[0] == 1
    assert verify(json.dumps(no | {"machines": 2}))[0] == 2
    assert verify(json.dumps(no), *P244)[0] == 2


@pytest.mark.parametrize("problem", PROBLEMS)
def test_random_words_against_the_definitions(verify, problem):
    random, answers = Random(0), Counter()
    for _ in range(300):
        periods = random.choices([2, 4, 4, 6], k=random.randint(1, 3))
        word = random.choices([*periods, None], k=random.choice([2, 2, 3, 4]))
        turns = {a: cycle([i for i, b in enumerate(periods) if a == b]) for a in periods}
        slots = [a and next(turns[a]) for a in islice(cycle(word), 6 * len(word))]
        valid = holds(periods, slots * 2, problem)
        answers[valid] += 1
        texts = [json.dumps([task if task is None else "ABC"[task] for task in slots])]
        if set(periods) <= set(word):
            texts.append(json.dumps(word))
        for text in texts:
            status, _ = verify(text, "--periods", str(periods), "--problem", problem)
            assert status == (0 if valid else 1), (periods, text)
    assert min(answers[True], answers[False]) >= 5


@pytest.mark.parametrize("problem", PROBLEMS)
def test_random_classes_against_the_definitions(verify, problem):
    random, answers = Random(1), Counter()
    for _ in range(200):
        moduli = random.choices([2, 2, 3, 4, 6], k=random.randint(2, 4))
        classes = [(random.randint(-6, 6), m) for m in moduli]
        owners = [sum((t - r) % m == 0 for r, m in classes) for t in range(lcm(*moduli))]
        valid = min(owners) > 0 if problem == "covering" else max(owners) == 1
        answers[valid] += 1
        status, said = verify(", ".join(f"{r} mod {m}" for r, m in classes), "--problem", problem)
        assert status == (0 if valid else 1), classes
        if "meet in slot" in said:
            assert owners[int(said.partition("meet in slot")[2].split()[0].rstrip(","))] > 1
    assert min(answers[True], answers[False]) >= 5
