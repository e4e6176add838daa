"""A networkx graph as an instance of a user's `Problem`."""

import networkx as nx
import pytest
from hypothesis import strategies as st

from pinwheel import Problem, Reduction
from tests.engine.hunting import Hunt

FILE = """
import networkx as nx
from hypothesis import strategies as st
from pinwheel import Problem, Reduction

graphs = st.builds(nx.gnp_random_graph, st.integers(1, 9), st.just(0.3), st.integers(0, 999))


class NoTriangle(Reduction):
    source = Problem("bipartite", decide=nx.is_bipartite, instances=graphs)

    def instance(self, graph):
        return [1, 1] if any(nx.triangles(graph).values()) else [1]
"""


def pentagon_and(*edges):
    return nx.compose(nx.cycle_graph(5), nx.Graph(edges))


def shrunk(graph, drawn):
    class NoTriangle(Reduction):
        source = Problem("bipartite", decide=nx.is_bipartite, instances=st.sampled_from(drawn))

        def instance(self, graph):
            return [1, 1] if any(nx.triangles(graph).values()) else [1]

    hunt = Hunt(NoTriangle())
    return hunt.problem.rows(hunt.shrunk(hunt.problem.value_of(graph)))


def test_it_shrinks_to_the_fewest_vertices_and_keeps_names_and_weights():
    graph = nx.relabel_nodes(pentagon_and((4, 5), (6, 7)), dict(enumerate("abcdefgh")))
    graph["a"]["b"]["weight"] = 3
    assert shrunk(graph, drawn=[nx.empty_graph(3), nx.path_graph(3)]) == [
        "vertices a, b, c, d, e; edges a-b {'weight': 3}, a-e, b-c, c-d, d-e"
    ]


def test_it_keeps_what_every_drawn_graph_has():
    """All are connected, and the smallest has six vertices."""
    graph = pentagon_and((4, 5), (5, 6))
    (row,) = shrunk(graph, drawn=[nx.path_graph(6), nx.path_graph(7)])
    assert row == "vertices 0, 1, 2, 3, 4, 5; edges 0-1, 0-4, 1-2, 2-3, 3-4, 4-5"


@pytest.mark.slow
def test_from_a_file_it_is_shrunk_printed_and_replayed(pinwheel, tmp_path):
    (tmp_path / "mine.py").write_text(FILE)
    said = pinwheel("challenge", "mine.py", "--seed", 0, "--budget", 300, status=1).stdout
    assert "  source      vertices 0, 1, 2, 3, 4; edges 0-" in said
    (saved,) = tmp_path.glob("counterexamples/unsound-??????.json")
    again = pinwheel("challenge", "mine.py", "--replay", saved, status=1).stdout
    assert again.splitlines()[:2] == said.splitlines()[:2]
