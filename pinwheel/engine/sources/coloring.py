"""3-coloring. An instance is a networkx graph, and a solution maps its vertices to 0, 1 and 2."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import Any

from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, listed
from pinwheel.engine.sources.plain_graphs import GraphProblem, Network, every_graph, random_edges
from pinwheel.engine.sources.textbook import members, true_variables
from pinwheel.problems import Invalid


class Coloring(GraphProblem):
    solution_noun = "a 3-coloring"
    sizes = range(4, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Network:
        return replace(given, kept=()) if isinstance(given, Network) else Network.given(given)

    def for_user(self, network: Network) -> Any:
        return network.graph()

    def answer(self, network: Network) -> Answer:
        has = [range(3 * v + 1, 3 * v + 4) for v in range(network.n)]
        differ = [(-has[u][c], -has[v][c]) for u, v in network.edges for c in range(3)]
        if (true := true_variables([*has, *differ])) is None:
            return Answer(False)
        return Answer(True, [next(c for c in range(3) if own[c] in true) for own in has])

    def solution_for_map(self, network: Network, answer: Answer) -> dict[Hashable, int]:
        return dict(zip(network.vertices, answer.solution, strict=True))

    def check(self, network: Network, solution: Any) -> None:
        if not isinstance(solution, Mapping):
            solution = dict(enumerate(members(solution, "a dict of colors")))
        for v in network.vertices:
            if v not in solution:
                raise Invalid("color", f"the vertex {v} has no color")
        colors = [solution[v] for v in network.vertices]
        if len(set(colors)) > 3:
            raise Invalid("color", f"it takes {len(set(colors))} colors")
        for u, v in network.edges:
            if colors[u] == colors[v]:
                edge = f"{network.names[u]}-{network.names[v]}"
                raise Invalid("edge", f"both ends of the edge {edge} have the color {colors[u]}")

    def small(self) -> list[Network]:
        return self.in_turns(every_graph(5))

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Network:
        """Edges that let v have the color v mod 3, and for a no an obstacle."""
        drawn = random_edges(random, size)
        edges = [edge for edge in drawn if (edge[0] - edge[1]) % 3]
        # A strip of triangles has one coloring, so that two far vertices can be made to clash.
        strip = range(random.randint(4, size))
        if random.random() < 0.5:
            edges += [(u, v) for v in strip for u in strip[max(0, v - 2) : v]]
            obstacle = [(0, strip[-1] // 3 * 3)]
        else:
            rim = strip[1 : len(strip) // 2 * 2]  # of a wheel, and odd
            edges += pairwise(rim)
            obstacle = [(rim[0], rim[-1]), *((0, v) for v in rim)]
        if not (random.random() < 0.45 if leaning is None else leaning):
            edges += obstacle
        elif leaning is None and random.random() < 0.3:
            edges = drawn  # of either answer, with nothing planted
        return Network.shuffled(random, size, edges)

    def eased(self, network: Network, steps: int) -> Network:
        return replace(network, edges=network.edges[steps:])

    def solution_text(self, network: Network, colors: list[int]) -> str:
        return listed((f"{v}: {c}" for v, c in zip(network.names, colors, strict=True)), network.n)
