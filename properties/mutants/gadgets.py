"""Faults in the gadgets of Appendix A."""

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Edge, ThreeDM, Vertex
from pinwheel.reductions import Diamond, Gadget
from pinwheel.reductions.gadgets import Corners


class DiamondIsComplete(Catalogued):
    """The edge from the element to its apex is not left out."""

    def diamond_edges(self, diamond: Diamond) -> list[Edge]:
        return [*super().diamond_edges(diamond), (diamond.element, diamond.apex)]


class ApexOnOneMiddle(Catalogued):
    """The apex is joined to one middle vertex only, so the apex-side triangle is missing."""

    def diamond_edges(self, diamond: Diamond) -> list[Edge]:
        return super().diamond_edges(diamond)[:-1]


class CentralPath(Catalogued):
    """The apexes are joined in a path."""

    def central_edges(self, gadget: Gadget) -> list[Edge]:
        return super().central_edges(gadget)[:-1]


class MiddlesInOnePart(Catalogued):
    """Both middle vertices go to the next part."""

    def private_parts(self, diamond: Diamond) -> dict[Vertex, int]:
        following = (diamond.part + 1) % 3
        return {diamond.apex: diamond.part, diamond.u: following, diamond.v: following}


class LastTripleSkipped(Catalogued):
    """The last triple gets no gadget."""

    def gadgets(self, instance: ThreeDM) -> list[Gadget]:
        return super().gadgets(instance)[:-1]


class DiamondOnFirstOccurrence(Catalogued, rare="an element that occurs three times"):
    """Diamonds are kept in two slots per element, so a third occurrence reuses the first."""

    def diamond(self, instance: ThreeDM, index: int, part: int) -> Diamond:
        element = instance.triples[index][part]
        holders = [i for i, triple in enumerate(instance.triples) if element in triple]
        return super().diamond(instance, holders[holders.index(index) % 2], part)


class SelectedWithoutCentral(Catalogued):
    """The selected mode forgets the central triangle."""

    def selected_mode(self, gadget: Gadget) -> list[Corners]:
        return super().selected_mode(gadget)[1:]


class UnselectedWithCentral(Catalogued):
    """The unselected mode uses the central triangle too."""

    def unselected_mode(self, gadget: Gadget) -> list[Corners]:
        return [gadget.central, *super().unselected_mode(gadget)]


class SelectionInverted(Catalogued):
    """A gadget counts as selected when its central triangle is unused."""

    def is_selected(self, gadget: Gadget, partition: set[Corners]) -> bool:
        return gadget.central not in partition
