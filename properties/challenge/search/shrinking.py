"""Simpler source instances to try, once a counterexample is in hand."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import combinations, product
from random import Random

import networkx as nx

from pinwheel.problems import Graph, Invalid, ThreeDM
from pinwheel.engine.challenge.cases import Case, Trial, Written
from pinwheel.engine.challenge.jobs import Draw, Job, Try
from pinwheel.engine.challenge.plan import first_effort, small_cases

_DRAWS = 150
_MOST_EDITS = 400


def simpler_jobs(found: Trial, random: Random) -> Iterator[Job]:
    """Bold steps first. Many faults depend on the numbering, so fresh draws do what edits can't."""
    case, route = found.case, found.case.route
    if isinstance(case.source, Written):
        return
    seconds = first_effort(route, case.size)

    def draws(times: int, least: int) -> Iterator[Job]:
        for _ in range(times if case.size > 3 else 0):
            size = random.randint(max(3, least), case.size)
            seed, effort = random.getrandbits(64), first_effort(route, size)
            yield Draw(route, size, seed, effort, 0.02, found.source_answer, case.complexity)

    if case.size <= 3:
        small = (other for other in small_cases(route) if other.complexity < case.complexity)
        yield from (Try(other, seconds) for other in small)
    yield from draws(_DRAWS // 10, case.size // 2)
    for source in _edits(case.source, random):
        if (other := Case(route, source)).complexity < case.complexity:
            yield Try(other, seconds)
    yield from draws(_DRAWS, case.size - 1 - case.size // 4)


def _edits(source: Graph | ThreeDM, random: Random) -> Iterator[Graph | ThreeDM]:
    rows = list(source.triangles if isinstance(source, Graph) else source.triples)
    links = [pair for row in rows for pair in combinations(row, 2)]
    if isinstance(source, Graph) and len(loose := set(source.edges).difference(links)) > 1:
        yield from _without(source, pairs=loose)
    for component in nx.connected_components(nx.Graph(links)):
        yield from _without(source, members=component)
    twins = [(s, t) for s, t in combinations(rows, 2) if len({*s, *t}) == 4]
    for s, t in random.sample(twins, min(len(twins), _MOST_EDITS)):
        # Two rows on one pair hand a spare member along, and one member can do that alone.
        (gone,), (heir,) = set(s) - set(t), set(t) - set(s)
        yield from _without(source, members=s, heirs={gone: heir})
    for row in random.sample(rows, min(len(rows), _MOST_EDITS)):
        yield from _without(source, members=row)
    if source.parts[0][3:] == ():
        for members in product(*source.parts):
            yield from _without(source, members=members)
    for row in random.sample(rows, min(len(rows), _MOST_EDITS)):
        if isinstance(source, ThreeDM):
            with suppress(Invalid):
                yield ThreeDM(source.r, source.b, source.y, (t for t in rows if t != row))
        else:
            own = [pair for pair in combinations(row, 2) if links.count(pair) == 1]
            yield from _without(source, pairs=own)
    if isinstance(source, Graph):
        for edge in sorted(loose):
            yield from _without(source, pairs=[edge])


def _without(
    source: Graph | ThreeDM,
    members: Iterable[str] = (),
    pairs: Iterable[tuple[str, ...]] = (),
    heirs: Mapping[str, str] | None = None,
) -> Iterator[Graph | ThreeDM]:
    """The source without these members and edges, if that is valid. An heir takes a place over."""
    gone, cut, heirs = set(members), set(pairs), heirs or {}
    first, second, third = ([v for v in part if v not in gone] for part in source.parts)
    listed = source.edges if isinstance(source, Graph) else source.triples
    moved = (tuple(heirs.get(v, v) for v in row) for row in listed if row not in cut)
    kept = dict.fromkeys(row for row in moved if gone.isdisjoint(row))
    with suppress(Invalid):
        yield type(source)(first, second, third, kept)


def renumbered(case: Case) -> Case:
    """With the names x0, x1, ... or r0, r1, ..., in the order of the parts."""
    source = case.source
    if isinstance(source, Written):
        return case
    letters, rows = ("xyz", source.edges) if isinstance(source, Graph) else ("rby", source.triples)
    parts = zip(letters, source.parts, strict=True)
    name = {v: f"{letter}{i}" for letter, part in parts for i, v in enumerate(part)}
    first, second, third = ([name[v] for v in part] for part in source.parts)
    return Case(
        case.route, type(source)(first, second, third, ([name[v] for v in r] for r in rows))
    )
