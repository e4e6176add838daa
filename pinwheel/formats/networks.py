"""Source graphs to and from networkx, where each node has a `part` attribute.

A source graph is what the paper's reduction starts from. Its vertices lie in three equal parts.
"""

from typing import Any

import networkx as nx

from pinwheel.formats.documents import from_document
from pinwheel.formats.graphs import node, parts_by
from pinwheel.problems import Graph


def to_networkx(graph: Graph) -> "nx.Graph[str]":
    """Return the graph for networkx, where the `part` of each node is "x", "y" or "z"."""
    network: nx.Graph[str] = nx.Graph()
    for part, vertices in zip("xyz", graph.parts, strict=True):
        network.add_nodes_from(vertices, part=part)
    network.add_edges_from(graph.edges)
    return network


def from_networkx(network: "nx.Graph[Any]", attribute: str = "part") -> Graph:
    """Make a source graph from a networkx graph in which an attribute gives each node's part.

    The attribute must take three values, which in sorted order stand for X, Y and Z.
    """
    default = network.graph.get("node_default")  # where networkx keeps the defaults of GraphML
    default = default if isinstance(default, dict) else {}
    # networkx allows any hashable value as a node. One such as a tuple is named by its text.
    names = {v: v if isinstance(v, str | int | float) else str(v) for v in network}
    nodes = [node(names[v], default | data) for v, data in network.nodes(data=True)]
    x, y, z = parts_by(attribute, nodes)
    edges = [[names[u], names[v]] for u, v in network.edges()]
    return from_document({"x": x, "y": y, "z": z, "edges": edges}, Graph)
