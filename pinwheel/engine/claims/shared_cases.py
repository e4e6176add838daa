"""Cases that are drawn once in a process, and then given to every property of their domain.

Drawing a graph takes many times as long as checking one lemma on it. The cases depend on the seed
alone, so every worker has the same ones. They are frozen dataclasses and numbers, which no lemma
can spoil for another.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple
from uuid import uuid4

from hypothesis import strategies as st

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.domains import Batch, Case, Described, Sampler
from pinwheel.engine.generating import explore, statistics
from pinwheel.engine.saved import digest
from pinwheel.problems import Formula, Graph, ThreeDM
from pinwheel.reductions import Construction
from pinwheel.strategies import FORMULA_SHAPES, GRAPH_SHAPES, THREE_DM_SHAPES, Catalogue

# Enough for all the batches of one round of the main job. A later round has other seeds.
_KEPT = 32
# The answer comes from backtracking or a truth table. Past these sizes it is not worth the wait.
_LARGEST_DESCRIBED = 100
_MOST_VARIABLES = 12

_CATALOGUES: dict[type, Catalogue[Any]] = {
    Graph: GRAPH_SHAPES,
    ThreeDM: THREE_DM_SHAPES,
    Formula: FORMULA_SHAPES,
}


class Keyed(NamedTuple):
    """A case with a key, by which the same case is recognized in any process."""

    key: str
    described: Described

    @property
    def case(self) -> Case:
        return self.described.case


def key_of(case: Case) -> str:
    """Digest the case. One that JSON cannot hold gets a key that no other case has.

    Its `repr` would not do: two long numpy arrays, for one, print alike.
    """
    with suppress(ValueError):  # an integer with too many digits to print
        encoded = cases.encode(case)
        if cases.is_faithful(encoded):
            return digest(repr(encoded))
    return uuid4().hex


def keyed(case: Case) -> Keyed:
    """Give a case its key, and find the answer and shapes of the source instance in it.

    A *shape* is a feature such as "every degree is 6". If the case has no source instance, or a
    large one, the answer is None and there are no shapes.
    """
    size = cases.size(case)[0]
    source = next((value for value in case.values() if type(value) in _CATALOGUES), None)
    is_slow = size > _LARGEST_DESCRIBED or getattr(source, "variables", 0) > _MOST_VARIABLES
    if source is None or is_slow:
        return Keyed(key_of(case), Described(case, size))
    _, answer, shapes = _CATALOGUES[type(source)].described(source)
    return Keyed(key_of(case), Described(case, size, answer, shapes))


@lru_cache(maxsize=_KEPT)
def listed(list_cases: Callable[[], Iterable[Case]]) -> list[Keyed]:
    """Call a domain's function for its enumerated or its fixed cases, and give each its key."""
    return [keyed(case) for case in list_cases()]


@lru_cache(maxsize=_KEPT)
def drawn_by_hypothesis(strategy: st.SearchStrategy[Case], seed: str, examples: int) -> list[Keyed]:
    """The cases that `explore` draws with these arguments, as long as none fails."""
    drawn: list[Case] = []
    with statistics(""):  # no lemma is tried here, so this stays out of the statistics
        explore(strategy, drawn.append, seed, examples)
    return [keyed(case) for case in drawn]


class _BatchOrder(NamedTuple):
    """All that decides which cases a sampler draws."""

    sampler_name: str
    seed: str
    share: float
    construction: Construction | None


_batches: dict[_BatchOrder, tuple[list[Keyed], Batch]] = {}


def drawn_by_sampler(
    sampler: Sampler, seed: str, share: float, construction: Construction
) -> tuple[list[Keyed], Batch]:
    """The cases of one batch, smallest first, and the batch itself for its quotas."""
    read = construction if sampler.reads_construction else None
    order = _BatchOrder(sampler.name, seed, share, read)
    if order not in _batches:
        batch = sampler.draw(Random(f"{seed} {sampler.name}"), share, construction)
        by_size = sorted(batch.cases, key=lambda described: described.size)
        _batches[order] = [Keyed(key_of(one.case), one) for one in by_size], batch
        if len(_batches) > _KEPT:
            # A dict keeps its order, so this drops the oldest batch.
            del _batches[next(iter(_batches))]
    return _batches[order]
