"""From (2,3)-3DM to triangle partition (Appendix A)."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from pinwheel.problems import (
    Edge,
    Graph,
    ThreeDM,
    Triple,
    Vertex,
    check_matching,
    check_partition,
)

# A triangle's vertices in no particular order.
Corners = frozenset[Vertex]


class Diamond(NamedTuple):
    """The four vertices for one element of one triple; `part` is that of the element."""

    part: int
    element: Vertex
    apex: Vertex
    u: Vertex
    v: Vertex

    @property
    def element_side(self) -> Corners:
        return frozenset((self.element, self.u, self.v))

    @property
    def apex_side(self) -> Corners:
        return frozenset((self.apex, self.u, self.v))


class Gadget(NamedTuple):
    triple: Triple
    diamonds: tuple[Diamond, ...]

    @property
    def central(self) -> Corners:
        return frozenset(diamond.apex for diamond in self.diamonds)


class GadgetReduction:
    # The instance

    def diamond(self, instance: ThreeDM, index: int, part: int) -> Diamond:
        """The diamond of triple `index` in `part`. Triple 4's apex in B is called a4b."""

        def private(role: str) -> Vertex:
            name = f"{role}{index}{'rby'[part]}"
            while name in instance.occurrences:
                name += "'"
            return name

        element = instance.triples[index][part]
        return Diamond(part, element, private("a"), private("u"), private("v"))

    def gadgets(self, instance: ThreeDM) -> list[Gadget]:
        return [
            Gadget(triple, tuple(self.diamond(instance, index, part) for part in range(3)))
            for index, triple in enumerate(instance.triples)
        ]

    def private_parts(self, diamond: Diamond) -> dict[Vertex, int]:
        """The part of the apex and of each middle vertex."""
        first, second = (part for part in range(3) if part != diamond.part)
        return {diamond.apex: diamond.part, diamond.u: first, diamond.v: second}

    def diamond_edges(self, diamond: Diamond) -> list[Edge]:
        """K_4 without the edge from the element to the apex."""
        _, element, apex, u, v = diamond
        return [(u, v), (element, u), (element, v), (apex, u), (apex, v)]

    def central_edges(self, gadget: Gadget) -> list[Edge]:
        return list(combinations((diamond.apex for diamond in gadget.diamonds), 2))

    def graph(self, instance: ThreeDM) -> Graph:
        """G_I: each part lists its elements, then its private vertices triple by triple."""
        parts = [list(part) for part in instance.parts]
        edges = []
        for gadget in self.gadgets(instance):
            edges += self.central_edges(gadget)
            for diamond in gadget.diamonds:
                edges += self.diamond_edges(diamond)
                for vertex, part in self.private_parts(diamond).items():
                    parts[part].append(vertex)
        x, y, z = parts
        return Graph(x, y, z, edges)

    # From a matching to a partition

    def selected_mode(self, gadget: Gadget) -> list[Corners]:
        return [gadget.central, *(diamond.element_side for diamond in gadget.diamonds)]

    def unselected_mode(self, gadget: Gadget) -> list[Corners]:
        return [diamond.apex_side for diamond in gadget.diamonds]

    def gadget_partition(self, instance: ThreeDM, matching: Sequence[Triple]) -> list[Corners]:
        """The selected mode for each triple of the matching, and the unselected one elsewhere."""
        check_matching(instance, matching)
        chosen = set(map(frozenset, matching))
        partition = []
        for gadget in self.gadgets(instance):
            selected = frozenset(gadget.triple) in chosen
            partition += self.selected_mode(gadget) if selected else self.unselected_mode(gadget)
        return partition

    # From any partition to a matching

    def is_selected(self, gadget: Gadget, partition: set[Corners]) -> bool:
        return gadget.central in partition

    def matching(
        self, instance: ThreeDM, partition: Iterable[Iterable[Vertex]]
    ) -> tuple[Triple, ...]:
        """The triples whose gadgets are in the selected mode."""
        listed = [tuple(triangle) for triangle in partition]
        check_partition(self.graph(instance), listed)
        used = set(map(frozenset, listed))
        return tuple(g.triple for g in self.gadgets(instance) if self.is_selected(g, used))
