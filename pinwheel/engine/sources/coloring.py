"""3-coloring. An instance is a networkx graph, and a solution maps its vertices to 0, 1 and 2.

Within the engine an instance is held as a `Network`. `Description` says what each method is for.
"""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import Any

from pinwheel.engine.sat_solver import true_variables
from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, listed
from pinwheel.engine.sources.plain_graphs import GraphProblem, Network, every_graph, random_edges
from pinwheel.engine.sources.textbook import SHARE_OF_YES, members
from pinwheel.formats.any_graphs import parse_graph_to_color
from pinwheel.formats.reporting import Note
from pinwheel.problems import Invalid


class Coloring(GraphProblem):
    solution_noun = "a 3-coloring"
    sizes = range(4, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Network:
        if isinstance(given, Network):
            return replace(given, kept=())
        return Network.given(given)

    def for_user(self, network: Network) -> Any:
        return network.graph()

    def answer(self, network: Network) -> Answer:
        """Ask the SAT solver. The variable `has_color[v][c]` says that v may take the color c."""
        has_color = [range(3 * v + 1, 3 * v + 4) for v in range(network.n)]
        clauses = [list(variables) for variables in has_color]  # each vertex has some color
        for u, v in network.edges:
            clauses += [[-has_color[u][c], -has_color[v][c]] for c in range(3)]
        true = true_variables(clauses)
        if true is None:
            return Answer(False)
        colors = [next(c for c in range(3) if variables[c] in true) for variables in has_color]
        return Answer(True, colors)

    def solution_for_map(self, network: Network, answer: Answer) -> dict[Hashable, int]:
        return dict(zip(network.vertices, answer.solution, strict=True))

    def check(self, network: Network, solution: Any) -> None:
        """Check a coloring, given as a dict or as a list. Its three colors may be any values."""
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
        """List every graph with up to five vertices."""
        return self.in_turns(every_graph(5))

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Network:
        """Draw a graph on `size` vertices. With `likely_answer`, that answer is likelier.

        A coloring is *planted*: the edges are chosen so that each vertex v can take the color v mod
        3. For a no, a few more edges, the *obstacle*, then rule out every coloring.
        """
        drawn = random_edges(random, size)
        edges = [(u, v) for u, v in drawn if u % 3 != v % 3]
        length = random.randint(4, size)  # the obstacle is built on this many vertices
        if random.random() < 0.5:
            # A strip of triangles has only the coloring v mod 3. The obstacle joins two far
            # vertices of equal color.
            edges += [(u, v) for v in range(length) for u in range(max(0, v - 2), v)]
            obstacle = [(0, (length - 1) // 3 * 3)]
        else:
            # A path of an odd number of vertices. The obstacle closes it to a cycle, which needs
            # three colors, and joins vertex 0 to all of it.
            rim = range(1, length // 2 * 2)
            edges += pairwise(rim)
            obstacle = [(rim[0], rim[-1]), *((0, v) for v in rim)]
        is_yes = random.random() < SHARE_OF_YES if likely_answer is None else likely_answer
        if not is_yes:
            edges += obstacle
        elif likely_answer is None and random.random() < 0.3:
            # Some graphs have nothing planted, in case planting hides a fault.
            return Network.shuffled(random, size, drawn)
        return Network.shuffled(random, size, edges)

    def eased(self, network: Network, steps: int) -> Network:
        """Drop the first `steps` edges."""
        return replace(network, edges=network.edges[steps:])

    def solution_text(self, network: Network, colors: list[int]) -> str:
        return listed((f"{v}: {c}" for v, c in zip(network.names, colors, strict=True)), network.n)

    def parse(self, text: str, note: Note) -> Network:
        return Network.from_file(parse_graph_to_color(text, note), note)
