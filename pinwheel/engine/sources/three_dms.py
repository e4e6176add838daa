"""The problem whether a (2,3)-3DM instance has a perfect matching."""

from collections.abc import Callable, Iterator, Mapping
from random import Random

from pinwheel.engine.sources.covers import Covers, Rows
from pinwheel.problems import ThreeDM
from pinwheel.strategies import THREE_DM_FAMILIES, sample_three_dm, small_three_dms


class ThreeDMs(Covers[ThreeDM]):
    kind, letters = ThreeDM, "rby"
    noun, letter, plural, solution_noun = "a 3DM instance", "q", "3DM", "a perfect matching"

    def triples(self, source: ThreeDM) -> Rows:
        return source.triples

    links = triples

    def small(self) -> list[ThreeDM]:
        return self.in_turns(small_three_dms())

    def shapes(self) -> Mapping[str, Callable[[Random, int], ThreeDM]]:
        return THREE_DM_FAMILIES

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> ThreeDM:
        return sample_three_dm(random, size, likely_answer)

    def deletions(self, source: ThreeDM, triples: Rows) -> Iterator[Rows]:
        return ([triple] for triple in triples)

    def rows(self, source: ThreeDM) -> list[str]:
        return [f"triples {self.solution_text(source, source.triples)}"]


THREE_DMS = ThreeDMs("3DM")
