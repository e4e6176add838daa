"""A source instance on its way to periods, and a schedule on its way back.

`reduce` goes the one way and `decode` the other, by the paper's reduction or by the direct one.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import click

from pinwheel.formats.sources import Source
from pinwheel.formats.text import BadInput
from pinwheel.problems import (
    Assignment,
    Formula,
    Graph,
    Instance,
    Schedule,
    ThreeDM,
    Triple,
    check_assignment,
    check_matching,
    check_partition,
)
from pinwheel.reductions import REDUCTIONS, Construction, Direct, MarkerReduction

reduction_option = click.option(
    "--reduction",
    type=click.Choice(list(REDUCTIONS)),
    default="paper",
    show_default=True,
    help="direct goes from 3DM with no gadgets, and is not in the paper.",
)


@dataclass(frozen=True)
class Chain:
    """A source, and the instances that lie between it and its periods."""

    source: Source
    three_dm: ThreeDM | None  # None if the source is a graph
    # Either reduction ends with the steps of Section 3 on a graph. For the direct one, that graph
    # has the elements as its vertices and the triples as its triangles.
    graph: Graph
    steps: MarkerReduction
    is_direct: bool

    @classmethod
    def of(cls, source: Source, reduction: str) -> Self:
        """Reduce a source by the reduction of this name."""
        paper = Construction()
        if isinstance(source, Graph):
            if reduction == "direct":
                raise BadInput(
                    "the direct reduction starts from a 3DM instance, and this is a graph"
                )
            return cls(source, None, source, paper, is_direct=False)
        three_dm = paper.three_dm(source) if isinstance(source, Formula) else source
        if reduction == "direct":
            return cls(source, three_dm, Direct().graph(three_dm), Direct.steps, is_direct=True)
        return cls(source, three_dm, paper.graph(three_dm), paper, is_direct=False)

    @cached_property
    def instance(self) -> Instance:
        return self.steps.instance(self.graph)

    def solution(self, schedule: Schedule) -> Assignment | tuple[Triple, ...]:
        """Decode a schedule into a solution of the source, and check that solution."""
        chosen = self.steps.partition(self.graph, schedule)
        check_partition(self.graph, chosen)
        if self.three_dm is None:
            return chosen
        if not self.is_direct:
            chosen = Construction().matching(self.three_dm, chosen)
        check_matching(self.three_dm, chosen)
        if not isinstance(self.source, Formula):
            return chosen
        assignment = Construction().assignment(self.source, chosen)
        check_assignment(self.source, assignment)
        return assignment
