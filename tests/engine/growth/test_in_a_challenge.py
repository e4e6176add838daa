"""Growth as a challenge measures it, in workers that a user's map may bring down."""

import json
import os

import pytest
from hypothesis import strategies as st

from pinwheel import Construction, Graph, Problem, Reduction
from pinwheel.engine.challenge import lines, plan
from pinwheel.engine.growth import survey
from pinwheel.exact import find_partition
from tests.conftest import EXAMPLES
from tests.engine.test_challenge import until


class Brittle(Reduction):
    source = Graph

    def instance(self, graph):
        if graph.n > 700 and graph.n % 3 == 0:
            os._exit(7)
        if graph.n > 700:
            raise MemoryError if len(graph.triangles) == graph.n else IndexError("<no primes>")
        return [2, 2] if find_partition(graph) else [2, 3, 6]


def test_a_map_that_fails_on_a_large_source_ends_the_measuring_and_nothing_else(monkeypatch):
    monkeypatch.setattr(survey, "SIZES", [3, 4, 6, 8, 11, 16, 724])
    monkeypatch.setattr(plan, "_SURVEY_SHARE", 100)
    result = until(lambda r: len(r.growth.ended) == 8 and r.has_enough, Brittle(), workers=1)
    assert (result.verdict, result.fault_counts) == ("survived", {})
    assert lines(result)[1].startswith("  growth      bounded")
    ends = " ".join(series.ended for series in result.growth.series)
    assert all(how in ends for how in ("status 7", "out of memory", "raised IndexError"))


class Evens(Reduction):
    source = Problem("even", decide=lambda n: n % 2 == 0, instances=st.integers(1, 40), size=int)

    def instance(self, n):
        return {n: n + n % 2}


def test_a_problem_of_ones_own_is_measured_on_what_its_strategy_draws():
    growth = until(lambda result: result.growth.reach == 40, Evens(), workers=1).growth
    assert growth.series[0].logs[40]["tasks"] == pytest.approx(5.32, abs=0.01)
    assert growth.judged()[0] is None
    assert "strategy" in growth.judged()[1]


class OwnGadgets(Construction):
    def graph(self, source):
        return super().graph(source)


@pytest.mark.slow
def test_a_variant_with_its_own_gadgets_is_measured_from_3dm():
    assert until(lambda result: result.growth.reach, OwnGadgets()).growth.source == "3DM"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((), "unary"),
        (("--reduction", "direct"), "unary"),
        ((EXAMPLES / "reductions/coloring.py",), "binary"),
        ((EXAMPLES / "reductions/padding.py",), "counts"),
    ],
)
def test_the_class_within_the_default_budget(pinwheel, arguments, expected):
    done = pinwheel("challenge", *arguments, "--seed", 0, "--json")
    assert json.loads(done.stdout)["growth"]["class"] == expected
