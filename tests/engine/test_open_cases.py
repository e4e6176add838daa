"""What "survived" may rest on, where the time goes, and the ways to state a reduction."""

import json
from pathlib import Path

import pytest
from hypothesis import strategies as st

from pinwheel import Problem, Reduction, challenge, decide
from pinwheel.engine.challenge import Result, lines, save
from pinwheel.engine.challenge.cases import Case, Fault, Route, Trial
from pinwheel.engine.challenge.jobs import Try
from pinwheel.engine.challenge.plan import Plan
from pinwheel.engine.challenge.saving import result_document
from pinwheel.engine.sources import GRAPHS, STOCK, Answer, description_of
from pinwheel.limits import Done, Task
from pinwheel.problems import Graph, Instance
from pinwheel.strategies import disjoint_triangles

ROUTE = Route("main", GRAPHS, STOCK["packing"])
OUT_OF_TIME = Answer(None, reason="the time ran out", may_yield=True)


def case(n, name=""):
    graph = disjoint_triangles(n)
    parts = ([v + name for v in part] for part in graph.parts)
    return Case(ROUTE, Graph(*parts, [(u + name, v + name) for u, v in graph.edges]))


def left_open(n, seconds=0.5):
    return Trial(case(n), seconds, Instance.of([2, 3]), Answer(True), OUT_OF_TIME)


@pytest.fixture
def result():
    """Yeses from n = 1 and noes from n = 3, up to 12."""
    result = Result(budget=60, seed=0, patience=5)
    for n in range(1, 13):
        for answer in [Answer(True), Answer(n < 3)]:
            result.record(Trial(case(n, str(answer.is_yes)), 1, None, answer, answer))
    assert "every case tried was decided up to n = 12" in lines(result)[0]
    return result


def test_a_large_open_case_lowers_what_survived_claims(result):
    result.record(left_open(4))
    assert result.verdict == "survived"
    assert "every case tried was decided up to n = 3" in lines(result)[0]


@pytest.mark.parametrize(("n", "is_enumerated"), [(3, False), (5, True)])
def test_a_small_open_case_is_shown_and_saved_until_it_is_decided(
    result, tmp_path, n, is_enumerated
):
    result.enumerated = {case(n).key} if is_enumerated else set()
    result.record(left_open(4))
    result.record(left_open(n))
    files = save(result, folder=tmp_path)
    assert lines(result)[0] == f"undecided: a small case is still open, a graph with n = {n}"
    assert "the time ran out" in "".join(lines(result))
    assert json.loads(Path(files["saved"]).read_text())["periods"] == [[2, 1], [3, 1]]
    assert result_document(result, files)["open"]["file"] == files["saved"]
    result.record(Trial(case(n), 2, None, Answer(True), Answer(True)))
    assert result.verdict == "survived"


@pytest.mark.parametrize(("n", "verdict"), [(435, "survived"), (2, "undecided"), (8, "undecided")])
def test_a_map_may_be_slow_on_a_large_case_but_not_stop_dead_on_another(result, n, verdict):
    result.record(Trial(case(n), 1, fault=Fault("instance", "time", "was still running", case(n))))
    assert result.verdict == verdict


def test_retries_go_to_the_smallest_and_stay_within_the_patience(result):
    plan, retried = Plan(result, [ROUTE], [], 600, survey=None), []
    for n in (9, 4, 6):
        plan.note(Task(print), left_open(n))
    for _ in range(2000):
        job = (task := plan.next_task()).work
        if is_retry := isinstance(job, Try) and job.case.size > 3:
            retried.append((job.case.size, job.seconds))
            plan.note(task, left_open(job.case.size, job.seconds))
        plan.finished(Done(task, job.seconds if is_retry else 0.1))
    assert retried == [(n, seconds) for n in (4, 6, 9) for seconds in (2, 5)]


def even(n):
    return n // 2 if n % 2 == 0 else None


def test_a_finite_source_survives_with_a_solver_alone_and_a_plain_mapping():
    class Parity(Reduction):
        source = Problem("even", solve=even, instances=st.integers(0, 5))

        def instance(self, n):
            return {2: 2 + n % 2}

    result = challenge(Parity(), budget=600, workers=1)
    assert (result.verdict, result.yes, result.no) == ("survived", 3, 3)
    assert "all that the strategy gave" in lines(result)[0]


def test_a_decider_may_pass_on_a_verdict_or_say_unknown():
    class Same(Reduction):
        source = Problem(
            "k twos",
            decide=lambda k: "unknown" if k == 1 else decide([2] * k),
            instances=st.integers(1, 4),
            size=int,
        )

        def instance(self, k):
            return [2] * k

    result = challenge(Same(), budget=600, workers=1)
    assert (result.verdict, result.yes, result.no, result.unknown) == ("undecided", 1, 2, 1)
    assert "says unknown" in result.open_case.unknown.reason


TWO = """
from hypothesis import strategies as st
from pinwheel import Problem, Reduction

class Right(Reduction):
    source = target = Problem("even", decide=lambda n: n % 2 == 0, instances=st.integers(0, 3))

    def instance(self, n):
        return n

class Rare(Right):
    examples = [1000]

    def instance(self, n):
        return n + (n >= 100)
"""


def test_one_of_two_reductions_is_named_and_own_instances_come_first(pinwheel, tmp_path):
    (tmp_path / "two.py").write_text(TWO + "class Other(Right): pass")
    (tmp_path / "mine.txt").write_text("101")
    assert "two.py:Other" in pinwheel("challenge", "two.py", status=2).stderr
    options = "--first", "mine.txt", "--workers", 1, "--json"
    done = pinwheel("challenge", "two.py:Rare", *options, status=1)
    found = json.loads(done.stdout)["counterexample"]
    assert found["source"] == 101 and "two.py:Rare --replay" in found["replay"]


def test_a_reductions_examples_are_tried(tmp_path):
    exec(TWO, names := {"__name__": "__main__"})
    assert challenge(names["Rare"](), budget=600, workers=1).counterexample.case.size == 4


def test_values_that_print_alike_are_different_cases():
    class Box:
        def __init__(self, n):
            self.n = n

        def __repr__(self):
            return "a box"

    problem = description_of(Problem("boxes", decide=bool))
    route = Route("main", problem, problem)
    assert len({Case(route, problem.value_of(Box(n))).key for n in (1, 2, 2)}) == 2
