"""Source graphs to and from networkx, where each node has a `part` attribute."""

from typing import Any

import networkx as nx

from pinwheel.formats.documents import from_document, name
from pinwheel.formats.text import BadInput, located, shown
from pinwheel.problems import Graph


def to_networkx(graph: Graph) -> "nx.Graph[str]":
    """With the parts called x, y and z."""
    network: nx.Graph[str] = nx.Graph()
    for part, vertices in zip("xyz", graph.parts, strict=True):
        network.add_nodes_from(vertices, part=part)
    network.add_edges_from(graph.edges)
    return network


def from_networkx(network: "nx.Graph[Any]", attribute: str = "part") -> Graph:
    """The attribute takes three values, which in sorted order stand for X, Y and Z."""
    default = network.graph.get("node_default", {})
    default = default if isinstance(default, dict) else {}
    parts: dict[str, list[object]] = {}
    for node, data in network.nodes(data=True):
        values = {str(key).strip().lower(): value for key, value in {**default, **data}.items()}
        if attribute.lower() not in values:
            raise BadInput(f'the node {shown(node)} has no "{attribute}" attribute')
        with located(f"the {attribute} of node {shown(node)}"):
            parts.setdefault(name(values[attribute.lower()]).lower(), []).append(_text(node))
    if len(parts) != 3:
        raise BadInput(f'"{attribute}" must take three values, but takes {shown(sorted(parts))}')
    document = {key: parts[value] for key, value in zip("xyz", sorted(parts), strict=True)}
    edges = [[_text(u), _text(v)] for u, v in network.edges()]
    return from_document({**document, "edges": edges}, Graph)


def _text(node: object) -> object:
    return node if isinstance(node, str | int | float) else str(node)
