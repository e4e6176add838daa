"""`decide` from any program, and `solve --each` on many lists."""

import doctest
import importlib
import json
import os
import pkgutil
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy as np
import pytest
import z3

from pinwheel.limits import within
from pinwheel.problems import Invalid
from pinwheel.refutations.propagation import replay
from proofs_smt import solver
from proofs_smt.oracle import Cause, decide, method_in_words
from proofs_smt.oracle.certifying import proofs
from proofs_smt.oracle.certifying.proofs import drup_proof
from tests.conftest import ROOT

HARD = "3 7 9 12 16 22 26 30 39 41 41 47"


@pytest.mark.parametrize(
    "periods", [[2, 4, 4], (4, 2, 4), {2: 1, 4: 2}, [(2, 1), (4, 2)], np.array([2, 4, 4])], ids=repr
)
def test_periods_in_any_plain_form(periods):
    assert decide(periods).instance.counts == {2: 1, 4: 2}


@pytest.mark.parametrize("periods", ["2 4 4", 4, [], [2, 0], [2.5]], ids=repr)
def test_anything_else_is_refused(periods):
    with pytest.raises((TypeError, Invalid)):
        decide(periods)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_timeout_in_a_pool_worker(run, tmp_path, start):
    (tmp_path / "sweep.py").write_text(f"""
import functools, multiprocessing
from proofs_smt.oracle import decide

if __name__ == "__main__":
    with multiprocessing.get_context("{start}").Pool(1) as pool:
        verdicts = pool.map(functools.partial(decide, timeout=60), [[2, 4, 10**6], [2, 3, 10**6]])
    print(*(verdict.word for verdict in verdicts))
""")
    assert run("sweep").stdout == "feasible infeasible\n"


def test_a_spawned_child_does_not_run_the_script_again(run, tmp_path):
    (tmp_path / "unguarded.py").write_text("""
from proofs_smt.oracle import decide

print("once", decide([2, 4, 10**6], timeout=60).word)
""")
    assert run("unguarded").stdout == "once feasible\n"


def test_a_timeout_from_threads_never_forks(monkeypatch):
    monkeypatch.delattr(os, "fork")
    with ThreadPoolExecutor(2) as pool:
        verdicts = pool.map(
            partial(decide, timeout=60), [[2, 4, 10**6], [2, 3, 10**6], [3, 4, 5, 8]]
        )
    assert [verdict.word for verdict in verdicts] == ["feasible", "infeasible", "feasible"]


def test_a_child_that_dies_is_no_answer():
    with pytest.raises(ChildProcessError):
        within(60, partial(os._exit, 1))
    assert within(60, partial(pow, 2, 5)) == 32


def test_an_unknown_names_its_cause():
    hard = list(map(int, HARD.split()))
    assert decide(hard, engine="z3", timeout=0.2).cause is Cause.TIME
    assert decide(hard, rounds=1).cause is Cause.EFFORT
    assert decide([3, 4, 10**1001]).cause is Cause.REACH


def test_z3_out_of_memory_is_unknown(monkeypatch):
    def check(*_):
        raise z3.Z3Exception(b"max. memory exceeded")

    monkeypatch.setattr(z3.Solver, "check", check)
    verdict = decide([3, 4, 5, 7], engine="z3", rounds=1)
    assert (verdict.word, "z3 used up its memory" in verdict.obstacles) == ("unknown", True)


