"""Faults that show only if vertices or elements are not called x0, y1 and so on."""

import re

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Graph, Schedule, ThreeDM, Triangle, Vertex
from pinwheel.problems.schedules import Classes, as_classes
from pinwheel.reductions import Diamond
from pinwheel.reductions.markers import Block


class NamesWithoutCase(Catalogued, rare="two names that differ only in case"):
    """Marker products are looked up by the name in lower case."""

    def marker_products(self, graph: Graph) -> dict[Vertex, int]:
        table = {v.lower(): m for v, m in super().marker_products(graph).items()}
        return {v: table[v.lower()] for v in graph.vertices}


class NamesTidied(Catalogued, rare="two names that differ only in spaces or leading zeros"):
    """Blocks are looked up by the name without its spaces and leading zeros."""

    def blocks(self, graph: Graph) -> dict[Vertex, Block]:
        tidy = {v: re.sub(r" |(?<!\d)0+(?=\d)", "", v) for v in graph.vertices}
        table = {tidy[v]: block for v, block in super().blocks(graph).items()}
        return {v: table[tidy[v]] for v in graph.vertices}


class PartByInitial(Catalogued, rare="a vertex that is named like those of another part"):
    """In decoding, a name that starts with x, y or z is taken to be in that part."""

    def partition(self, graph: Graph, schedule: Schedule) -> tuple[Triangle, ...]:
        super().partition(graph, schedule)
        colors = self.colors(graph, as_classes(self.instance(graph), schedule))
        part = {v: "xyz".index(v[0]) if v[0] in "xyz" else graph.part(v) for v in colors}
        x, y, z = (
            sorted((v for v in part if part[v] == k), key=colors.__getitem__) for k in range(3)
        )
        return tuple(zip(x, y, z, strict=False))


class WitnessesInOrderOfName(Catalogued, rare="a part that is not listed in order of name"):
    """The witnesses of a part are taken to be listed in order of name, shorter names first."""

    def witness_residues(self, graph: Graph, schedule: Classes) -> dict[Vertex, int]:
        by_name = [v for part in graph.parts for v in sorted(part, key=lambda v: (len(v), v))]
        return dict(zip(by_name, super().witness_residues(graph, schedule).values(), strict=True))


class OnePrimeAtMost(Catalogued, rare="elements called a0r and a0r'"):
    """A gadget's vertex whose name is taken gets a prime, whether or not that name is free."""

    def diamond(self, instance: ThreeDM, index: int, part: int) -> Diamond:
        _, element, *private = super().diamond(instance, index, part)
        return Diamond(part, element, *(re.sub("'+$", "'", v) for v in private))
