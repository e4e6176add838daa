"""solve, verify, reduce and check, from the outside."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from time import sleep

import pytest

from benchmarks import workloads
from pinwheel import __version__
from pinwheel.cli.main import COMMANDS
from pinwheel.formats.documents import to_document
from properties.definitions import missed_windows
from tests.conftest import EXAMPLES, ask_cvc5

HARD = "3 7 9 12 16 22 26 30 39 41 41 47"


def test_version_and_help(pinwheel):
    assert __version__ in pinwheel("--version").stdout
    assert all("Example" in pinwheel(command, "--help").stdout for command in COMMANDS)


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("2 4 4", 0, "feasible"),
        ("2 3 6", 1, "coprime"),
        ("2 0", 2, "entry 2"),
        ("2 -4", 2, "'-4'"),
        ("missing.txt", 2, "neither a period nor a file"),
        (".", 2, "cannot be read"),
        ("2 --timeout nan", 2, "--timeout"),
        ("2 --timout 3", 2, "No such option"),
        (f"{HARD} --engine z3 --timeout 0.2", 3, "time limit"),
    ],
)
def test_exit_statuses(pinwheel, arguments, status, said):
    done = pinwheel("solve", *arguments.split(), status=status)
    assert said in (done.stderr if status == 2 else done.stdout)


def test_our_own_failure_is_status_four():
    sabotage = "import proofs_smt.oracle as o, pinwheel.cli.main as m; o.decide = None; m.main()"
    done = subprocess.run([sys.executable, "-c", sabotage, "solve", "2"], capture_output=True)
    assert (done.returncode, done.stderr.count(b"\n")) == (4, 1)


@pytest.mark.parametrize(
    ("periods", "key"), [([4, 2, 4], "residues"), ([8, 3, 5, 4], "cycle"), ([9, 2, 9, 9], "cycle")]
)
def test_slots_name_tasks_by_input_position(pinwheel, periods, key):
    text = pinwheel("solve", *periods, "--json", "--slots", 1080).stdout
    document = json.loads(text)
    assert (document["version"], document["verdict"], key in document) == (1, "feasible", True)
    assert not missed_windows(periods, document["slots"])
    assert pinwheel("verify", "-", stdin=text).stdout.startswith("valid")


@pytest.mark.parametrize("base", [2, 3])
def test_geometric_periods_give_a_certificate_that_verify_reads(pinwheel, base):
    text = pinwheel("solve", *(base**k for k in range(1, 200)), "--json").stdout
    assert pinwheel("verify", "-", stdin=text).stdout.startswith("valid")


def test_a_huge_certificate_stays_short(pinwheel):
    text = pinwheel("solve", f"{10**18}x{10**18}", "--json", "--slots", 3).stdout
    assert "cuts" in json.loads(text)
    assert json.loads(text)["slots"] == [0, 1, 2]
    assert pinwheel("verify", "-", stdin=text).stdout.startswith("valid")


@pytest.mark.parametrize(
    ("fields", "status", "said"),
    [
        ({"residues": {"2": [0], "4": [1, 2]}}, 1, "tasks 0 and 2 collide"),
        ({"residues": {"2": [0], "4": [1]}}, 1, "2 tasks but 1 residues"),
        ({"residues": {"2": [0], "4": [1, 10**30]}}, 1, "no residue"),
        ({"residues": {"2": [0], "4": [1, 3]}, "slots": [0, 2]}, 1, "slot 1"),
        ({"cycle": {"word": [0, 1, 2], "parts": [0, 1, 2]}}, 1, "task 0 (period 2) is missing"),
        ({"cuts": [{"modulus": 1, "times": 1, "into": 2}]}, 1, "period 4"),
        ({"residues": {"2": [0.5]}}, 2, "whole numbers"),
        ({"cycle": {"word": [0], "parts": [[0, 1]]}}, 2, "a part is"),
        ({"verdict": "infeasible"}, 2, "only a schedule"),
        ({"version": 3}, 2, "version 3"),
        ({}, 2, "exactly one of"),
    ],
)
def test_verify_names_the_fault(pinwheel, fields, status, said):
    done = pinwheel(
        "verify", "-", stdin=json.dumps({"periods": [2, 4, 4], **fields}), status=status
    )
    assert said in done.stdout + done.stderr


def test_queries_are_exported(pinwheel, tmp_path):
    pinwheel("solve", 3, 4, 5, 7, "--engine", "z3", "--smt2", "out", status=1)
    assert [ask_cvc5(path.read_text()) for path in (tmp_path / "out").iterdir()] == ["unsat"]


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("graph-yes.json", 0),
        ("3dm-no.json", 1),
        pytest.param("graph-no.json", 1, marks=pytest.mark.slow),
        pytest.param("3dm-yes.csv", 0, marks=pytest.mark.slow),
    ],
)
def test_the_examples(pinwheel, name, status):
    reduced = pinwheel("reduce", EXAMPLES / name, "--json").stdout
    pinwheel("solve", "-", stdin=reduced, status=status)
    checked = pinwheel("check", EXAMPLES / name)
    assert f"source     {['yes', 'no'][status]}" in checked.stdout
    assert ("  Ada, " in checked.stdout) == (status == 0)
    assert checked.stderr == ""  # no progress in a pipe


@pytest.mark.parametrize(
    "step", ["instance(self, g): return [2, 4, 4]", "block(self, n, m): raise SystemExit(0)"]
)
def test_a_nonsensical_variant_fails_a_claim(pinwheel, without_coq, tmp_path, step):
    source = f"from pinwheel.reductions import *\nclass Mine(Construction):\n def {step}"
    (tmp_path / "mine.py").write_text(source)
    arguments = EXAMPLES / "graph-yes.json", "--construction", "mine.py"
    assert "fails" in pinwheel("check", *arguments, status=1).stdout
    assert "block shape, fails" in pinwheel("report", *arguments, "-o", "-").stdout


@pytest.mark.parametrize("command", [["reduce", "--list"], ["report"]])
def test_an_input_is_never_overwritten(pinwheel, tmp_path, command):
    (path := tmp_path / "mine.json").write_text(text := (EXAMPLES / "graph-no.json").read_text())
    assert "own input" in pinwheel(*command, path, "-o", "mine.json", status=2).stderr
    assert path.read_text() == text


def test_check_fails_with_a_mutant(pinwheel, without_coq):
    done = pinwheel("check", EXAMPLES / "graph-no.json", "--mutant", "repeated-marker", status=1)
    assert "4 triangles have the marker 5" in done.stdout


def test_streams_have_the_stated_lengths(pinwheel, tmp_path):
    path = EXAMPLES / "graph-no.json"
    sizes = json.loads(pinwheel("reduce", path, "--json").stdout)
    assert [t["marker"] for t in sizes["triangles"]] == [5, 7, 11, 13]
    assert len(pinwheel("reduce", path, "--list").stdout.split()) == sizes["tasks"] == 1574
    assert len(pinwheel("reduce", path, "--binary").stdout) == sizes["binary_length"]
    pinwheel("reduce", path, "--unary", "-o", "unary")
    assert (tmp_path / "unary").stat().st_size == sizes["unary_length"]


def test_a_huge_stream_is_refused_with_its_size(pinwheel):
    path = EXAMPLES / "3dm-no.json"
    length = json.loads(pinwheel("reduce", path, "--json").stdout)["unary_length"]
    assert f"{length:,} bytes" in pinwheel("reduce", path, "--unary", status=2).stderr


def test_a_period_that_may_be_rounded_is_noted_beside_a_name(pinwheel):
    assert "rounded" in pinwheel("solve", "A=2 B=1.2E+03").stderr


def test_names_are_not_markup(pinwheel):
    text = (EXAMPLES / "graph-yes.json").read_text().replace("Ada", "[/bold]:smile:")
    assert "[/bold]:smile:, oboe, Mon" in pinwheel("reduce", "-", stdin=text).stdout


def test_a_name_changes_no_claim(pinwheel, without_coq):
    text = (EXAMPLES / "graph-yes.json").read_text()
    for old, new in [("Ada", "$\\alpha$"), ("oboe", "no\xa0break"), ("Mon", 'it\'s "so"')]:
        text = text.replace(f'"{old}"', json.dumps(new))
    assert "claims     holds: 38, needs Coq: 1" in pinwheel("check", "-", stdin=text).stdout


def test_soundness_is_checked_on_a_no(pinwheel, without_coq):
    rows = pinwheel("check", EXAMPLES / "graph-no.json").stdout.splitlines()
    assert next(row for row in rows if "soundness" in row).split()[-1] == "holds"


def test_check_refuses_a_graph_past_its_limit(pinwheel):
    text = json.dumps(to_document(workloads.three_dm(50, True, seed=0)))
    assert "up to n = 300" in pinwheel("check", "-", stdin=text, status=2).stderr


def start(*arguments):
    command = [sys.executable, "-m", "pinwheel", *map(str, arguments)]
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command,
        stdout=pipe,
        stderr=pipe,
        start_new_session=True,
        # A test run that was started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_a_closed_pipe_is_quiet():
    with start("reduce", EXAMPLES / "3dm-no.json", "--unary", "--force") as process:
        assert process.stdout.read(10) == b"1" * 10
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the solver's process in /proc")
@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_ctrl_c_stops_the_solver(engine):
    with start("solve", *HARD.split(), "--engine", engine) as process:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        while not children.read_text():
            sleep(0.05)
        sleep(0.5)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"pinwheel: interrupted\n", 130)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
