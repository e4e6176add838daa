"""The class of growth, on outputs whose growth is known by construction."""

from math import comb, factorial, isqrt, log
from random import Random

import pytest

from pinwheel.engine.growth import Growth, Series, Survey, growth_document, growth_rows, point_of
from pinwheel.engine.sources import GRAPHS, STOCK, THREE_DMS
from pinwheel.limits import Done, OutOfTime
from pinwheel.problems import Instance
from pinwheel.reductions import Construction
from pinwheel.reductions.direct import Direct

SHAPES = "sparse", "dense", "no"


def surveyed(point_at, shapes=SHAPES, most=10**6, seconds=lambda size: 0.0, hard=True):
    """With a clock of its own, so that nothing depends on the machine."""
    growth = Growth("this", "that", "n", hard, [Series(shape) for shape in shapes])
    survey = Survey(growth, lambda *where: where, 12, most)
    while task := survey.next_task():
        if (needed := seconds(task.work[1])) > task.seconds:
            survey.finished(Done(task, task.seconds, error=OutOfTime()))
        else:
            survey.finished(Done(task, needed, point_at(*task.work)))
    assert survey.spent <= 16
    return growth


def of_runs(runs, **options):
    return surveyed(lambda shape, n: point_of(n, Instance(runs(n, shape))), **options)


def papers(n):
    return n * round(3 * n * log(9 * n)) ** 3


