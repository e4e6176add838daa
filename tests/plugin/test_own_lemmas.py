"""A user's own project: their lemmas, their folders, and their way of starting Python."""

import json
import re
import shlex
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import strategies as st

import strategies as generate
from pinwheel.engine.claims import claim
from pinwheel.engine.claims.cases import decode, encode, is_faithful
from pinwheel.engine.claims.profiles import shards
from pinwheel.engine.claims.registry import Property
from pinwheel.engine.claims.running import run as run_job
from pinwheel.problems import Instance
from pinwheel.reductions import Construction
from properties.domains import GRAPHS, cases
from tests.conftest import EXAMPLES

QUICK = "--hypothesis-profile=quick"
LEMMAS = '''
from hypothesis import assume, given
from pinwheel import claim
from pinwheel.strategies import graphs_with_partition

@claim("lem:small")
def test_small(construction, graph):
    """Every m_v is below 100."""
    assert max(construction.marker_products(graph).values()) < 100

@claim("pairs", rests_on=["lem:small"])
@given(graphs_with_partition(max_n=6))
def test_pairs(pair):
    assert len(pair[1]) < 3

@claim("true")
def holds(source):
    assume(len(source.triples) > 4)
    assert source.q > 1
'''


def shadow(folder):
    for name in ("strategies", "properties"):
        (folder / name).mkdir()
        (folder / name / "__init__.py").touch()


def test_lemmas_are_enumerated_reported_and_replayed_beside_shadowing_folders(pinwheel, tmp_path):
    shadow(tmp_path)
    (tmp_path / "test_mine.py").write_text(LEMMAS)
    output = pinwheel("test", "test_mine.py", "-n1", QUICK, "--hypothesis-seed=7", status=1).stdout
    assert "2 failed, 1 passed" in output
    assert "test_mine.py, lem:small, fails on a graph with n = 2" in output
    assert "Every m_v is below 100." in output
    assert "assert 1001 < 100 (test_mine.py, line 9)" in output
    assert "Its consequences:\ntest_mine.py, pairs, fails" in output
    assert "theorem" not in output

    command = shlex.split(re.search(r"replay +pinwheel (.*pairs.*)", output)[1])
    assert "assert 3 < 3" in pinwheel(*command, status=1).stdout
    assert "name that file too" in pinwheel("test", *command[2:], status=4).stderr
    again = pinwheel("test", "--lf", QUICK, "test_mine.py", status=1).stdout
    assert "--hypothesis-seed 7" in again
    assert "2 failed" in again and "1 passed" not in again


def test_plain_pytest_runs_them_and_keeps_its_own_settings(run, tmp_path):
    (tmp_path / "test_mine.py").write_text(LEMMAS)
    (tmp_path / "test_other.py").write_text(
        "from hypothesis import settings\n"
        "def test_untouched(): assert settings().max_examples == 100\n"
    )
    output = run("pytest", "-k", "holds or untouched").stdout
    assert re.search(r"test_mine.py +true +36 enumerated, [\d,]+ generated", output)
    assert "2 passed" in output and "not checked" not in output


def test_no_replay_line_without_a_file(pinwheel, tmp_path):
    (tmp_path / "counterexamples").touch()
    name = "properties/test_3_reduction.py::test_the_density_is_exactly_one[any-0]"
    output = pinwheel(
        "test", name, "-n0", "--mutant=one-cell-too-few", "--challenge-budget=0.5", status=1
    ).stdout
    assert "not saved" in output and "--replay" not in output


def test_a_variant_named_like_a_test_file_is_the_construction(pinwheel):
    done = pinwheel("test", EXAMPLES / "variants" / "three_markers.py", "--co", "-k", "cofactors")
    assert "the variant in three_markers.py" in done.stdout


def python(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("command", [["test"], ["check", EXAMPLES / "graph-yes.json"]])
def test_python_without_assertions_is_refused(tmp_path, command):
    done = python(tmp_path, "-O", "-m", "pinwheel", *command)
    assert done.returncode in (2, 4)
    assert "python -O removes" in done.stderr and "Traceback" not in done.stderr


def tried(function, domain):
    return run_job(
        shards(Property("eq:block", function, domain, False), 200)[0], Construction(), "0"
    )


def test_a_seed_ignores_the_constants_of_local_modules(tmp_path, monkeypatch):
    def draws():
        seen = []
        tried(lambda x: seen.append(x), cases(x=st.lists(st.integers(0, 10**9), min_size=5)))
        return seen

    before = draws()
    (tmp_path / "numbers_of_mine.py").write_text(f"N = {list(range(10**8, 10**8 + 500))}")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("numbers_of_mine")
    assert draws() == before


def test_shrinking_stays_in_a_users_domain():
    domain = cases(graph=generate.no_graphs(min_n=4, max_n=6))
    assert tried(lambda graph: graph.n < 2, domain).failure.size[0] == 4


def test_a_lemma_may_return_false_or_fail_as_pytest_does():
    assert "returned False" in tried(lambda graph: graph.n < 2, GRAPHS).failure.found
    assert tried(lambda graph: pytest.fail("no good"), GRAPHS).failure.found == "no good"


def test_arguments_that_the_domain_lacks_are_named():
    with pytest.raises(TypeError, match=r"takes \(g\), but its domain gives \(graph\)"):
        claim("eq:block", GRAPHS)(lambda g: None)


def test_a_case_comes_back_as_it_was():
    graph = generate.disjoint_triangles(2)
    case = {
        "g": graph,
        "source": {"x": 1},
        "more": [(graph, {1: Fraction(1, 3)}), frozenset({2, 3}), {"$": 1}, Instance.of([2, 2])],
    }
    assert decode(json.loads(json.dumps(encode(case)))) == case
    assert is_faithful(encode(case)) and not is_faithful(encode({"x": object()}))
