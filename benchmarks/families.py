"""Seeded lists of the kinds that users bring: outputs of reductions, and long sparse lists."""

import json
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import count, cycle, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks import other_reductions, workloads
from pinwheel.problems import Graph, Instance, Problem, ThreeDM
from pinwheel.problems.schedules import check_problem
from pinwheel.reductions import Block, Construction, Direct

DENSE_LISTS = 200


class Known(NamedTuple):
    """`feasible` is None unless the way in which the list was made settles it."""

    family: str
    instance: Instance
    feasible: bool | None = None
    problem: Problem = "packing"


def from_file(path: Path) -> list[Known]:
    """JSON lines with "periods", as numbers or [period, count], and perhaps the other fields."""
    known = []
    for row in map(json.loads, filter(str.strip, path.read_text("utf-8-sig").splitlines())):
        runs = (tuple(a) if isinstance(a, list) else (a, 1) for a in row["periods"])
        check_problem(problem := row.get("problem", "packing"))
        family = row.get("family", path.stem)
        known.append(Known(family, Instance(runs), row.get("feasible"), problem))
    return known


class _ReusedMarkers(Construction):
    def marker_supply(self, n: int) -> Iterable[int]:
        return cycle(islice(super().marker_supply(n), n + 2))


class _OddMarkers(Construction):
    def marker_supply(self, n: int) -> Iterable[int]:
        return count(5, 2)


class _FinerCells(Construction):
    def block(self, n: int, m: int) -> Block:
        return Block(n * m, 9 * n * m, 3 * (m - 3))


def _cut_at_random(random: Random, tasks: int) -> list[int]:
    periods = [1]
    while len(periods) < tasks:
        # The shorter of two, so that no period grows far past the others.
        a = min(random.choice(periods), random.choice(periods))
        pieces = random.choice([2, 2, 3, 3, 5, 7, 11])
        periods.remove(a)
        periods += [a * pieces] * pieces
    return sorted(periods)


def _traded(random: Random, periods: list[int]) -> list[int]:
    """Two periods give way to two others of the same density, which may spoil the schedule."""
    while True:
        a, b = random.sample(periods, 2)
        total = Fraction(1, a) + Fraction(1, b)
        c = random.randint(int(1 / total) + 1, int(2 / total) + 1)
        if (rest := total - Fraction(1, c)).numerator == 1 and c not in (a, b):
            kept = list(periods)
            kept.remove(a)
            kept.remove(b)
            return sorted([*kept, c, rest.denominator])


def _dense(random: Random, answer: bool) -> Iterator[Known]:
    def output(construction: Construction) -> Instance:
        graph = workloads.graph(random.randint(3, 12), answer, random.getrandbits(32))
        return construction.instance(graph)

    paper, at_least_complete = Construction(), answer or None
    source = workloads.three_dm(random.randint(2, 4), answer, random.getrandbits(32))
    yield Known("reused", output(_ReusedMarkers()), at_least_complete)
    yield Known("reused chain", _ReusedMarkers().instance(paper.graph(source)), at_least_complete)
    yield Known("odd markers", output(_OddMarkers()))
    both = (*output(paper).runs, *output(paper).runs)
    yield Known("side by side", Instance((2 * a, k) for a, k in both), at_least_complete)
    yield Known("finer cells", output(_FinerCells()), answer)
    graph = workloads.graph(n := random.randint(3, 12), answer, random.getrandbits(32))
    wider = [(a // n * (n + 1), k) for a, k in paper.instance(graph).runs]
    yield Known("spare color", Instance([*wider, (n + 1, 1)]), at_least_complete)
    cut = _cut_at_random(random, random.randint(70, 270))
    yield Known("cut", Instance.of(cut if answer else _traded(random, cut)), at_least_complete)


def _outputs(random: Random, n: int, answer: bool) -> Iterator[Known]:
    def graph() -> Graph:
        return workloads.graph(n, answer, random.getrandbits(32))

    def three_dm() -> ThreeDM:
        return workloads.three_dm(n, answer, random.getrandbits(32))

    for family, tasks in (
        ("coloring", other_reductions.coloring(random, n, answer)),
        ("vertex cover", other_reductions.vertex_cover(random, n, answer)),
        ("witnesses", other_reductions.witnesses(graph())),
    ):
        yield Known(family, tasks, answer, "exact")
        yield Known(f"padded {family}", other_reductions.padded(tasks), answer)
    yield Known("direct", Direct().instance(three_dm()), answer)
    unsound = other_reductions.padded(other_reductions.witnesses(Direct().graph(three_dm())))
    yield Known("padded direct", unsound, answer or None)


def _stretched(random: Random, density: float) -> Instance:
    """Periods spread over a few octaves, and then scaled to just below this density."""
    tasks = round(16 * 50 ** random.random())
    octaves = random.uniform(2, 9)
    shape = [2 ** random.uniform(0, octaves) for _ in range(tasks)]
    scale = sum(1 / x for x in shape) / density
    return Instance.of(sorted(int(x * scale) + 1 for x in shape))


def _long(random: Random) -> Iterator[Known]:
    yield Known("five sixths", _stretched(random, 0.8333), True)  # by Kawamura's theorem
    cut = _cut_at_random(random, random.randint(40, 190))
    yield Known("loosened", Instance.of(a + random.randint(0, a // 16) for a in cut), True)
    first, ratio = random.randint(20, 270), random.uniform(2.4, 2.58)
    yield Known("consecutive", Instance.of(range(first, int(first * ratio))))
    yield Known("tight", _stretched(random, random.uniform(0.89, 0.95)))


def dense(seed: int) -> list[Known]:
    random = Random(seed)
    drawn = (known for answer in cycle([True, False]) for known in _dense(random, answer))
    return list(islice(drawn, DENSE_LISTS))


def outputs(seed: int) -> list[Known]:
    random, answers = Random(seed), (True, False)
    sizes = 6, 8, 12, 16
    return [known for n in sizes for answer in answers for known in _outputs(random, n, answer)]


def long(seed: int) -> list[Known]:
    random = Random(seed)
    return [known for _ in range(10) for known in _long(random)]


def published_noes(seed: int) -> list[Known]:
    """Arisan's families (2026, on the minimum-period conjecture), whatever their last period, and
    the covering chain of Kawamura and Soejima."""
    random = Random(seed)
    others = [{a: 1, a + 1: a - 1} for a in (4, 8, 16, 30, 60, 120)]
    others += [{a: 1, a + 1: a - 2, 2 * a + 1: 1, 4 * a + 3: 1, 5 * a + 5: 1} for a in range(6, 17)]
    others += [{a: 2, a + 1: a - 3, 2 * a + 2: 1, 3 * a + 2: 1} for a in range(7, 19)]
    longs = (random.randint(5_000, 30_000), random.randint(10**5, 10**30))
    chains = (Instance.of(2**i + 1 for i in range(k + 1)) for k in (2, 5, 11, 50, 300))
    return [
        *(Known("one long period", Instance(o | {a: 1}), False) for o in others for a in longs),
        *(Known("covering chain", chain, False, "covering") for chain in chains),
    ]


def general(seed: int) -> list[Known]:
    return [Known("general", instance) for instance in workloads.general(seed)]


DRAWN: dict[str, Callable[[int], list[Known]]] = {
    "general": general,
    "dense": dense,
    "outputs": outputs,
    "long": long,
    "noes": published_noes,
}
