"""Whole runs, as a user makes them: reports, replays, variants and remote workers."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

import pytest
from hypothesis import strategies as st

from pinwheel.engine import generating
from pinwheel.engine.claims import limited, oracle_answers
from pinwheel.engine.claims.profiles import shards
from pinwheel.engine.claims.registry import all_properties
from pinwheel.engine.claims.running import run as run_job
from pinwheel.engine.reports import summary
from pinwheel.engine.reports.ledger import compact
from pinwheel.problems import Graph
from pinwheel.reductions import Construction
from proofs_smt.oracle import Infeasible, Unknown, decide
from tests.conftest import EXAMPLES, ROOT

QUICK = "--hypothesis-profile=quick", "--hypothesis-seed=0"
VARIANT = "from pinwheel.reductions import Construction\nclass Mine(Construction):\n    {}\n"


SPARE_COLOR = """
from pinwheel.problems import Instance
from pinwheel.reductions import Construction

class Spare(Construction):
    def block(self, n, m):
        return super().block(n + 2, m)

    def instance(self, graph):
        return Instance([*super().instance(graph).runs, (graph.n + 2, 2)])
"""


def ending(done):
    return done.stdout.partition("what broke")[2].partition("\n")[2]


def test_a_failure_is_reported_saved_and_replayed(run, pinwheel, tmp_path):
    chosen = "-k", "marker_products_share or each_part_uses"
    arguments = ROOT / "properties", "-n0", *QUICK, *chosen, "--mutant", "repeated-marker"
    report = ending(run("pytest", *arguments, status=1))
    assert report.startswith("refuted: unsound")
    assert "Earliest broken step:\nEquation (4), marker gcd, fails on a graph with n = 2" in report
    assert "share no triangle" in report
    assert "The theorem is refuted" in report
    assert max(map(len, report.splitlines())) < 400

    pasted = eval(re.search(r"graph +(Graph\(.*)", report)[1], {"Graph": Graph})
    command = shlex.split(re.search(r"replay +pinwheel (test .*)", report)[1])
    saved = json.loads((tmp_path / command[2]).read_text())
    assert (saved["version"], Graph(**saved["case"]["graph"])) == (1, pasted)
    assert "1 failed" in pinwheel(*command, "-n1", status=1).stdout
    assert "1 passed" in run("pytest", ROOT / "properties", "--replay", command[2]).stdout


@pytest.mark.slow
def test_markers_from_five_fails_two_claims_and_the_theorem_stands(pinwheel):
    variant = EXAMPLES / "variants" / "markers_from_five.py"
    report = ending(pinwheel("test", "--hypothesis-seed=0", "--construction", variant, status=1))
    assert report.startswith("survived")
    assert "markers exceed n, fails on a graph with n = 5" in report
    assert "Section 4, coprime to n, fails on a graph with n = 5" in report
    assert re.search(r"no counterexample to the theorem was found \(\d+ instances", report)


def test_a_right_variant_of_another_shape_fails_steps_and_no_result(pinwheel, tmp_path):
    (tmp_path / "spare.py").write_text(SPARE_COLOR)
    chosen = "-k", "one_witness or exactly_one or partition_iff and near"
    options = "-n0", "--challenge-budget=2", "--construction", "spare.py"
    done = pinwheel("test", *QUICK, *options, *chosen, status=1)
    verdict, results, steps = ending(done).split("\n\n")[:3]
    assert verdict.startswith(("survived", "undecided"))  # a busy machine decides too little
    assert results.startswith("No claim about the result was shown false")
    assert "block shape" in steps
    assert "exact density" not in steps and "partition iff feasible" not in steps


def test_a_quiet_run_shows_on_a_terminal_that_it_is_alive(tmp_path):
    step = "def block(self, n, m): import time; time.sleep(4); raise ValueError"
    (tmp_path / "mine.py").write_text(VARIANT.format(step))
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "pinwheel", "test", "-n1", "--construction", "mine.py"]
    command += ["-k", "one_witness", "--challenge-budget=0"]
    shown = b""
    with subprocess.Popen(command, cwd=tmp_path, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as terminal:
            while not re.search(rb"\d s in ", shown) and (chunk := terminal.read(1000)):
                shown += chunk
        process.send_signal(signal.SIGINT)
    assert re.search(rb"\d s in ", shown), shown


def test_a_proof_failure_replays(pinwheel):
    report = ending(
        pinwheel(
            "test",
            "-n0",
            "-k",
            "block_has_density_one_over_3n and proves",
            "--mutant=one-cell-too-few",
            "--challenge-budget=0",
            status=1,
        )
    )
    assert "false at n = " in report
    command = shlex.split(re.search(r"replay +pinwheel (.*)", report)[1])
    assert "1 failed" in pinwheel(*command, "--no-summary", status=1).stdout


@pytest.mark.parametrize(
    ("step", "claim", "found"),
    [
        ("def block(self, n, m): return 1 // 0", "block shape", "block raised ZeroDivisionError"),
        ("def marker_product(self, markers): return None", "marker products", "m[x0] = None"),
        ("def markers(self, graph): return 7", "Section 3.2, markers,", "could not be used"),
    ],
)
def test_a_bad_step_fails_its_own_claim(pinwheel, without_coq, tmp_path, step, claim, found):
    (tmp_path / "mine.py").write_text(VARIANT.format(step))
    options = "-n0", "-x", "--challenge-budget=0", "--construction", "mine.py"
    done = pinwheel("test", *QUICK, *options, status=1)
    assert claim in ending(done).partition("Earliest broken step:\n")[2].splitlines()[0]
    assert found in ending(done)


class Looping(Construction):
    def block(self, n, m):
        while True:
            pass


class Exiting(Construction):
    def block(self, n, m):
        os._exit(7)


@pytest.mark.parametrize(
    ("variant", "found"),
    [(Looping, "the step block was still running after 0.5 s"), (Exiting, "status 7")],
)
def test_a_variant_that_does_not_return_is_ended(monkeypatch, variant, found):
    monkeypatch.setattr(limited, "STEP_SECONDS", 0.5)
    (prop,) = (prop for prop in all_properties() if prop.label == "eq:block")
    failure = run_job(shards(prop, 4)[0], variant(), "0").failure
    assert failure.kind == "stuck" and found in failure.found


def test_a_release_of_hypothesis_that_moves_its_private_names_stops_no_run(monkeypatch):
    monkeypatch.setattr(generating, "import_module", lambda name: import_module(f"{name}_moved"))
    drawn = []
    with generating.statistics("any") as accounts:
        generating.explore(st.integers(), drawn.append, 0, 5)
    assert (len(drawn), accounts) == (5, [])


@pytest.mark.parametrize(
    ("option", "content", "message"),
    [
        ("--construction", None, "cannot be read"),
        ("--construction", "def (", "does not load: SyntaxError"),
        ("--construction", "\nimport nowhere", "line 2 does not load"),
        ("--construction", "x = 1", "defines no variant"),
        ("--construction", VARIANT.format("def blok(self): ..."), "did you mean block?"),
        ("--replay", "[", "not JSON"),
        ("--replay", '{"format": "pinwheel-counterexample", "version": 2}', "version 2"),
        ("--mutant", None, "no mutant is called"),
        ("--challenge-budget", None, "seconds"),
        ("--hypothesis-profile", None, "use quick, default or thorough"),
    ],
)
def test_bad_options_get_a_clear_error(pinwheel, tmp_path, option, content, message):
    if content:
        (tmp_path / "given").write_text(content)
    assert message in pinwheel("test", option, "given", status=4).stderr


def test_the_map_never_overwrites_the_variant(pinwheel, tmp_path):
    (tmp_path / "mine.py").write_text(text := VARIANT.format("pass"))
    refused = pinwheel("test", "--construction", "mine.py:Mine", "--map", "mine.py", status=4)
    assert "own input" in refused.stderr and (tmp_path / "mine.py").read_text() == text


@pytest.fixture
def theorem(monkeypatch):
    """Runs the property of the theorem, with no verdict remembered before or after."""
    monkeypatch.setattr(oracle_answers, "_undecided", {})
    oracle_answers.dense_verdict.cache_clear()
    (prop,) = (prop for prop in all_properties() if prop.label == "thm:main")
    yield lambda: run_job(shards(prop, 4)[0], Construction(), "0")
    oracle_answers.dense_verdict.cache_clear()


def test_a_no_without_a_certificate_is_no_evidence(monkeypatch, theorem):
    def forgetful(instance, **_):
        verdict = decide(instance)
        return replace(verdict, argument=()) if isinstance(verdict, Infeasible) else verdict

    monkeypatch.setattr(oracle_answers, "decide", forgetful)
    assert "its answer could not be verified" in theorem().failure.found


def test_the_ledger_counts_the_verified_noes(theorem):
    record = theorem()
    assert (noes := len(record.verified)) >= 30  # the small graphs alone have that many
    assert f"{noes} of {noes} noes verified" in " ".join(" ".join(compact([record])).split())


def test_an_unknown_fails_in_other_words_than_a_disagreement(monkeypatch, theorem):
    monkeypatch.setattr(oracle_answers, "decide", lambda *_, **__: Unknown("none", "out of work"))
    record = theorem()
    assert record.failure.found == "the oracle could not tell: out of work"
    text = "\n".join(summary.diagnosis([record], Construction(), lambda *_: ""))
    assert "The oracle could not tell" in text
    assert "refuted" not in text


def test_the_users_own_pytest_is_left_alone(run, pinwheel, tmp_path):
    assert "--mutant" not in run("pytest", "--help").stdout
    (tmp_path / "conftest.py").write_text("raise SystemExit('not ours')")
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option\n")
    done = pinwheel("test", "-n0", *QUICK, "-k", "cofactors", "--hypothesis-show-statistics")
    assert "1 passed" in done.stdout
    assert re.search(r"cofactors.*:\s+- during generate phase", done.stdout)


def test_hypothesis_hears_of_each_case_under_the_lemmas_name(run, tmp_path):
    (tmp_path / "listen.py").write_text(
        "import json\n"
        "from hypothesis.internal.observability import add_observability_callback\n"
        "def note(seen):\n"
        "    if seen.type == 'test_case':\n"
        "        with open('seen', 'a') as file:\n"
        "            print(json.dumps([seen.property, seen.features]), file=file)\n"
        "add_observability_callback(note)\n"
    )
    name = "test_there_are_at_most_3n_triangles"
    run("pytest", "-p", "listen", ROOT / "properties/test_3_reduction.py", *QUICK, "-k", name)
    seen = [json.loads(line) for line in (tmp_path / "seen").read_text().splitlines()]
    assert len(seen) > 200 and all(name in prop for prop, _ in seen)
    assert {features.get("answer") for _, features in seen} >= {"yes", "no"}
    assert max(int(features.get("size", 0)) for _, features in seen) > 30
    assert any("shape: every degree 6" in features for _, features in seen)


def test_a_red_run_is_short_and_tries_its_case_on_the_other_claims(pinwheel, tmp_path):
    step = (
        "def triangles(self, graph): return [t for t in graph.triangles "
        "if any(len(graph.neighbors[v]) < 5 for v in t)]"
    )
    (tmp_path / "mine.py").write_text(VARIANT.format(step))
    chosen = "-k", "listed_once or partition_iff and large_yes"
    options = "-n0", "--challenge-budget=0", "--construction", "mine.py"
    output = pinwheel("test", *QUICK, *options, *chosen, status=1).stdout
    assert len(output) < 5000
    assert output.count("triangle list, fails on") == 2  # in the report, and in the last line
    assert "partition iff feasible, fails on" in output
    assert max(map(int, re.findall(r"with n = (\d+)", output))) <= 7
    assert "triangles, at mine.py:3 (overridden)" in output


def test_unfinished_shrinking_says_how_to_go_on(pinwheel):
    options = "-n0", "--challenge-budget=0", "--mutant=gadget-names-wrap", "--shrink=0.001"
    output = pinwheel("test", *QUICK, *options, "-k", "valid_graph and at-size", status=1).stdout
    assert "ran out of time, so a smaller case may fail" in output
    assert re.search(r"pinwheel test .* --shrink 300 --mutant gadget-names-wrap", output)


@pytest.fixture
def gateways(tmp_path_factory):
    """Two socket workers on loopback, each in a folder of its own."""
    folders = [tmp_path_factory.mktemp("worker") for _ in range(2)]
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", "127.0.0.1:0"]
    servers = [subprocess.Popen(command, cwd=f, stdout=subprocess.PIPE, text=True) for f in folders]
    ports = [re.search(r"(\d+)\)", server.stdout.readline())[1] for server in servers]
    yield [f"--tx=socket=127.0.0.1:{port}" for port in ports]
    for server in servers:
        server.kill()
        server.communicate()


@pytest.mark.slow
def test_remote_workers_send_back_counts_and_counterexamples(pinwheel, gateways, tmp_path):
    (tmp_path / "five.py").write_text((EXAMPLES / "variants" / "markers_from_five.py").read_text())
    done = pinwheel(
        *("test", "--hypothesis-profile=thorough", "--hypothesis-seed=0", "-v", *gateways),
        "--challenge-budget=0",
        *("--construction", "five.py", "-k", "arbitrary-0] or arbitrary-1] or coprime_to_n[any-0]"),
        status=1,
    )
    assert {"gw0", "gw1"} == set(re.findall(r"\[(gw\d)\] \[ *\d+%\]", done.stdout))
    assert len(list((tmp_path / "counterexamples").iterdir())) == 1
    # Each of the two shards draws 100 graphs, so more than 100 different ones means they differ.
    assert int(re.search(r"\((\d+) instances tried\)", done.stdout)[1]) > 130
