"""3-SAT, 3-coloring, vertex cover and partition: as sources, as targets, and in files."""

import json
import pickle
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

from pinwheel import Invalid, Reduction
from pinwheel.engine.sources import STOCK, Unusable, description_of
from pinwheel.formats.text import BadInput
from tests.engine.hunting import Hunt


def subsets(items):
    return (set(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def assignments(formula):
    variables = sorted({abs(x) for clause in formula for x in clause})
    for values in product((False, True), repeat=len(variables)):
        value = dict(zip(variables, values, strict=True))
        yield value, all(any(value[abs(x)] == (x > 0) for x in clause) for clause in formula)


def colorings(graph):
    for colors in product(range(3), repeat=len(graph)):
        yield dict(enumerate(colors)), all(colors[u] != colors[v] for u, v in graph.edges)


def covers(instance):
    graph, k = instance
    for chosen in subsets(graph):
        yield chosen, len(chosen) <= k and all(u in chosen or v in chosen for u, v in graph.edges)


def halves(numbers):
    for chosen in subsets(range(len(numbers))):
        yield chosen, 2 * sum(numbers[i] for i in chosen) == sum(numbers)


# Every candidate for a solution, and whether it is one by the definition.
CANDIDATES = {
    "3-SAT": assignments,
    "3-coloring": colorings,
    "vertex cover": covers,
    "partition": halves,
}
each_problem = pytest.mark.parametrize("problem", [*map(STOCK.get, CANDIDATES)], ids=CANDIDATES)


def hunted(problem, size, rounds):
    asked, random = {}, Random(size)
    for _ in range(rounds):
        problem.hunt(random, size, lambda v: asked.setdefault(v, problem.answer(v).is_yes))
    return asked


@each_problem
@pytest.mark.parametrize("rounds", [12, pytest.param(1000, marks=pytest.mark.slow)])
def test_the_decider_agrees_with_brute_force(problem, rounds):
    drawn = [value for size in (4, 5, 7) for value in hunted(problem, size, rounds)]
    for value in [*problem.small(), *drawn]:
        answer, candidates = (
            problem.answer(value),
            CANDIDATES[problem.name](problem.for_user(value)),
        )
        solutions = [candidate for candidate, is_solution in candidates if is_solution]
        assert answer.is_yes == bool(solutions)
        assert not solutions or problem.solution_for_map(value, answer) in solutions


@each_problem
def test_the_checker_accepts_exactly_the_solutions(problem):
    for value in hunted(problem, 4, 12):
        for candidate, is_solution in CANDIDATES[problem.name](problem.for_user(value)):
            try:
                problem.check(value, candidate)
                assert is_solution
            except Invalid:
                assert not is_solution


@pytest.mark.parametrize(
    ("name", "given", "false_solution"),
    [
        ("3-SAT", [[1], [-1]], [1, -1]),
        ("3-SAT", [[-1]], {}),
        ("3-coloring", nx.complete_graph(4), [0, 1, 2, 3]),
        ("3-coloring", nx.path_graph(2), {0: 1}),
        ("vertex cover", (nx.path_graph(2), 2), {0, 7}),
        ("partition", [1, 3], [0, 0]),
        ("partition", [1, 1], [-1]),
    ],
)
def test_the_checker_is_not_fooled_by_what_is_no_candidate(name, given, false_solution):
    with pytest.raises(Invalid):
        STOCK[name].check(STOCK[name].value_of(given), false_solution)


@each_problem
def test_both_answers_are_common_and_samples_lean(problem):
    for size in (problem.sizes[0], 9, 24):
        yeses = {}
        for likely_answer in (False, None, True):
            drawn = [problem.sample(Random(seed), size, likely_answer) for seed in range(30)]
            assert {problem.size(value) for value in drawn} == {size}
            yeses[likely_answer] = sum(problem.answer(value).is_yes for value in drawn)
        assert yeses[False] <= 10 and 6 <= yeses[None] <= 24 and yeses[True] == 30


@each_problem
def test_large_instances_need_no_decider(problem, monkeypatch):
    monkeypatch.setattr(problem, "answer", None)
    for draw in (problem.sample, *problem.shapes().values()):
        assert 590 <= problem.size(draw(Random(0), 600)) <= 600
        assert problem.size(draw(Random(0), 4)) in (3, 4)


def test_numbers_get_long_only_as_lists_do():
    def bits(size):
        drawn = (STOCK["partition"].sample(Random(seed), size) for seed in range(40))
        return sorted(max(numbers).bit_length() for numbers in drawn)

    assert bits(4)[20] <= 5 and bits(400)[10] <= 12 and bits(400)[-10] >= 200


@pytest.mark.parametrize("name", ["3-SAT", "3-coloring", "vertex cover"])
def test_the_hunt_meets_near_misses(name):
    asked = hunted(problem := STOCK[name], 9, 40)
    assert any(asked.get(problem.eased(value, 1)) for value in asked if not asked[value])


@pytest.mark.parametrize(
    ("given", "name"),
    [("3SAT", "3-SAT"), ("Vertex-Cover", "vertex cover"), ("three_colouring", "3-coloring")],
)
def test_a_name_may_be_spelled_freely(given, name):
    assert description_of(given) is STOCK[name] and description_of("4-SAT") is None


class SatToCover(Reduction):
    """An edge for each variable and a triangle for each clause, with vertices that are tuples."""

    source, target = "3-SAT", "vertex cover"

    def instance(self, clauses):
        n = max(abs(x) for clause in clauses for x in clause)
        graph = nx.Graph((v, -v) for v in range(1, n + 1))
        for j, clause in enumerate(clauses):
            nx.add_cycle(graph, [(j, i) for i in range(3)])
            graph.add_edges_from(((j, i), x) for i, x in enumerate(clause))
        return graph, n + 2 * len(clauses)

    def forward(self, clauses, value):
        true = {v if value[v] else -v for v in value}
        spared = [[x in true for x in clause].index(True) for clause in clauses]
        return true | {(j, i) for j in range(len(clauses)) for i in range(3) if i != spared[j]}

    def backward(self, clauses, cover):
        return {abs(x): abs(x) in cover for clause in clauses for x in clause}


class ColoringToSat(Reduction):
    source, target = "3-coloring", "3-SAT"

    def instance(self, graph):
        differ = [(-3 * u - c, -3 * v - c) for u, v in graph.edges for c in (1, 2, 3)]
        return [(3 * v + 1, 3 * v + 2, 3 * v + 3) for v in graph] + differ

    def backward(self, graph, value):
        return [[value[3 * v + c] for c in (1, 2, 3)].index(True) for v in graph]


class SatToPartition(Reduction):
    source, target = "3-SAT", "partition"

    def instance(self, clauses):
        n, m = max(abs(x) for clause in clauses for x in clause), len(clauses)
        numbers = [
            10 ** (m + abs(x) - 1) + sum(c.count(x) * 10**j for j, c in enumerate(clauses))
            for x in range(-n, n + 1)
            if x
        ] + [10**j for j in range(m)] * 2
        goal = int("1" * n + "3" * m)
        return [*numbers, 2 * sum(numbers) - goal, sum(numbers) + goal]


@pytest.mark.parametrize(
    ("reduction", "size"), [(SatToCover, 25), (ColoringToSat, 25), (SatToPartition, 3)]
)
def test_a_right_reduction_agrees_with_its_maps(reduction, size):
    hunt = Hunt(reduction())
    assert not hunt.counterexample(sizes=[size], rounds=8, small=30)
    assert len(hunt.answers) == len(hunt.trials) and set(hunt.answers) == {True, False}
    maps = {name for trial in hunt.trials.values() for name in trial.maps_checked}
    assert maps == {"forward", "backward"} & vars(reduction).keys()


@pytest.mark.parametrize(
    ("source", "guess", "smallest"),
    [
        ("3-SAT", lambda formula: True, (1, 2)),
        ("3-coloring", lambda g: max(map(len, nx.find_cliques(g))) < 4, (6, 10)),
        ("vertex cover", lambda i: i[1] > 0 or not i[0].edges, (3, 3, 1)),
        ("partition", lambda a: sum(a) % 2 == 0 and 2 * max(a) <= sum(a), (3, 6)),
    ],
)
def test_a_wrong_guess_shrinks_to_the_smallest_by_edits_alone(source, guess, smallest, monkeypatch):
    class Guessing(Reduction):
        def instance(self, given):
            return [1] if guess(given) else [1, 1]

    Guessing.source = source
    hunt = Hunt(Guessing())
    monkeypatch.setattr(hunt.problem, "small", list)
    found = hunt.counterexample(sizes=[10], rounds=200)
    monkeypatch.setattr(hunt.problem, "sizes", range(0))
    assert hunt.problem.rank(hunt.shrunk(found.case.source))[: len(smallest)] == smallest


@each_problem
def test_a_saved_instance_reads_back(problem):
    for value in hunted(problem, 6, 5):
        saved = json.loads(json.dumps(problem.saved_fields(value)))
        assert problem.read("", saved) == problem.read(json.dumps(saved["source"]), {}) == value


def test_a_users_vertices_are_printed_but_never_sent():
    class Corner:  # which cannot be pickled
        def __str__(self):
            return "corner"

    value = STOCK["3-coloring"].value_of([(Corner(), ("a", 1))])
    (row,) = STOCK["3-coloring"].rows(pickle.loads(pickle.dumps(value)))
    assert row == "vertices corner, ('a', 1); edges corner-('a', 1)"


FORMULA, PATH = ((1, -2, 3), (-1, 2, 2)), [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("3-SAT", "c made (by hand)\np cnf 3 2\n1 -2\n3 0 -1 2 0\n%\n0\n", FORMULA),
        ("3-SAT", "# a formula\n1, \u22122, 3\n\n-1 2 0\n", FORMULA),
        ("3-SAT", "[(1, -2, 3), (-1, 2, 2)]", FORMULA),
        ("3-coloring", "c a path\np edge 3 2\ne 1 2\ne 2 3\n", PATH),
        ("3-coloring", "My graph\nSource,Target\nc,p\np,k\n", PATH),
        ("3-coloring", "0 1 {}\n1 2 {}\n", PATH),
        ("3-coloring", json.dumps(nx.node_link_data(nx.path_graph(3), edges="links")), PATH),
        ("vertex cover", "k = 1\n0 1\n1 2\n", (PATH, 1)),
        ("vertex cover", "p edge 3 2\ne 1 2\ne 2 3\nk: 1", (PATH, 1)),
        ("vertex cover", "([(0, 1), (1, 2)], 1)", (PATH, 1)),
        ("vertex cover", "edges = [(0, 1), (1, 2)]\nk = 1", (PATH, 1)),
        ("partition", "3, 1\n2", (3, 1, 2)),
        ("partition", "(3, 1, 2)", (3, 1, 2)),
    ],
)
def test_a_plain_file(name, text, wanted):
    given = STOCK[name].for_user(STOCK[name].read(text, {}))
    if name == "vertex cover":
        given = list(given[0].edges), given[1]
    assert (list(given.edges) if name == "3-coloring" else given) == wanted


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("3-SAT", "1 2 3 4", "a clause of 4 literals"),
        ("3-SAT", "1 0 3", "0 in place of a literal"),
        ("3-SAT", "p cnf 3 2\n1 2 3 0", "declares 2 clauses, but has 1"),
        ("3-coloring", "a b c", "an edge needs two names"),
        ("3-coloring", "[[null, 2]]", "null is no name"),
        ("3-coloring", "p edge 999999999 0", "limit"),
        ("3-coloring", "\n", "empty"),
        ("vertex cover", "0 1\n1 2", "gives no k"),
        ("partition", "[3, 2.5]", "2.5 in place of a positive integer"),
        ("partition", "1,200\n300", "thousands"),
        ("partition", "3 0", "positive whole number, not 0"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(name, text, cause):
    with pytest.raises(BadInput, match=cause):
        STOCK[name].read(text, {})


@each_problem
@pytest.mark.parametrize("output", [None, "ab", 3, [[[1.5]]], {1: 2}])
def test_an_output_of_the_wrong_kind_is_refused(problem, output):
    with pytest.raises(Unusable):
        problem.value_of(output)


def test_a_counterexample_from_a_plain_file_is_shrunk_saved_and_replayed(pinwheel, tmp_path):
    (tmp_path / "first.txt").write_text("k = 3\na b\nb c\nc a\nc d\nd e\ne f\nf d\nf g\n")
    (tmp_path / "mine.py").write_text(
        "import networkx as nx\nfrom pinwheel import Reduction\n"
        "class Matching(Reduction):\n    source = 'vertex-cover'\n"
        "    def instance(self, given):\n"
        "        return [1] if len(nx.max_weight_matching(given[0])) <= given[1] else [1, 1]\n"
    )
    said = pinwheel("challenge", "mine.py", "--first", "first.txt", "--workers", 1, status=1).stdout
    assert "k = 1; vertices 0, 1, 2; edges 0-1, 0-2, 1-2" in said
    (saved,) = tmp_path.glob("counterexamples/unsound-??????.json")
    again = pinwheel("challenge", "mine.py", "--replay", saved, status=1).stdout
    assert again.splitlines()[:2] == said.splitlines()[:2]
