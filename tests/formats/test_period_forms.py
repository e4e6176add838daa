"""Periods as people bring them: read rightly, with a note for what was assumed, or refused."""

import pytest

from pinwheel.cli.main import _run
from pinwheel.formats.periods import parse_periods, read_periods
from pinwheel.formats.text import BadInput
from pinwheel.problems import Instance


def read(text):
    notes = []
    return list(parse_periods(text, notes.append).periods()), "\n".join(notes)


@pytest.mark.parametrize(
    "text",
    [
        "| task | period |\n|:--|--:|\n| pump | 2 |\n| fan | 4 |\n| lamp | 4 |",
        "task | period\n--- | ---\npump | 2\nfan | 4\nlamp | 4",
        "| **Period** | **Count** |\n|-|-|\n| `2` | 1 |\n| $4$ | 2 |",
        "| period |\n|---|\n| 2 |\n| 4 |\n| 4 |",
        "| task | a | b | c |\n|---|---|---|---|\n| period | 2 | 4 | 4 |",
        "+------+--------+\n| task | period |\n+======+========+\n| a | 2 |\n| b | 4 |\n| c | 4 |",
        "```text\n2 4 4\n```",
        '~~~json\n{"periods": [2, 4, 4]}\n~~~',
        "`2 4 4`",
        "periods:\n  - 2\n  - 4\n  - 4",
        "$A = (2, 4, 4)$",
        "$A = (2, 4, 4)$.",
        "$$\n(2,\\,4,\\,4)\n$$",
        r"\(\{2, 4, 4\}\)",
        r"\[ \mathbf{a} = \left( 2, 4, 4 \right) \]",
        r"$\langle 2, 4 \times 2 \rangle$",
        "\\begin{tabular}{l|r}\ntask & period \\\\ \\hline\na & 2 \\\\\nb & 4 \\\\\nc & 4\n"
        "\\end{tabular}",
        "\uff08\uff12\uff0c\uff14\uff0c\uff14\uff09",
        "\uff12\u3000\uff14\u3001\uff14",
        "\u0662 \u0664 \u0664",
        "2\xa04\xa04",
        "period\n2.00E+00\n4.00E+00\n4.00E+00",
        "2.000000000000000000e+00 4.000000000000000000e+00 4.000000000000000000e+00",
        'task;period\n"main\n\npump";2\n"say ""hi""\nfan";4\nlamp;4',
        '"task\nname","period\n(days)"\na,2\nb,4\nc,4',
        '/* pumps */ {"periods": [2, /* twice */ 4, 4], // done\n}',
        "{'periods': [2, 4, 4]}",
        "{periods: [2, 4, 4,]}",
        "[2, 4, 4,]",
        "// mine\n[2, 4, 4]",
        "[\n  2, // pump\n  4,\n  4\n]",
        '{"name": "pumps", "periods": [2, 4, 4], "n": 3}',
        '[{"task": "a", "period": 2}, {"task": "b", "period": 4, "count": 2}]',
        "2 4 4  # the pump room",
        "> 2, 4, and 4.",
        "np.array([2, 4, 4])",
        "[2. 4. 4.]",
        "$(a_1, a_2, a_3) = (2, 4, 4)$",
        "2,00E+00\n4,00E+00\n4,00E+00",
        "task;period\na;2,0\nb;'4\nc;4,00E+00",
    ],
)
def test_read_without_a_word(text):
    assert read(text) == ([2, 4, 4], "")


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("- 3\n- 4\n- 5", [3, 4, 5]),
        ("(3, 8^{[4]}, 12)", [3, 8, 8, 8, 8, 12]),
        ("$(8^{[2]}, 9^{(2)})$", [8, 8, 9, 9]),
        ("8⁽²⁾ 3", [8, 8, 3]),
        ("[3] + [8] * 2", [3, 8, 8]),
        ("5..9", [5, 6, 7, 8, 9]),
        ("3, 8..10, 20x2", [3, 8, 9, 10, 20, 20]),
        ("[5 .. 7]", [5, 6, 7]),
        ("5 to 7", [5, 6, 7]),
        ("5\u20137", [5, 6, 7]),
        ("period\n5..6\n9", [5, 6, 9]),
        ("task,period\na,1.2E+01\nb,1E+01", [12, 10]),
        (r"$(5, 6, \ldots, 9)$", [5, 6, 7, 8, 9]),
        ("2, 4, 8, ..., 64", [2, 4, 8, 16, 32, 64]),
        ("[3\n2 4 4]", [3, 2, 4, 4]),
        ("2\n4\n4", [2, 4, 4]),
        ("3\n4\n5\n8", [3, 4, 5, 8]),
        ("8 8 8 8\n16 16 16 16\n32 32", [8] * 4 + [16] * 4 + [32] * 2),
    ],
)
def test_shorthand_and_layout(text, periods):
    assert read(text)[0] == periods


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("task,period,site\na,2,east\nb,4,west\nc,4,west", "'site' of the tasks is not read"),
        ("n = 3\n2 4 4", "number of tasks"),
        ("0 2\n1 4\n2 4", "task's name"),
        ("My data, version two\nA,2,\nB,4,\nC,4,", "taken as a heading"),
        ("1. 2\n2. 4\n3. 4", "task's name"),
        ("1) 2\n2) 4\n3) 4", "task's name"),
        ("1: 2\n2: 4\n3: 4", "task's name"),
        ("Is (2, 4, 4) feasible?", "not the words around it"),
        ("pump 2\nfan 4\nlamp 4", "task's name"),
        ("Try this:\n```\n2 4 4\n```\nIt has 3 tasks.", "only the code block"),
        ('{"instance": {"periods": [2, 4, 4]}}', "taken from 'instance'"),
        ('{"periods": [2, 4, 4], "offsets": [0, 1, 1]}', "'offsets' is not read"),
        ('{"periods": [2, 4, 4], "n": 4}', '"n" is 4'),
        ('{"periods": [2, 4, 4], "problem": "covering"}', "covering"),
        ('[{"period": 2, "weight": 3}, {"period": 4}, {"period": 4}]', "'weight' of the tasks"),
        ("task,interval\na,2\nb,4\nc,4", "taken as the periods"),
        ("2\n4\n4", "the number of periods"),
        ("2\n4 4", "the number of periods"),
        ("3\n[2, 4, 4]", "number of tasks"),
        ("3 tasks\na 2\nb 4\nc 4", "number of tasks"),
        ("[[2, 1], [4, 2]]", "several instances"),
        ("i a_i\n1 2\n2 4\n3 4", "'i' is ignored"),
        ("| $i$ | 1 | 2 | 3 |\n|-|-|-|-|\n| $a_i$ | 2 | 4 | 4 |", "'i' is ignored"),
        ("| period |\n|--|\n| 2 |\n| 4 |\n| 4 |\n\nSee Table 3.", "text after the table"),
    ],
)
def test_an_assumption_is_told(text, said):
    periods, notes = read(text)
    assert periods == [2, 4, 4]
    assert said in notes


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("3\n2 4 4", "the number of periods"),
        ("4\n3,4,5,8", "the number of periods"),
        ("3\n2\n4\n4", "the number of periods"),
        ("3,,\n2,4,4", "the number of periods"),
        ("2\n2 2", "the number of periods"),
        ("n = 4\n2 4 4", "line 1"),
        ("1 3\n2 4\n3 5", "numbered rows"),
        ("1,3\n2,4\n3,5", "numbered rows"),
        ("1\t3\n2\t4", "numbered rows"),
        ("2 1\n4 2", "two columns"),
        ("2 4 4\n2 3 6", "--each"),
        ("2,4,4\n3,3,3\n", "--each"),
        ("2 2\n3 4 5 8", "--each"),
        ("[2, 4, 4]\n[2, 3, 6]", "--each"),
        ("[2, 2]\n[3, 3]", "--each"),
        ("(2, 4, 4), (2, 3, 6)", "--each"),
        ("[[2, 4, 4], [2, 3, 6]]", "--each"),
        ('{"periods": [2, 2]}\n{"periods": [3]}', "--each"),
        ("A = (2, 4, 4)\nB = (2, 3, 6)", "--each"),
        ("2 4 4; 2 3 6", "--each"),
        ("2,4,4 2,3,6", "--each"),
        ("2 4 4, 2 3 6", "--each"),
        ("2\n4\n4\n\n2\n3\n6", "--each"),
        ("a,2,4,4\nb,2,3,6", "--each"),
        ('{"instances": [[2, 2], [3, 3]]}', "--each"),
        ("1,2,3\n20,40,40", "numbers above their periods"),
        ("01 30\n02 40\n03 50", "numbered rows"),
        ("range(5, 10)", "not evaluated"),
        ("periods = np.arange(5, 10)", "not evaluated"),
        ("pump,2\nfan,\nlamp,4", "line 2: the period is missing"),
        ("period\n1,2E+01\n2,4E+01", "two periods or a fraction"),
        ("2 6^3", "write 6x3"),
        ("2 6\xb3", "write 6x3"),
        ("2^{[2]}3", "not '2^{[2]}3'"),
        ("task,period,unit\na,2,days\nb,4,weeks", "different units"),
        ("task,period,period\na,2,3\nb,4,5", "two columns"),
        pytest.param("," * 30_000, "no periods", id="many commas"),
        ("9..5", "upwards"),
        ("pump: 2\nfan: 4\ndensity: 1", "do not all name tasks"),
        ("id: 7\nperiod: 2\nid: 8\nperiod: 4", "do not all name tasks"),
        ("5/2 4 7", "real periods"),
        ("task,period\na,2.5\nb,4", "real periods"),
        ('{"periods": [2.5, 4]}', "real periods"),
        (r"$(\frac{5}{2}, 4)$", "real periods"),
        ('{"periods": [2, 4, 4], "machines": 2}', "one machine"),
        ("task,period,duration\na,2,1\nb,4,2", "line 3: 'duration' is '2'"),
        ("1..1000000000000", "limit of 100,000"),
        ("2, 4, ..., 16", "steps of 2"),
        ("task,period\na,2.5E+00", "whole number"),
        ("task,period\na,1.23457E+11", "lost its last digits"),
        ("task,period\npump,2\nfan,\nlamp,4", "line 3: the period is missing"),
        ("task,period\npump,\nfan,4", "line 2: the period is missing"),
        ("period,task\n2,pump\n,fan", "line 3: the period is missing"),
        ("task\tperiod\npump\t2\nfan\t\nlamp\t4", "line 3: the period is missing"),
        ("| task | period |\n|-|-|\n| a | 2 |\n| b | |", "line 4: the period is missing"),
        ('task,period\n"a\nb",2\nc,', "line 4: the period is missing"),
        ("```\n2 2\n```\n```\n3 3\n```", "keep only one"),
        ("graph { a -- b }", "DOT"),
        ("p edge 3 3\ne 1 2", "pinwheel reduce"),
    ],
)
def test_a_refusal_names_the_cause(text, said):
    with pytest.raises(BadInput) as error:
        read(text)
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "Café"), ("cp1251", "Щит"), ("mac_roman", "Tür"), ("shift_jis", "ポンプ表")],
)
def test_a_code_page_that_touches_only_names(tmp_path, encoding, name):
    (path := tmp_path / "tasks").write_bytes(f"task;period\r\n{name};2\r\nb;4\r\n".encode(encoding))
    notes = []
    assert read_periods(str(path), notes.append) == Instance.of([2, 4])
    assert "line 2 is not UTF-8" in notes[0]


def test_a_code_page_does_not_hide_a_thousands_group(tmp_path):
    (path := tmp_path / "tasks").write_bytes("period\n2\n1\xa0500".encode("cp1252"))
    with pytest.raises(BadInput, match="separator or part of a number"):
        read_periods(str(path), print)


@pytest.mark.parametrize("words", [["A = [3, 4, 5, 8]"], ["A", "=", "[3,", "4,", "5,", "8]"]])
def test_an_argument_reads_as_a_file_does(capsys, words):
    assert _run(["solve", *words, "--json"]) == 0
    assert "[[3, 1], [4, 1], [5, 1], [8, 1]]" in capsys.readouterr().out


def test_solve_takes_the_problem_that_a_file_names(tmp_path):
    (path := tmp_path / "tasks").write_text('{"periods": [2, 4], "Problem": "Covering"}')
    assert (_run(["solve", str(path)]), _run(["solve", str(path), "--problem=packing"])) == (1, 0)
