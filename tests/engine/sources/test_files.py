"""Files of the stock problems: each gets its right reading, or a refusal with the true cause."""

import json
import lzma
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from pinwheel import Reduction
from pinwheel.engine.challenge.jobs import opening
from pinwheel.engine.sources import STOCK
from pinwheel.formats.text import BadInput
from tests.engine.hunting import Hunt


def read(name, text):
    """The instance as it is printed, and the notes."""
    notes = []
    (row,) = STOCK[name].rows(STOCK[name].read(text, {}, notes.append))
    return row, "\n".join(notes)


PATH = "vertices 1, 2, 3; edges 1-2, 2-3"


@pytest.mark.parametrize(
    ("name", "text", "instance", "said"),
    [
        ("3-SAT", "p cnf 9 2\n2 -7 0\n9 0", "clauses (1, -2, -2) (3, 3, 3)", "numbered 1 to 3"),
        ("3-SAT", "p cnf 9 1\n1 0", "clauses (1, 1, 1)", ""),
        ("3-SAT", "p cnf 1 2\n0\n-1 0", "clauses (-1, -1, -1) (1, 1, 1) (-1, -1, -1)", "empty"),
        ("3-SAT", "p cnf 0 0", "clauses (1, -1, 1)", "no clause"),
        ("3-SAT", "1 2 3\n-1 0", "clauses (1, 2, 3) (-1, -1, -1)", "taken as a whole clause"),
        ("3-coloring", "3 3\n1 2\n2 3\n3 1", "vertices 1, 2, 3; edges 1-2, 1-3, 2-3", "numbers of"),
        ("3-coloring", "3 2\n1 2\n2 3", PATH, "numbers of vertices and of edges"),
        ("3-coloring", "n = 4\n1 2\n2 3", "vertices 1, 2, 3, 4; edges 1-2, 2-3", "sizes"),
        ("3-coloring", "3\n2\n1 2\n2 3", PATH, "sizes"),
        ("3-coloring", "My graph\n1 2\n2 3", PATH, "title"),
        ("3-coloring", "Node 1,Node 2\n1,2\n2,3", PATH, "header"),
        ("3-coloring", "weight,to,from\n7,2,1\n7,3,2", PATH, "'weight' of the table"),
        ("3-coloring", "cby hand\np edge 3 2\ne 1 2\ne 2 3", PATH, ""),
        ("3-coloring", "p,edge,3,2\ne,1,2\ne,2,3", PATH, ""),
        ("3-coloring", "p graph 3 2\n1 2\n2 3\n", PATH, ""),
        ("3-coloring", "01 2.0;\n2E+00, 3;", PATH, ""),
        ("3-coloring", '{"edges": [[1, 2], [2, 3]], "colors": 3}', PATH, ""),
        ("3-coloring", "a b\nc d", "vertices a, b, c, d; edges a-b, c-d", ""),
        ("3-coloring", "1 1\n1 2", "vertices 1, 2; edges 1-1, 1-2", "to itself"),
        ("3-coloring", "$\\alpha$,b", "vertices $\\alpha$, b; edges $\\alpha$-b", ""),
        ("vertex cover", "c mine\nk 1\np edge 3 2\ne 1 2\ne 2 3", f"k = 1; {PATH}", ""),
        ("vertex cover", "3 2\n1 2\n2 3\nk = 7", f"k = 3; {PATH}", "k = 7 is tried as k = 3"),
        ("vertex cover", '{\n"k": 1,\n"edges": [[1, 2], [2, 3]]\n}', f"k = 1; {PATH}", ""),
        ("vertex cover", "a k\nk 1\n1 a\nk: 2", "k = 2; vertices a, k, 1; edges a-k, a-1, k-1", ""),
        ("partition", "weights\n2\n1\n1", "numbers 2 1 1", "title"),
        ("partition", "S = {3, 1, 1}  # mine", "numbers 3 1 1", ""),
        ("packing", "4 2 4", "2 4x2 (density 1)", "increasing order"),
    ],
)
def test_a_file_is_read_and_what_was_assumed_is_told(name, text, instance, said):
    row, notes = read(name, text)
    assert (row, said in notes if said else not notes) == (instance, True), notes


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("3-SAT", "3 2\n1 -3\n-1 2", "a clause .*, or the numbers of variables and clauses"),
        ("3-SAT", "p wcnf 1 1 4\n4 1 0", "MaxSAT"),
        ("3-coloring", "4 3\n0 1\n1 2\n2 3", "an edge .*, or the numbers of vertices"),
        ("3-coloring", "5 5\n1 2\n2 3\n3 4", "an edge .*, or the numbers of vertices"),
        ("3-coloring", "n = 2\n1 2\n2 3", "declares 2 vertices"),
        ("3-coloring", "4 9\na b\nb c", "declares 9 edges"),
        ("3-coloring", "1: 2 3\n2: 1\n3: 1", "adjacency list"),
        ("3-coloring", '{"edges": [[0, 1]], "colors": 4}', "has 3 colors"),
        ("3-coloring", '{"edges": [[0, 1]], "precolored": {"0": 1}}', "another problem"),
        ("3-coloring", "p cnf 2 1\n1 2 0", "a formula"),
        ("vertex cover", "k = 1\nperson,friend\nann,bob\nbob,cy", "line 2 could be an edge"),
        ("vertex cover", "p edge 2 1\nn 1 5\ne 1 2\nk = 1", "weights"),
        ("vertex cover", "p edge 3 2\nn 1 5\ne 0 1\ne 1 2\nk = 1", "weights"),
        ("vertex cover", '{"edges": [[0, 1]], "k": 1, "weights": [1, 5]}', "weights"),
        ("vertex cover", "k = 1.5\n0 1", "whole number"),
        ("vertex cover", "k = 1\n0 1\nk = 2", "twice"),
        ("3-coloring", "1,2\nNaN,3", "line 2: 'NaN' stands for a missing vertex"),
        ("partition", "size\n#REF!\n3", "not '#REF!'"),
        ("partition", "3\n1 2 3", "how many there are"),
        ("partition", "4\n1\n2\n3\n6", "how many there are"),
        ("partition", "1 5\n2 7\n3 9", "a row's number"),
        ("partition", '{"numbers": [1, 2], "target": 2}', "another problem"),
    ],
)
def test_a_refusal_names_the_cause(name, text, cause):
    with pytest.raises(BadInput, match=cause):
        read(name, text)


