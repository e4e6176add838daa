"""Seeded instances for the benchmarks."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from random import Random

from pinwheel.exact import find_matching, find_partition
from pinwheel.problems import Graph, Instance, Invalid, ThreeDM
from pinwheel.reductions import Construction
from strategies import small_graphs
from strategies.matchings import numbered_three_dm
from strategies.partial_graphs import Draft, triangle_edges

GENERAL_SIZES = (4, 5, 6, 7, 8, 10, 12)


def graph(n: int, answer: bool, seed: int) -> Graph:
    """Random triangles, on top of a planted partition for a yes."""
    random = Random(f"{n} {answer} {seed}")
    while True:
        planted = [(i, i, i) for i in range(n * answer)]
        others = [
            (random.randrange(n), random.randrange(n), random.randrange(n)) for _ in range(2 * n)
        ]
        draft = Draft.of(n, map(triangle_edges, planted + others)).covered()
        if draft and draft.has_partition() == answer:
            return draft.graph()


def three_dm(q: int, answer: bool, seed: int) -> ThreeDM:
    """With 2q triples, the fewest possible."""
    random = Random(f"{q} {answer} {seed}")
    while True:
        planted = list(range(q * answer))
        rest = list(range(q)) * (2 - answer)
        columns = [planted + random.sample(rest, len(rest)) for _ in range(3)]
        try:
            instance = numbered_three_dm(q, list(zip(*columns, strict=True)))
        except Invalid:
            continue
        if bool(find_matching(instance)) == answer:
            return instance


def reduced(source: Graph | ThreeDM) -> Instance:
    construction = Construction()
    return construction.instance(
        source if isinstance(source, Graph) else construction.graph(source)
    )


def ladder(answer: bool) -> list[Instance]:
    """Outputs of the reduction with this answer, each at least twice as large as the last."""
    sources: list[Graph | ThreeDM] = [
        g for g in small_graphs() if bool(find_partition(g)) == answer
    ]
    sources += [graph(n, answer, 0) for n in (4, 6, 8, 12)]
    sources += [three_dm(q, answer, 0) for q in (5, 10, 20, 40, 60)]
    rungs: list[Instance] = []
    for instance in sorted(map(reduced, sources), key=lambda instance: instance.tasks):
        if not rungs or instance.tasks >= 2 * rungs[-1].tasks:
            rungs.append(instance)
    return rungs


def general(seed: int, each: int = 20) -> Iterator[Instance]:
    """Lists of k periods from 2 to 4k, with density above 5/6 and at most 1."""
    random = Random(seed)
    for k in GENERAL_SIZES:
        lists = (sorted(random.randint(2, 4 * k) for _ in range(k)) for _ in count())
        hard = (i for i in map(Instance.of, lists) if Fraction(5, 6) < i.density <= 1)
        yield from (next(hard) for _ in range(each))
