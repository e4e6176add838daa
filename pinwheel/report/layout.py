"""Placing the boxes and arrows of a graph in layers. Graphviz's `dot` does the work.

It is given only numbers, so no text of a user's reaches it and it needs no fonts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import networkx as nx
import pygraphviz

_POINTS_PER_INCH = 72  # Graphviz takes sizes in inches, and gives places in points
_MARGIN = 8
_WIDEST = 4  # boxes in one layer. More would have to be drawn too small to read on a laptop.


@dataclass(frozen=True)
class Layout:
    width: int
    height: int
    centers: dict[str, tuple[float, float]]
    arrows: dict[tuple[str, str], str]  # an SVG path for each


def layered(
    names: Sequence[str], arrows: Iterable[tuple[str, str]], box: tuple[int, int], gap: int
) -> Layout:
    """Lay out boxes of this width and height in layers `gap` apart, with all arrows downward.

    An arrow is left out if a path of other arrows leads the same way.
    """
    number = {name: i for i, name in enumerate(names)}
    graph = nx.empty_graph(len(names), nx.DiGraph)
    graph.add_edges_from((number[tail], number[head]) for tail, head in arrows)
    graph = nx.transitive_reduction(graph)

    dot = pygraphviz.AGraph(directed=True, nodesep=0.16, ranksep=gap / _POINTS_PER_INCH)
    wide, high = (side / _POINTS_PER_INCH for side in box)
    dot.add_nodes_from(
        range(len(names)), shape="box", label="", fixedsize=True, width=wide, height=high
    )
    dot.add_edges_from(sorted(graph.edges), arrowhead="none")
    layers = _layers(graph)
    for layer in layers:
        dot.add_subgraph(layer, rank="same")
    for upper, lower in pairwise(layers):
        if not any(graph.has_edge(tail, head) for tail in upper for head in lower):
            dot.add_edge(upper[0], lower[0], style="invis", weight=0)  # keeps the layers in order
    dot.layout(prog="dot")
    _, _, width, height = map(float, dot.graph_attr["bb"].split(","))

    def point(text: str) -> tuple[float, float]:
        """Graphviz counts upward from the bottom, and SVG downward from the top."""
        x, y = map(float, text.split(","))
        return round(x + _MARGIN, 1), round(height - y + _MARGIN, 1)

    paths = {}
    for tail, head in graph.edges:
        spline = dot.get_edge(tail, head).attr["pos"]
        start, *curve = ("{},{}".format(*point(text)) for text in spline.split())
        paths[names[tail], names[head]] = f"M{start} C{' '.join(curve)}"
    centers = {names[int(node)]: point(node.attr["pos"]) for node in dot.nodes()}
    return Layout(ceil(width) + 2 * _MARGIN, ceil(height) + 2 * _MARGIN, centers, paths)


def _layers(graph: "nx.DiGraph[int]") -> list[list[int]]:
    """Put each box in the highest layer that is below those it follows, and that still has room."""
    layers: list[list[int]] = []
    depth: dict[int, int] = {}
    for node in nx.lexicographical_topological_sort(graph):
        level = max((depth[tail] + 1 for tail in graph.predecessors(node)), default=0)
        while level < len(layers) and len(layers[level]) >= _WIDEST:
            level += 1
        if level == len(layers):
            layers.append([])
        layers[level].append(node)
        depth[node] = level
    return layers
