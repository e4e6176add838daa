"""Placing the boxes and arrows of a graph in layers. Graphviz's `dot` does the work.

It is given only numbers, so no text of a user's reaches it and it needs no fonts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

import networkx as nx
import pygraphviz

_POINTS_PER_INCH = 72  # Graphviz takes sizes in inches, and gives places in points
_MARGIN = 8


@dataclass(frozen=True)
class Layout:
    width: int
    height: int
    centers: dict[str, tuple[float, float]]
    arrows: dict[tuple[str, str], str]  # an SVG path for each


def layered(
    names: Sequence[str], arrows: Iterable[tuple[str, str]], box: tuple[int, int]
) -> Layout:
    """Lay out boxes of this width and height, so that every arrow points down.

    An arrow is left out if a path of other arrows leads the same way.
    """
    number = {name: i for i, name in enumerate(names)}
    graph = nx.empty_graph(len(names), nx.DiGraph)
    graph.add_edges_from((number[tail], number[head]) for tail, head in arrows)
    if nx.is_directed_acyclic_graph(graph):
        graph = nx.transitive_reduction(graph)

    dot = pygraphviz.AGraph(directed=True, nodesep=0.16, ranksep=0.36)
    wide, high = (side / _POINTS_PER_INCH for side in box)
    dot.add_nodes_from(
        range(len(names)), shape="box", label="", fixedsize=True, width=wide, height=high
    )
    dot.add_edges_from(sorted(graph.edges), arrowhead="none")
    dot.layout(prog="dot")
    _, _, width, height = map(float, dot.graph_attr["bb"].split(","))

    def point(text: str) -> tuple[float, float]:
        """Graphviz counts upward from the bottom, and SVG downward from the top."""
        x, y = map(float, text.split(","))
        return round(x + _MARGIN, 1), round(height - y + _MARGIN, 1)

    paths = {}
    for edge in dot.edges():
        start, *curve = ("{},{}".format(*point(text)) for text in edge.attr["pos"].split())
        paths[names[int(edge[0])], names[int(edge[1])]] = f"M{start} C{' '.join(curve)}"
    centers = {names[int(node)]: point(node.attr["pos"]) for node in dot.nodes()}
    return Layout(ceil(width) + 2 * _MARGIN, ceil(height) + 2 * _MARGIN, centers, paths)