@pytest.mark.parametrize("boolean", [False, True])
def test_ctrl_c_in_z3_is_not_a_spent_budget(monkeypatch, boolean):
    names = [[f"p{i}_{j}" for j in range(14)] for i in range(15)]
    lines = [f"(declare-const {name} Bool)" for row in names for name in row]
    lines += [f"(assert (or {' '.join(row)}))" for row in names]
    for hole in zip(*names, strict=True):
        lines += [f"(assert (not (and {a} {b})))" for a in hole for b in hole if a < b]
    pigeons = "\n".join(lines)
    assert solver.ask(pigeons, 10_000, boolean=boolean).status is solver.Status.UNKNOWN

    check = z3.Solver.check

    def interrupted(*arguments):
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        return check(*arguments)

    monkeypatch.setattr(z3.Solver, "check", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solver.ask(pigeons, 2**32, boolean=boolean)


def test_a_model_is_read_whatever_its_sorts_and_signs():
    sorts = {"i": "Int", "j": "Int", "b": "Bool", "c": "Bool", "x": "Real", "y": "Real"}
    text = "".join(f"(declare-const {name} {sort})" for name, sort in sorts.items())
    text += f"(assert (and (= i (- 7)) (= j {10**90}) b (not c) (= (* 3 x) (- 2)) (= y 5)))"
    answer = solver.ask(text, 10_000)
    assert answer.model == {"i": -7, "j": 10**90, "b": 1, "c": 0}
    assert answer.fractions == {"x": Fraction(-2, 3), "y": 5}


def test_ctrl_c_in_the_sat_solver_is_a_keyboard_interrupt():
    """The clauses put 15 pigeons into 14 holes, which would keep the solver busy for hours."""
    pigeons = [list(range(14 * i + 1, 14 * i + 15)) for i in range(15)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    drup_proof([[1], [-1]])  # so that the signal does not arrive during an import
    for _ in range(2):
        threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            drup_proof(pigeons + apart)


def test_a_proof_that_takes_many_calls_of_the_sat_solver_is_whole(monkeypatch):
    monkeypatch.setattr(proofs, "_CONFLICTS_PER_CALL", 10)
    pigeons = [list(range(6 * i + 1, 6 * i + 7)) for i in range(7)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    proof = drup_proof(pigeons + apart)
    assert proof.count(b"\n") > 200
    replay(pigeons + apart, 42, proof)


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("dense", "DenseSearch"),
        ("flow", "Flow"),
        ("sparse", "SparseSearch"),
        ("states", "COMPILED"),
    ],
)
def test_released_paths_still_import(module, name):
    assert hasattr(importlib.import_module(f"proofs_smt.oracle.{module}"), name)


def test_each_line_is_answered_in_order(pinwheel):
    lists = f"# a family\n{HARD}\n2 4 4\n\n2, 3, 6\n"
    options = "--json", "--timeout", 1, "--engine", "z3"
    done = pinwheel("solve", "--each", "-", *options, stdin=lists, status=3)
    answers = [(row["line"], row["verdict"]) for row in map(json.loads, done.stdout.splitlines())]
    assert answers == [(2, "unknown"), (3, "feasible"), (5, "infeasible")]
    assert pinwheel("verify", "-", stdin=done.stdout.splitlines()[1]).stdout.startswith("valid")


def test_a_bad_line_is_named_and_the_rest_go_on(pinwheel, tmp_path):
    (tmp_path / "lists.txt").write_text("2 3 5\r\n2 0 4\r\n2 2\r\n", encoding="utf-16")
    done = pinwheel("solve", "--each", "lists.txt", "--problem", "covering", status=2)
    assert done.stdout.split("\n") == ["infeasible  line 1: 2 3 5", "feasible    line 3: 2 2", ""]
    assert "lists.txt: line 2: " in done.stderr


def test_answers_stream_before_the_input_ends():
    command = sys.executable, "-m", "pinwheel", "solve", "--each", "-"
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        print("2 3 6", file=process.stdin, flush=True)
        assert process.stdout.readline().startswith("infeasible")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130


def test_every_method_has_words():
    """Each name of a method stands in the oracle's source as the first argument of its result."""
    source = "".join(f.read_text("utf-8") for f in (ROOT / "proofs_smt/oracle").rglob("*.py"))
    verdicts = re.findall(r'(?:[fF]easible|Unknown)\(\s*"([a-z ,]+)"', source)
    fillings = re.findall(r'\("([a-z ]+)",(?:\)| \*filling)', source)
    chosen = re.findall(r'method = "([a-z ,]+)"(?: if .* else "([a-z ]+)")?', source)
    methods = {*verdicts, *fillings, *(name for pair in chosen for name in pair), "forced cuts"}
    names = {name for method in methods for name in method.split(", ") if name}
    assert len(names) == 23
    assert all(method_in_words(name) != name for name in names)
    assert method_in_words("cutting flow, bundled flow") == method_in_words("cutting flow")
    assert method_in_words("flat, gcd, new") == (
        "a search over all residues, comparing two periods and new"
    )


@pytest.mark.parametrize("package", ["proofs_smt.oracle", "pinwheel.limits"])
def test_the_examples_in_docstrings(package):
    modules = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    names = [package, "proofs_smt.solver", *(module.name for module in modules)]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 5
    assert not any(result.failed for result in results)
