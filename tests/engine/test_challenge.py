"""`pinwheel challenge`: true verdicts, and none that a user's code can spoil."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from textwrap import dedent

import pytest

from pinwheel.engine.challenge import challenge, lines, save
from pinwheel.engine.sources import STOCK, Answer, covers, periods
from pinwheel.exact import find_matching, find_partition
from pinwheel.formats.sources import source_of
from pinwheel.problems import Graph, Instance, Invalid, ThreeDM
from pinwheel.reductions import Construction, Reduction
from pinwheel.refutations import check_refutation
from proofs_smt.oracle import Infeasible, Unknown
from proofs_smt.oracle.shared.arguments import step
from properties.mutants import MUTANTS
from strategies.sampling import sample_graph, sample_three_dm
from tests.conftest import EXAMPLES

IMPORTS = """
import ctypes, os, signal, sys, time
from hypothesis import strategies as st
from pinwheel.exact import *
from pinwheel.problems import *
from pinwheel.reductions import *
"""
YES, NO = Instance.of([2, 2]), Instance.of([2, 3, 6])


def variant_with(signature, body):
    return f"{IMPORTS}\nclass Mine(Construction):\n    def {signature}:\n        {body}\n"


def until(is_enough, subject, **options):
    """Stops as Ctrl-C would, so that no test depends on how fast the machine is."""

    def progress(so_far):
        if so_far.activity == "hunting" and not so_far.is_interrupted and is_enough(so_far):
            raise KeyboardInterrupt

    return challenge(subject, progress=progress, **{"budget": 300, "workers": 1, **options})


class Peeking(Reduction):
    """Right, since it solves the graph, and quick to decide."""

    source = Graph

    def instance(self, graph):
        return YES if find_partition(graph) else NO


@pytest.fixture
def hunt(pinwheel, tmp_path):
    def hunt(text, *options, status):
        (tmp_path / "mine.py").write_text(text)
        options = "--seed=0", "--workers=1", "--json", *options
        done = pinwheel("challenge", "mine.py", *options, status=status)
        return done.stderr if status == 2 else json.loads(done.stdout)

    return hunt


def test_an_unsound_reduction_is_refuted_with_a_schedule_and_a_replay(pinwheel, tmp_path):
    path = EXAMPLES / "reductions/padding_thrifty.py"
    options = "--seed=0", "--max-size=3", "--workers=1", "--json"
    result = json.loads(pinwheel("challenge", path, *options, status=1).stdout)
    found = result["counterexample"]
    assert (result["verdict"], result["direction"]) == ("refuted", "unsound")
    graph = source_of(found["source"])
    assert graph.n == 3 and find_partition(graph) is None
    pinwheel("verify", found["certificate"])
    proved = json.loads((tmp_path / found["certificate"]).read_text())["periods"]
    assert Instance(proved).counts == dict(found["periods"])

    again = pinwheel("challenge", path, "--replay", found["file"], status=1).stdout
    assert again.startswith("refuted: unsound. A graph with n = 3 has no triangle partition")
    mended = pinwheel("challenge", path.with_stem("padding"), "--replay", found["file"]).stdout
    assert mended.startswith("survived: on this one instance")


@pytest.mark.parametrize(
    ("target", "given"), [("packing", [3, 4, 5, 7]), ("covering", [2, 3, 5]), ("exact", [2, 3])]
)
def test_an_incomplete_reduction_is_refuted_with_a_certificate(target, given, tmp_path):
    class Never(Peeking):
        def instance(self, graph):
            return given

    Never.target = target
    result = challenge(Never(), budget=300, workers=1)
    assert (result.direction, result.counterexample.case.size) == ("incomplete", 1)
    certificate = json.loads(Path(save(result, folder=tmp_path)["certificate"]).read_text())
    assert (certificate["problem"], certificate["periods"]) == (target, [[a, 1] for a in given])
    check_refutation(certificate)


def test_a_no_that_cannot_be_certified_refutes_nothing(monkeypatch):
    lie = Infeasible("density", "too dense", instance=YES).after(step("density"))
    monkeypatch.setattr(periods, "decide", lambda *_, **__: lie)
    with pytest.raises(Invalid):
        list(STOCK["packing"].evidence(YES, Answer(False)))


def test_a_fault_that_starts_late_is_found_and_shrunk():
    class Late(Peeking):
        def instance(self, graph):
            return YES if graph.n >= 12 else super().instance(graph)

    result = challenge(Late(), budget=300, workers=1, growth=False)
    assert (result.direction, result.counterexample.case.size) == ("unsound", 12)


def test_a_fault_in_the_gadgets_is_found():
    class OneTripleMoved(Construction):
        def graph(self, source):
            rows = [(r, source.triples[i - 1][1], y) for i, (r, _, y) in enumerate(source.triples)]
            is_valid = len(set(rows)) == len(rows)
            return super().graph(ThreeDM(*source.parts, rows) if is_valid else source)

    found = challenge(OneTripleMoved(), budget=300, max_size=2, workers=1).counterexample
    assert (find_matching(found.case.source) is None) == (found.direction == "unsound")
    assert found.periods == OneTripleMoved().instance(OneTripleMoved().graph(found.case.source))


def test_the_paper_survives_and_it_is_not_called_a_proof():
    result = until(lambda so_far: so_far.has_enough, Construction())
    assert result.verdict == "survived" and min(result.yes, result.no) >= 10
    assert lines(result)[0].endswith("not a proof.")


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in MUTANTS if MUTANTS[name].harmless])
def test_a_harmless_mutant_survives(name):
    assert challenge(MUTANTS[name].construction(), budget=30).verdict == "survived"


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in MUTANTS if MUTANTS[name].unsound])
def test_an_unsound_mutant_is_refuted(name):
    assert challenge(MUTANTS[name].construction()).direction == "unsound"


def test_an_unknown_is_neither_a_pass_nor_a_no():
    class Hard(Peeking):
        def instance(self, graph):
            periods.decide = lambda *_, **__: Unknown("none", "it is too hard")
            return super().instance(graph)

    result = until(lambda so_far: so_far.unknown > 30, Hard())
    assert (result.verdict, result.yes, result.no) == ("undecided", 0, 0)


def test_one_side_alone_is_too_little():
    result = challenge(Peeking(), max_size=1, workers=1)
    assert (result.verdict, result.yes, result.no) == ("undecided", 1, 0)


def test_a_disagreement_is_confirmed_where_the_users_code_never_ran():
    class Meddling(Peeking):
        def instance(self, graph):
            covers.exact_covers = lambda *_, **__: iter(())
            return super().instance(graph)

    result = challenge(Meddling(), max_size=1, workers=1)
    assert result.verdict == "undecided" and "other answer" in result.unconfirmed


@pytest.mark.parametrize(
    ("misdeed", "kind", "words"),
    [
        ("1 / 0", "raised", "ZeroDivisionError"),
        ("sys.exit(0)", "crashed", "exit(0)"),
        ("os._exit(0)", "crashed", "status 0"),
        ("ctypes.string_at(0)", "crashed", "signal 11"),
        ("kept = b'x' * (1 << 29); time.sleep(999)", "memory", "out of memory"),
        ("time.sleep(999)", "time", "still running"),
        ("while True: 9**9**9", "time", "still running"),
    ],
)
def test_code_that_fails_leaves_the_question_undecided(misdeed, kind, words, monkeypatch):
    monkeypatch.setattr("pinwheel.engine.challenge.hunt._MEMORY", 400 << 20)

    class Failing(Peeking):
        def instance(self, graph):
            exec(IMPORTS + misdeed)

    result = until(
        lambda so_far: so_far.faults, Failing(), budget=24 if kind == "time" else 600, workers=1
    )
    (fault,) = result.faults
    assert (result.verdict, fault.step, fault.kind) == ("undecided", "instance", kind)
    assert words in fault.detail


def test_a_reduction_with_no_usable_output_stops_early_and_is_told_once():
    class Wordy(Peeking):
        def instance(self, graph):
            return "feasible"

    result = challenge(Wordy(), budget=600, workers=1)
    assert result.verdict == "undecided"
    assert "\n".join(lines(result)).count("a value of type str") == 1


def test_a_wrong_certificate_map_is_reported():
    class Forgetful(Peeking):
        def backward(self, graph, schedule):
            return graph.triangles[: graph.n]

    result = until(lambda so_far: so_far.faults, Forgetful())
    assert result.verdict == "undecided" and result.maps_checked["backward"] > 0
    assert [(fault.step, fault.kind) for fault in result.faults] == [("backward", "wrong")]


def test_problems_of_ones_own_are_shrunk_and_replayed_whatever_they_print(hunt):
    text = IMPORTS + dedent("""
        def sums(numbers):
            print("refuted")
            return {s + n for s in sums(numbers[1:]) for n in (0, numbers[0])} if numbers else {0}

        class Halving(Reduction):
            source = Problem(
                "partition",
                decide=lambda numbers: sum(numbers) / 2 in sums(numbers),
                instances=st.lists(st.integers(1, 9), max_size=6),
            )
            target = Problem("subset sum", decide=lambda task: task[1] in sums(task[0]))

            def instance(self, numbers):
                return numbers, sum(numbers) // 2
        """)
    found = hunt(text, status=1)["counterexample"]
    assert (found["source"], found["periods"]) == ([1], None)
    assert hunt(text, "--replay", found["file"], status=1)["direction"] == "unsound"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("def broken(:", "does not load: SyntaxError"),
        ("x = 1", "defines no variant"),
        (variant_with("marker_suply(self, n)", "pass"), "did you mean marker_supply?"),
        (f"{IMPORTS}\nclass Mine(Reduction):\n    pass", "must set source"),
    ],
    ids=["syntax", "empty", "misspelled", "sourceless"],
)
def test_a_file_that_states_no_reduction_is_refused(hunt, text, cause):
    assert cause in hunt(text, status=2)


def test_ctrl_c_prints_what_is_known_and_leaves_no_worker(tmp_path):
    body = "open('pid', 'w').write(str(os.getpid())); time.sleep(999)"
    (tmp_path / "mine.py").write_text(variant_with("instance(self, graph)", body))
    command = [sys.executable, "-m", "pinwheel", "challenge", "mine.py", "--workers", "1"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not any(p.read_text() for p in tmp_path.glob("pid")):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert "interrupted after" in process.communicate()[0]
    assert process.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize(
    ("sample", "solve"), [(sample_graph, find_partition), (sample_three_dm, find_matching)]
)
def test_samples_have_their_size_and_lean_to_the_answer_asked_for(sample, solve):
    def yeses(likely_answer):
        drawn = [sample(Random(seed), 3 + seed % 12, likely_answer) for seed in range(60)]
        assert [len(source.parts[0]) for source in drawn] == [3 + seed % 12 for seed in range(60)]
        assert drawn[7] == sample(Random(7), 10, likely_answer)
        return sum(solve(source) is not None for source in drawn)

    assert yeses(False) < 30 < 45 < yeses(True)