@pytest.mark.parametrize(
    "write",
    [
        nx.generate_graphml,
        nx.generate_gml,
        lambda graph: [json.dumps(nx.node_link_data(graph, edges="edges"))],
        lambda graph: [
            f"p edge 6 {len(graph.edges)}",
            *(f"e {u + 1} {v + 1}" for u, v in graph.edges),
        ],
    ],
)
def test_what_networkx_writes_keeps_its_isolated_vertices(write):
    graph = nx.wheel_graph(5)
    graph.add_node(5)
    problem = STOCK["3-coloring"]
    assert nx.utils.edges_equal(
        (found := problem.for_user(problem.read("\n".join(write(graph)), {}))).edges, graph.edges
    )
    assert len(found) == 6


def test_sizes_above_the_edges_are_never_read_as_an_edge():
    random, problem, read_rightly = Random(0), STOCK["3-coloring"], 0
    for _ in range(200):
        n, start = random.randint(3, 6), random.randint(0, 1)
        pairs = list(combinations(range(start, start + n), 2))
        edges = random.sample(pairs, random.randint(2, len(pairs)))
        try:
            found = problem.read("".join(f"{u} {v}\n" for u, v in [(n, len(edges)), *edges]), {})
        except BadInput as error:
            assert "numbers of vertices and of edges" in str(error)
        else:
            assert (found.n, len(found.edges)) == (n, len(edges))
            read_rightly += 1
    assert read_rightly > 20


def test_an_example_keeps_the_promise_that_each_variable_occurs():
    class Examples(Reduction):
        source, examples = "3-SAT", ([(4, 4, -9)],)

        def instance(self, clauses):
            return [1]

    _, (case,) = opening([], [], Hunt(Examples()).loaded)
    assert case.source == ((1, 1, -2),)


def test_a_replay_says_what_it_read(pinwheel, tmp_path):
    (tmp_path / "f.xz").write_bytes(lzma.compress(b"p cnf 7 1\n3 -7 0\n"))
    (tmp_path / "mine.py").write_text(
        "from pinwheel import Reduction\n"
        "class Counting(Reduction):\n    source = '3-SAT'\n"
        "    def instance(self, clauses):\n"
        "        variables = {abs(x) for clause in clauses for x in clause}\n"
        "        assert variables == {1, 2}\n        return [1]\n"
    )
    said = pinwheel("challenge", "mine.py", "--replay", "f.xz").stderr
    assert "f.xz: some variables occur in no clause" in said
    assert "f.xz is read as a formula with n = 2: clauses (1, -2, -2)" in said
