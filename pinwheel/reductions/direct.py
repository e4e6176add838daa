"""From (2,3)-3DM straight to dense pinwheel packing. Not in the paper: see docs/direct.md."""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from pinwheel.problems import Graph, Instance, Residues, Schedule, ThreeDM, Triple, Vertex
from pinwheel.reductions.markers import MarkerReduction
from pinwheel.reductions.own import Reduction
from pinwheel.reductions.primes import primes_above


class _TriplesAsTriangles(Graph):
    """Three elements that meet only in pairs span a triangle too, but here it does not count."""

    _triples: tuple[Triple, ...]

    def __init__(self, source: ThreeDM) -> None:
        vars(self).update(_triples=source.triples)
        edges = (edge for triple in source.triples for edge in combinations(triple, 2))
        super().__init__(source.r, source.b, source.y, edges)

    @cached_property
    def triangles(self) -> tuple[Triple, ...]:
        return self._triples


class _MarkersFromFive(MarkerReduction):
    def marker_supply(self, n: int) -> Iterable[int]:
        return primes_above(3)


class Direct(Reduction):
    """Sections 3 to 5, with the elements as vertices and the triples as triangles."""

    source = ThreeDM
    target = "dense"
    steps: MarkerReduction = _MarkersFromFive()

    def graph(self, source: ThreeDM) -> Graph:
        """`source` in the form that `steps` take. Its triangles are the triples, and no others."""
        if not isinstance(source, ThreeDM):
            raise TypeError(f"the direct reduction takes a ThreeDM, not {type(source).__name__}")
        return _TriplesAsTriangles(source)

    def instance(self, source: ThreeDM, /) -> Instance:
        """D(I): element by element, the witness and then its cells."""
        return self.steps.instance(self.graph(source))

    def forward(self, source: ThreeDM, matching: Iterable[Iterable[Vertex]], /) -> Residues:
        """The schedule in which the t-th triple of `matching` has color t."""
        return self.steps.schedule(self.graph(source), matching)

    def backward(self, source: ThreeDM, schedule: Schedule, /) -> tuple[Triple, ...]:
        """The matching whose t-th triple has the elements of color t."""
        return self.steps.partition(self.graph(source), schedule)
