"""Whatever in a file of periods could change the answer is read, or refused with its cause."""

import pytest

from pinwheel.cli.main import _run
from pinwheel.formats.lines import numbered_lines
from pinwheel.formats.periods import parse_tasks
from pinwheel.formats.text import BadInput


def read(text, asked=None):
    periods = parse_tasks(text, lambda _: None, asked)
    return list(periods.instance.periods()), periods.problem


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("covering: 2 3", "covering"),
        ("Covering instance 7: (2, 3)", "covering"),
        ("# problem: covering\n2 3", "covering"),
        ("// pinwheel covering instance\n[2, 3]", "covering"),
        ("2 3  # covering", "covering"),
        ("periods: 2 3\nmode = Covering", "covering"),
        ("Covering,\ntask,period\na,2\nb,3", "covering"),
        ("task,period,problem\na,2,covering\nb,3,covering", "covering"),
        ('[{"period": 2, "type": "cover"}, {"period": 3, "type": "cover"}]', "covering"),
        ('{"covering": [2, 3]}', "covering"),
        ('{"periods": [2, 3], "meta": {"problem": "covering"}}', "covering"),
        ("# exact packing\n2 3", "exact"),
        ("# problem: packing\n# see the covering in Table 1\n2 3", "packing"),
        ("# exact values from the paper\n2 3", None),
        ("# this is not a covering\n2 3", None),
        ("# a plan covering the pump room\n2 3", None),
        ("floor covering: 2\nroof: 3", None),
        ('{"periods": [2, 3], "covering": false}', None),
    ],
)
def test_a_stated_problem_is_read(text, problem):
    assert read(text) == ([2, 3], problem)


