"""Triangles that are far apart may surely share a marker? They may not: this is unsound."""

from padding import Padding

from pinwheel import primes_above


class Thrifty(Padding):
    def markers(self, graph):
        markers = {}
        for triangle in graph.triangles:
            near = {u for v in triangle for u in graph.neighbors[v]}
            taken = {p for other, p in markers.items() if near.intersection(other)}
            markers[triangle] = next(p for p in primes_above(3) if p not in taken)
        return markers
