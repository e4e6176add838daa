"""Where the vertices of a source graph go on the page."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, sqrt

import networkx as nx
import numpy as np

from pinwheel.formats.networks import to_networkx
from pinwheel.problems import Graph, Triangle, Vertex

MOST_VERTICES = 130
_ROOM = 105  # side of the square that each vertex has to itself, roughly
_MARGIN = 34
_LEAST_GAP = 58
_LAYOUTS_TRIED = 6

Point = tuple[float, float]


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    places: Mapping[Vertex, Point]
    edges: Sequence[tuple[Point, Point]]
    triangles: Sequence[Triangle]

    def center(self, vertices: Collection[Vertex]) -> Point:
        x, y = np.mean([self.places[v] for v in vertices], axis=0).round(1).tolist()
        return x, y

    def arcs(self, vertices: Collection[Vertex]) -> str:
        """An SVG path around these vertices. It bulges, so that it hides no edge."""
        points = [np.array(self.places[v]) for v in vertices if v in self.places]
        middle, path = np.sum(points, axis=0) / max(1, len(points)), []
        for a, b in list(pairwise(points + points[:1]))[: 1 if len(points) == 2 else None]:
            across = (b - a)[::-1] * [1, -1] / (np.linalg.norm(b - a) + 1e-9)
            outward = across if across @ ((a + b) / 2 - middle) >= 0 else -across
            bend = (a + b) / 2 + outward * min(2 * _MARGIN - 8, np.linalg.norm(b - a) / 4)
            path.append("M{:.0f},{:.0f} Q{:.0f},{:.0f} {:.0f},{:.0f}".format(*a, *bend, *b))
        return " ".join(path)


def draw(graph: Graph, focus: Collection[Vertex]) -> Drawing:
    """The whole graph, or if it is large, the surroundings of `focus`."""
    network = to_networkx(graph)
    near: dict[Vertex, None] = {}
    for start in [v for v in graph.vertices if v in focus] + list(graph.vertices):
        if start not in near and len(near) < MOST_VERTICES:
            near |= dict.fromkeys(nx.single_source_shortest_path_length(network, start))
    shown = nx.empty_graph(list(near)[:MOST_VERTICES])
    shown.add_edges_from((u, v) for u, v in graph.edges if u in shown and v in shown)

    # Components stand side by side on shelves; a force layout would fling them apart.
    components = [[v for v in shown if v in found] for found in nx.connected_components(shown)]
    shelf = 1.5 * _ROOM * sqrt(len(shown)) + 2 * _MARGIN
    places: dict[Vertex, Point] = {}
    left = top = width = height = 0.0
    for component in sorted(components, key=len, reverse=True):
        points = _layout(shown, component)
        wide, tall = points.max(axis=0) + 2 * _MARGIN
        if left and left + wide > shelf:
            left, top = 0.0, height
        moved = (points + np.array([left, top]) + _MARGIN).round(1).tolist()
        places |= {v: (x, y) for v, (x, y) in zip(component, moved, strict=True)}
        left, width, height = left + wide, max(width, left + wide), max(height, top + tall)
    return Drawing(
        ceil(width),
        ceil(height),
        places,
        [(places[u], places[v]) for u, v in shown.edges],
        [triangle for triangle in graph.triangles if all(v in places for v in triangle)],
    )


def _layout(network: "nx.Graph[Vertex]", component: list[Vertex]) -> np.ndarray:
    """Of a few spring layouts, the one that crowds vertices and markers least."""
    part = nx.empty_graph(component)
    part.add_edges_from(network.edges(component))
    corners = [[*map(component.index, c)] for c in nx.enumerate_all_cliques(part) if len(c) == 3]

    def attempt(seed: int) -> np.ndarray:
        spring = nx.spring_layout(part, seed=seed, iterations=250)
        points = np.array([spring[v] for v in component])
        points = points @ np.linalg.svd(points - points.mean(axis=0))[2].T  # long side across
        points -= points.min(axis=0)
        side = _ROOM * sqrt(len(component)) * (0.6 if len(component) <= 3 else 1.15)
        return _spread(points * side / max(points.max(), 1e-9))

    def room(points: np.ndarray) -> float:
        labels = np.array([*points, *(points[triangle].mean(axis=0) for triangle in corners)])
        gaps = np.linalg.norm(labels[:, None] - labels, axis=2)[np.triu_indices(len(labels), 1)]
        return -float(np.maximum(0, 40 - gaps).sum())

    return max(map(attempt, range(_LAYOUTS_TRIED)), key=room)


def _spread(points: np.ndarray) -> np.ndarray:
    """Push apart vertices that would overlap, as the two middle vertices of a diamond tend to."""
    for _ in range(20):
        offsets = points[:, None] - points
        gaps = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        points = points + (offsets / gaps * np.maximum(0, _LEAST_GAP - gaps)).sum(axis=1) / 3
    return np.asarray(points - points.min(axis=0))