@pytest.mark.parametrize(
    "text",
    [
        "Is (2, 3) a covering?",
        "task,period (covering)\na,2\nb,3",
        "task,period,covering\na,2,yes\nb,3,yes",
        "class,period\ncovering,2\ncovering,3",
        '{"periods": [2, 3], "note": "from the covering paper"}',
        '{"periods": [2, 3], "is_covering": true}',
        "This is for exact scheduling:\n```\n2 3\n```",
        "# packing\n# covering\n2 3",
    ],
)
def test_a_problem_in_doubt_is_refused_unless_the_user_chose_one(text):
    with pytest.raises(BadInput, match="--problem"):
        read(text)
    assert read(text, asked="packing") == ([2, 3], None)


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("task,period,deadline\na,2,2\nb,4,4", [2, 4]),
        ("task,period,duration,number of tasks\na,2,1,1\nb,4,1,1", [2, 4]),
        ("id,period,room,priority\n17,2,101,1\n5,4,202,2", [2, 4]),
        (",period\n7,2\n3,4", [2, 4]),
        ("period,frequency\n2,0.5\n3,0.33", [2, 3]),
        ("task,period,last run,unit\na,2,2024-01-02,h\nb,4,2024-01-03,h", [2, 4]),
        ('{"periods": [2, 4], "solver": {"verdict": "feasible", "seconds": 0.5}}', [2, 4]),
        ('{"periods": [2, 4], "cycle": [0, 1], "runtime": 0.5}', [2, 4]),
        ('{"periods": {"\u201ca\u201d": 2, "b": 4}}', [2, 4]),
        ('{"periods": [2, 4], "source": "On pinwheel covering"}', [2, 4]),
        ("# a covering system, of density one\n2 4 4", [2, 4, 4]),
        ("# machines: 1\n2 4", [2, 4]),
        ("2, 5, 6, 7, ..., 10", [2, 5, 6, 7, 8, 9, 10]),
        ("3, 4, 8, 16, ..., 64, 64", [3, 4, 8, 16, 32, 64, 64]),
        ("2, 4, 6...12", [2, 4, 6, 8, 10, 12]),
        ("2, 3, ..., 5, 10, 20, ..., 50", [2, 3, 4, 5, 10, 20, 30, 40, 50]),
        ("2, 4, ..., 10, 12, ..., 16", [2, 4, 6, 8, 10, 12, 14, 16]),
        ("2, 3, 10..12", [2, 3, 10, 11, 12]),
    ],
)
def test_what_cannot_change_it_is_still_read(text, periods):
    assert read(text) == (periods, None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("period,how many\n2,1\n8,5", 'call it "count"'),
        ("period,tasks\n2,1\n8,2", 'call it "count"'),
        ("n,period\n1,2\n2,4", 'call them "count"'),
        ("task,period,\na,2,\nb,4,3", "could change the answer"),
        ("task,period,runtime\na,4,2\nb,4,1", "could change the answer"),
        ("period,utilization\n4,0.5\n4,0.75", "could change the answer"),
        ('{"periods": [2, 4], "tasks": [1, 2]}', 'call it "count"'),
        ('{"periods": [2, 4], "capacity": 2}', "'capacity' could change"),
        ('{"periods": {"a": 2, "b": 4}, "each": {"a": 1, "b": 2}}', "'each' could change"),
        ('{"periods": [2, 4], "meta": {"machines": 2}}', "one machine"),
        ("task,period,duration (slots)\na,4,2", "one machine"),
        ("a: 2\nb: 4\nmachines: 2", "do not all name tasks"),
        ("# machines: 2\n2 2 2", "another problem"),
        ("task,period,deadline\na,4,\nb,4,3", "'deadline' would make it another problem"),
        ('[{"period": 4, "release time": 1}]', "'release time' would make it another"),
        ("task,period,active\na,2,yes\nb,4,no", "leave some tasks out"),
        ('{"periods": [2, 4], "problem": "bamboo"}', "only packing, covering and exact"),
        ("task,period,type\na,3,covering\nb,5,packing", "several problems"),
        ("task,period,per\na,4,h\nb,30,min", "different units"),
        ("a: 3 days\nb: 2 weeks", "'3 days' has a unit"),
        ("task,period\na,2h\nb,30 min", "units are not read"),
        ("3, 4, 6, 10, ..., 66", "the dots from 10 to 66 follow no step"),
        ("2, 3, 5, 7, ..., 13", "the dots from 7 to 13 follow no step"),
        ("2, 4, 8, ..., 20", "the dots from 8 to 20 follow no step"),
        ("9, 8, ..., 20", "do not increase"),
        ("2, 3, ..., 17, 33", "may go as 17, 33 does"),
        ("2, ..., 8, 10", "may go as 8, 10 does"),
        ("2x2, 3x2, ..., 6x2", "how often"),
        ("2, 4, 8..64", "the range from 8 to 64 could be"),
        ("2 3 5 9 .. 65", "the range from 9 to 65 could be"),
        ("(2, 4, 4) has density 1.0", "after the bracket '(2, 4, 4)' comes 'has density 1.0'"),
        ("[1] 2 4 4", "an index that R"),
        ("Out[3]: [2, 4, 4]", "an index that R or a notebook"),
        ("0    2\n1    4\ndtype: int64", "pandas"),
        ("a,2,1\nb,4,2", "add a header"),
        ("task,period,1/period\na,2,0.5\nb,4,0.25", "started with a digit"),
        ("- name: a\n  period: 2\n- name: b\n  period: 4", "YAML"),
        ('<?xml version="1.0"?><period>2</period>', "XML"),
    ],
)
def test_a_refusal_names_the_true_cause(text, cause):
    with pytest.raises(BadInput) as error:
        read(text)
    assert cause in str(error.value)


def test_solve_decides_the_stated_problem_and_says_when_it_is_overruled(capsys):
    assert _run(["solve", "covering: 2 4"]) == 1
    assert _run(["solve", "covering: 2 4", "--problem", "packing"]) == 0
    assert "for covering, but --problem asks for packing" in capsys.readouterr().err


def test_a_sweep_decides_each_line_for_its_own_problem(tmp_path, capsys):
    (path := tmp_path / "lists").write_text('2 4\n{"periods": [2, 4], "problem": "covering"}\n')
    assert _run(["solve", "--each", str(path)]) == 0
    lines = ["feasible    line 1: 2 4", "infeasible  line 2: 2 4  (as covering)"]
    assert capsys.readouterr().out.splitlines() == lines


def test_a_sweep_stops_at_a_comment_that_names_another_problem(tmp_path):
    (path := tmp_path / "lists").write_text("# covering\n2 4\n")
    with pytest.raises(BadInput, match=r"line 1: .* add --problem covering"):
        list(numbered_lines(str(path)))
    assert list(numbered_lines(str(path), "covering")) == [(2, "2 4")]
