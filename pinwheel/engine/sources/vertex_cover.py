"""Vertex cover. An instance is a networkx graph and k, and a solution a set of vertices.

Within the engine an instance is held as a `Network`. `Description` says what each method is for.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random
from typing import Any

from pysat.card import CardEnc, EncType

from pinwheel.engine.sat_solver import true_variables
from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, Unusable, listed, one_line
from pinwheel.engine.sources.plain_graphs import GraphProblem, Network, every_graph, random_edges
from pinwheel.engine.sources.textbook import integer, members
from pinwheel.formats.any_graphs import parse_graph_to_cover
from pinwheel.formats.reporting import Note, unheard
from pinwheel.problems import Invalid


class VertexCover(GraphProblem):
    solution_noun = "a cover of k vertices"
    has_k = True
    sizes = range(3, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Network:
        """Make an instance from the pair of a graph and k."""
        if isinstance(given, Network):
            return replace(given, kept=())
        if not (isinstance(given, tuple | list) and len(given) == 2):
            raise Unusable(f"returned {one_line(given, 40)}, not a pair of a graph and k")
        return replace(Network.given(given[0]), k=integer(given[1], "the integer k"))

    def as_source(self, network: Network, note: Note = unheard) -> Network:
        """Lower a k above n to n, as a reduction is promised. The answer stays yes."""
        if network.k < 0:
            raise Unusable(f"returned k = {network.k}, which is negative")
        if network.k > network.n:
            note(f"k = {network.k} is tried as k = {network.n}, which is all the vertices")
        return replace(network, k=min(network.k, network.n))

    def for_user(self, network: Network) -> Any:
        return network.graph(), network.k

    def answer(self, network: Network) -> Answer:
        """Ask the SAT solver, in a form that spares it from counting all the vertices.

        The vertices are split into cliques. A cover leaves out at most one vertex of each. So its
        size is n minus the number of cliques, plus one for each clique that it holds in full, and
        it is enough to bound how many cliques are full.
        """
        n, cliques = network.n, _cliques(network)
        most_full = network.k - (n - len(cliques))
        if most_full < 0:
            return Answer(False)
        # The variable v + 1 says that v is in the cover. Each clique has one after those.
        is_full = list(range(n + 1, n + 1 + len(cliques)))
        clauses = [[u + 1, v + 1] for u, v in network.edges]
        for variable, clique in zip(is_full, cliques, strict=True):
            # If all the vertices of a clique are in the cover, its variable must be true.
            clauses.append([variable, *(-(v + 1) for v in clique)])
        if most_full < len(cliques):
            clauses += CardEnc.atmost(is_full, most_full, encoding=EncType.kmtotalizer).clauses
        true = true_variables(clauses)
        if true is None:
            return Answer(False)
        return Answer(True, [v for v in range(n) if v + 1 in true])

    def solution_for_map(self, network: Network, answer: Answer) -> set[Hashable]:
        return {network.vertices[v] for v in answer.solution}

    def check(self, network: Network, solution: Any) -> None:
        cover, vertices = set(members(solution, "a set of vertices")), network.vertices
        strays = cover.difference(vertices)
        if strays:
            raise Invalid("vertex", f"{strays.pop()!r} is no vertex")
        if len(cover) > network.k:
            raise Invalid("size", f"it has {len(cover)} vertices, and k = {network.k}")
        for u, v in network.edges:
            if cover.isdisjoint((vertices[u], vertices[v])):
                raise Invalid("edge", f"the edge {vertices[u]}-{vertices[v]} is not covered")

    def small(self) -> list[Network]:
        """List every graph with up to four vertices, with every k."""
        return self.in_turns(replace(g, k=k) for g in every_graph(4) for k in range(g.n + 1))

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Network:
        """Draw a graph on `size` vertices, and a k. With `likely_answer`, that answer is likelier.

        It starts from disjoint pieces whose least cover is known, and gets further edges that this
        cover meets too. Then k is the size of the cover for a yes, and one less for a no.
        """
        edges, cover = _disjoint_pieces(random, size)
        others = random_edges(random, size)
        edges += [edge for edge in others if cover.intersection(edge)]
        # A little above one half, since the edges below turn some of these into a no.
        is_yes = random.random() < 0.55 if likely_answer is None else likely_answer
        if likely_answer is None and random.random() < 0.3:  # edges that the cover may miss
            edges += others[: random.choice([1, 3, len(others)])]
        # The slack is how far k lies above the size of the cover. For most yeses it is 0.
        slack = random.choice([0, 0, 0, 1]) if is_yes else -1
        k = len(cover) + slack
        return Network.shuffled(random, size, edges, k)

    def eased(self, network: Network, steps: int) -> Network:
        """Raise k by `steps`."""
        return replace(network, k=min(network.n, network.k + steps))

    def simpler(self, network: Network, random: Random) -> Iterator[Network]:
        """Yield it with fewer vertices or edges, and then with each lower k."""
        yield from super().simpler(network, random)
        yield from (replace(network, k=k) for k in range(min(network.k, network.n + 1)))

    def rows(self, network: Network) -> list[str]:
        return [f"k = {network.k}; {row}" for row in super().rows(network)]

    def solution_text(self, network: Network, cover: list[int]) -> str:
        return listed((str(network.names[v]) for v in cover), len(cover)) or "the empty set"

    def document(self, network: Network) -> Any:
        return super().document(network) | {"k": network.k}

    def parse(self, text: str, note: Note) -> Network:
        graph, k = parse_graph_to_cover(text, note)
        return self.as_source(replace(Network.from_file(graph, note), k=k), note)


def _disjoint_pieces(random: Random, n: int) -> tuple[list[tuple[int, ...]], set[int]]:
    """Split n vertices into small cliques and 5-cycles. Return the edges and a least cover."""
    edges: list[tuple[int, ...]] = []
    cover: set[int] = set()
    widths = random.choice([[2], [3], [1, 2, 3], [2, 3, 4, 5]])
    start = 0
    while start < n:
        # The first piece has two vertices or more, so that the cover is not empty.
        end = min(n, max(2, start + random.choice(widths)))
        piece = range(start, end)
        if len(piece) == 5:
            edges += pairwise([*piece, piece[0]])
            cover.update(piece[::2])
        else:
            edges += combinations(piece, 2)
            cover.update(piece[1:])
        start = end
    return edges, cover


def _cliques(network: Network) -> list[list[int]]:
    """Split the vertices into cliques, greedily. In a reduction's output these are its gadgets.

    Each clique starts from a free vertex of least degree. It grows by the candidate that has the
    most other candidates as neighbors, where a candidate is free and joined to all of the clique.
    """
    neighbors = {v: set(others) - {v} for v, others in network.graph().adjacency()}
    free = set(neighbors)
    cliques = []
    for first in sorted(neighbors, key=lambda v: len(neighbors[v])):
        if first not in free:
            continue
        clique = [first]
        candidates = free & neighbors[first]
        while candidates:
            best = max(sorted(candidates), key=lambda v: len(neighbors[v] & candidates))
            clique.append(best)
            candidates &= neighbors[best]
        free.difference_update(clique)
        cliques.append(clique)
    return cliques