POLYNOMIAL = {
    "1": lambda n: 1,
    "n^12": lambda n: n**12,
    "n^30": lambda n: n**30,
    "n^150": lambda n: n**150,
    "(n log n)^12": lambda n: (n * n.bit_length()) ** 12,
    "log^20 n": lambda n: n.bit_length() ** 20,
    "(n + 100)^30": lambda n: (n + 100) ** 30,
    "n^30 + 10^60": lambda n: n**30 + 10**60,
    "n^3 + 10^6": lambda n: n**3 + 10**6,
    "10^5000 n": lambda n: 10**5000 * n,
    "binomial": lambda n: comb(n + 30, 30),
    "next power of ten": lambda n: 10 ** len(str(n)),
    "2^(12 log n)": lambda n: 1 << 12 * n.bit_length(),
    "at odd n": lambda n: n**5 if n % 2 else 1,
    "capped": lambda n: 2 ** min(n, 40),
    "by chance": lambda n: round(Random(n).gauss(9 * n, isqrt(9 * n))) ** 6,
}
FASTER = {
    "2^n": lambda n: 2**n,
    "2^(n/10)": lambda n: 2 ** (n // 10),
    "2^(n/50)": lambda n: 2 ** (n // 50),
    "2^(n/200)": lambda n: 2 ** (n // 200),
    "2^sqrt(n)": lambda n: 2 ** isqrt(n),
    "n!": factorial,
    "n^(log n)": lambda n: n ** n.bit_length(),
    "n^30 2^(n/50)": lambda n: n**30 * 2 ** (n // 50),
    "n^30 + 2^n": lambda n: n**30 + 2**n,
    "at odd n": lambda n: 2**n if n % 2 else 1,
}


@pytest.mark.parametrize("name", POLYNOMIAL)
def test_no_polynomial_passes_for_exponential(name):
    growth = of_runs(lambda n, _: {papers(n) * POLYNOMIAL[name](n): papers(n)})
    assert growth.judged() == ("unary", "")


@pytest.mark.parametrize("name", FASTER)
def test_no_slow_doubling_passes_for_polynomial_even_on_one_shape(name):
    def large(n, shape):
        return n * FASTER[name](n) if shape == "sparse" else papers(n)

    assert of_runs(lambda n, shape: {large(n, shape): n}).judged()[0] == "binary"
    assert of_runs(lambda n, shape: {n: large(n, shape)}).judged()[0] == "counts"


@pytest.mark.parametrize("most", [8, 32, 128, 256, 512])
@pytest.mark.parametrize("name", ["2^(n/10)", "2^(n/50)", "2^sqrt(n)"])
def test_with_fewer_sizes_the_class_is_right_or_there_is_none(name, most):
    found, reason = of_runs(lambda n, _: {papers(n) * FASTER[name](n): n}, most=most).judged()
    assert found == "binary" or (found is None and reason)


@pytest.mark.parametrize(("slower", "most"), [(1, 16), (1, 4096), (10, 4096), (50, 4096)])
def test_doubly_exponential_periods_are_exponential(slower, most):
    growth = of_runs(lambda n, _: {papers(n) << 2 ** (n // slower): n}, most=most)
    assert growth.judged()[0] == "exponential"
    assert "faster than polynomial" in str(growth_rows(growth))


def test_exponentially_many_distinct_periods_are_exponential():
    growth = of_runs(lambda n, _: dict.fromkeys(range(1, 2**n), 1), shapes="a", most=16)
    assert growth.judged()[0] == "exponential"


@pytest.mark.parametrize("most", [16, 4096])
@pytest.mark.parametrize("pick", [lambda n, shape: 9 * (shape == "no"), lambda n, _: n % 5])
def test_a_few_lists_are_bounded(pick, most):
    growth = of_runs(lambda *where: {2 + pick(*where): 2 + pick(*where)}, most=most)
    assert growth.judged()[0] == "bounded"


def test_growth_on_one_shape_is_not_bounded():
    assert of_runs(lambda n, shape: {n if shape == "no" else 2: 2}).judged()[0] == "unary"


@pytest.mark.parametrize("seconds", [lambda n: 100.0 * (n > 50), lambda n: (n / 60) ** 4])
def test_a_slow_map_ends_the_measuring_with_the_reason(seconds):
    found, reason = of_runs(lambda n, _: {n: n}, seconds=seconds).judged()
    assert found is None
    assert "it takes 256" in reason
    assert "the map" in reason


def test_a_clear_answer_ends_the_measuring_and_a_doubt_prolongs_it():
    def reach(factor):
        return of_runs(lambda n, _: {n * factor(n): n}, seconds=lambda n: 0.31 * (n > 200)).reach

    assert reach(POLYNOMIAL["n^30"]) == reach(FASTER["2^n"]) == 256
    assert reach(POLYNOMIAL["(n + 100)^30"]) == 4096


def test_the_figures_are_the_outputs_own():
    logs = point_of(1, Instance([(4, 2), (8, 1), (4, 1)])).logs
    figures = {name: round(2**log, 6) for name, log in logs.items()}
    assert list(figures.values()) == [4, 8, 3 * 5 + 9, 2, 4]
    document = growth_document(of_runs(lambda n, _: {n**3: n**2}))
    degrees = {name: figure["degree"] for name, figure in document["figures"].items()}
    assert degrees.items() >= {"tasks": 2, "largest_period": 3, "unary_length": 5}.items()
    assert document["shapes"][0]["log10"]["tasks"][0] == 0.954  # 9 tasks at n = 3


def test_only_an_np_hard_source_shows_np_hardness():
    def sentence(hard):
        return growth_rows(of_runs(lambda n, _: {n: n}, hard=hard))[0][1]

    assert "strong NP-hardness" in sentence(True)
    assert "NP" not in sentence(False)


@pytest.mark.parametrize(
    ("problem", "reduce", "expected"),
    [
        (GRAPHS, Construction().instance, "unary"),
        (THREE_DMS, Direct().instance, "unary"),
        (STOCK["partition"], lambda numbers: Instance.of(numbers), "binary"),
        (STOCK["partition"], lambda numbers: Instance({2: sum(numbers)}), "counts"),
        (STOCK["packing"], lambda instance: instance, "binary"),
        (STOCK["3-SAT"], lambda formula: formula, None),
    ],
)
def test_the_class_on_the_shapes_of_real_sources(problem, reduce, expected):
    def point_at(shape, size):
        source = problem.shapes()[shape](Random(0), size)
        return point_of(problem.size(source), reduce(source))

    found, reason = surveyed(point_at, problem.shapes(), most=256).judged()
    assert found == expected
    assert found or "no list of periods" in reason
