"""Vertex cover. An instance is a networkx graph and k, and a solution a set of vertices."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random
from typing import Any

from pysat.card import CardEnc, EncType

from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, Unusable, listed, one_line
from pinwheel.engine.sources.plain_graphs import GraphProblem, Network, every_graph, random_edges
from pinwheel.engine.sources.textbook import integer, members, true_variables
from pinwheel.formats.text import BadInput
from pinwheel.problems import Invalid


class VertexCover(GraphProblem):
    solution_noun = "a cover of k vertices"
    has_k = True
    sizes = range(3, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Network:
        if isinstance(given, Network):
            return replace(given, kept=())
        if not (isinstance(given, tuple | list) and len(given) == 2):
            raise Unusable(f"returned {one_line(given, 40)}, not a pair of a graph and k")
        return replace(Network.given(given[0]), k=integer(given[1], "the integer k"))

    def for_user(self, network: Network) -> Any:
        return network.graph(), network.k

    def answer(self, network: Network) -> Answer:
        """A cover leaves out at most one vertex of a clique, so it may fill only a few cliques."""
        n, cliques = network.n, list(_cliques(network))
        if (spare := network.k - n + len(cliques)) < 0:
            return Answer(False)
        is_full = range(n + 1, n + 1 + len(cliques))
        clauses = [[u + 1, v + 1] for u, v in network.edges]
        clauses += ([x, *(-v - 1 for v in c)] for x, c in zip(is_full, cliques, strict=True))
        if spare < len(cliques):
            clauses += CardEnc.atmost(list(is_full), spare, encoding=EncType.kmtotalizer).clauses
        true = true_variables(clauses)
        return (
            Answer(False) if true is None else Answer(True, [v for v in range(n) if v + 1 in true])
        )

    def solution_for_map(self, network: Network, answer: Answer) -> set[Hashable]:
        return {network.vertices[v] for v in answer.solution}

    def check(self, network: Network, solution: Any) -> None:
        cover, vertices = set(members(solution, "a set of vertices")), network.vertices
        for stray in cover.difference(vertices):
            raise Invalid("vertex", f"{stray!r} is no vertex")
        if len(cover) > network.k:
            raise Invalid("size", f"it has {len(cover)} vertices, and k = {network.k}")
        for u, v in network.edges:
            if cover.isdisjoint((vertices[u], vertices[v])):
                raise Invalid("edge", f"the edge {vertices[u]}-{vertices[v]} is not covered")

    def small(self) -> list[Network]:
        return self.in_turns(replace(g, k=k) for g in every_graph(4) for k in range(g.n + 1))

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Network:
        """Disjoint cliques and odd cycles, and edges that a least cover of those meets too."""
        edges: list[tuple[int, ...]] = []
        cover, start = set[int](), 0
        widths = random.choice([[2], [3], [1, 2, 3], [2, 3, 4, 5]])
        while start < size:
            piece = range(start, start := min(size, max(2, start + random.choice(widths))))
            if len(piece) == 5:
                edges += pairwise([*piece, piece[0]])
                cover.update(piece[::2])
            else:
                edges += combinations(piece, 2)
                cover.update(piece[1:])
        others = random_edges(random, size)
        edges += [edge for edge in others if cover.intersection(edge)]
        is_yes = random.random() < 0.55 if leaning is None else leaning
        if leaning is None and random.random() < 0.3:
            edges += others[: random.choice([1, 3, len(others)])]  # which may spoil the cover
        k = len(cover) + (random.choice([0, 0, 0, 1]) if is_yes else -1)
        return Network.shuffled(random, size, edges, k)

    def eased(self, network: Network, steps: int) -> Network:
        return replace(network, k=min(network.n, network.k + steps))

    def simpler(self, network: Network, random: Random) -> Iterator[Network]:
        yield from super().simpler(network, random)
        yield from (replace(network, k=k) for k in range(min(network.k, network.n + 1)))

    def rows(self, network: Network) -> list[str]:
        return [f"k = {network.k}; {row}" for row in super().rows(network)]

    def solution_text(self, network: Network, cover: list[int]) -> str:
        return listed((str(network.names[v]) for v in cover), len(cover)) or "the empty set"

    def document(self, network: Network) -> Any:
        return super().document(network) | {"k": network.k}

    def given_in(self, data: Any) -> object:
        match data:
            case {"k": k}:
                return super().given_in(data), k
            case [["k", k], *graph] | [*graph, ["k", k]] | [graph, int(k)]:
                return super().given_in(graph), k
        raise BadInput('it gives no k; add a first or last line such as "k = 3", or a field "k"')


def _cliques(network: Network) -> Iterator[list[int]]:
    """A greedy partition of the vertices, which finds the gadgets of a reduction's output."""
    near = {v: set(others) - {v} for v, others in network.graph().adjacency()}
    left = set(near)
    for v in sorted(near, key=lambda v: len(near[v])):
        clique, options = [], {v} & left
        while options:
            clique.append(best := max(sorted(options), key=lambda u: len(near[u] & options)))
            options = (options if clique[1:] else left) & near[best]
        left.difference_update(clique)
        yield from [clique] if clique else []
