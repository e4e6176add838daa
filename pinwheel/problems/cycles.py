"""Schedules that repeat a word, checked against the window definition (Definition 2.1)."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, count, cycle, islice
from typing import TypeVar

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Integers

# The most turns of one task that are followed one by one.
MAX_TURNS = 10_000_000


@dataclass(frozen=True)
class Cycle:
    """Slot t goes to `parts[word[t mod len(word)]]`, for ever.

    A part is a task's position, or a further cycle that shares out the slots which it is given.
    Nesting keeps a schedule short when its flat form would be astronomically long.
    """

    word: tuple[int, ...]
    parts: tuple[int | Cycle, ...]

    def __post_init__(self) -> None:
        if not self.word or set(self.word) != set(range(len(self.parts))):
            raise Invalid("word", "a cycle's word must name each of its parts, and nothing else")

    def __getstate__(self) -> dict[str, object]:
        """Pickle the cycle without its cached measurements, which take far longer to send."""
        return {"word": self.word, "parts": self.parts}

    @classmethod
    def of(cls, turns: Sequence[int | Cycle]) -> Cycle:
        """The cycle that goes through `turns` in order."""
        index = {part: i for i, part in enumerate(dict.fromkeys(turns))}
        return cls(tuple(index[part] for part in turns), tuple(index))

    def __iter__(self) -> Iterator[int]:
        streams = [iter(part) if isinstance(part, Cycle) else cycle([part]) for part in self.parts]
        return (next(streams[letter]) for letter in cycle(self.word))

    def slots(self, count: int) -> list[int]:
        """The task in each of the first `count` slots."""
        return list(islice(self, count))

    def with_tasks(self, parts: Sequence[int | Cycle]) -> Cycle:
        """The same cycle, in which `parts[i]` gets the turns of task i."""
        own = [p.with_tasks(parts) if isinstance(p, Cycle) else parts[p] for p in self.parts]
        # The word is unchanged, so it need not be validated or measured again.
        cycle = object.__new__(Cycle)
        vars(cycle).update(word=self.word, parts=tuple(own), _turns=self._turns)
        return cycle

    @cached_property
    def _turns(self) -> list[_Turns]:
        places = defaultdict(list)
        for place, letter in enumerate(self.word):
            places[letter].append(place)
        return [_Turns(np.array(places[i]), len(self.word)) for i in range(len(self.parts))]


@dataclass
class _Turns:
    """The places that one part has in a word of the given length."""

    places: Integers
    length: int
    _spans: dict[int, tuple[int, int]] = field(default_factory=dict)

    def slot(self, turn: int) -> int:
        rounds, rest = divmod(turn, len(self.places))
        return rounds * self.length + int(self.places[rest])

    def spans(self, turns: int) -> tuple[int, int]:
        """The fewest and the most slots from one of the part's turns to the one `turns` later."""
        if turns not in self._spans:
            self._spans[turns] = self._measure(turns)
        return self._spans[turns]

    def _measure(self, turns: int) -> tuple[int, int]:
        rounds, rest = divmod(turns, len(self.places))
        if not rest:
            return rounds * self.length, rounds * self.length
        spans = np.concatenate([self.places[rest:], self.places[:rest] + self.length]) - self.places
        return rounds * self.length + int(spans.min()), rounds * self.length + int(spans.max())


Route = list[_Turns]  # a task's turns in every cycle that holds it, innermost first
Entry = TypeVar("Entry")


def check_windows(instance: Instance, schedule: Cycle) -> None:
    """Raise `Invalid` unless task i runs in every window of a_i consecutive slots."""
    bounds, routes = _by_task(instance, longest_gaps(schedule)), None
    for task, period in enumerate(instance.periods()):
        if task not in bounds:
            raise _missed(task, period, 0)
        # The worst spans of nested words may never coincide, so a large bound is not yet a miss.
        if bounds[task] > period:
            routes = routes or dict(_routes(schedule))
            for previous, slot in _gaps(task, routes[task]):
                if slot - previous > period:
                    raise _missed(task, period, previous + 1)


def check_rests(instance: Instance, schedule: Cycle) -> None:
    """Raise `Invalid` unless task i runs at most once in every window of a_i consecutive slots."""
    routes = _by_task(instance, _routes(schedule))
    ends = list(accumulate(count for _, count in instance.runs))
    for task in sorted(routes):
        period, _ = instance.runs[bisect_right(ends, task)]
        shortest = 1
        for turns in routes[task]:
            shortest, _ = turns.spans(shortest)
        for previous, slot in _gaps(task, routes[task]) if shortest < period else ():
            if slot - previous < period:
                window = f"slots {previous} to {previous + period - 1}"
                message = f"task {task} (period {period}) runs twice in {window}"
                raise Invalid("rest", message, task, previous)


def longest_gaps(schedule: Cycle) -> list[tuple[int, int]]:
    """Each task, with a bound on the slots from one of its turns to the next."""
    gaps = []
    for part, turns in zip(schedule.parts, schedule._turns, strict=True):
        for task, gap in longest_gaps(part) if isinstance(part, Cycle) else ((part, 1),):
            gaps.append((task, turns.spans(gap)[1]))
    return gaps


def first_turns(schedule: Cycle) -> dict[int, int]:
    """The first slot of each task, found without writing out the slots before it."""
    return {task: _slot(route, 0) for task, route in _routes(schedule)}


def _by_task(instance: Instance, entries: Iterable[tuple[int, Entry]]) -> dict[int, Entry]:
    found: dict[int, Entry] = {}
    tasks = instance.tasks
    for task, entry in entries:
        if not 0 <= task < tasks:
            raise Invalid("task", f"the schedule names task {task}, which does not exist", task)
        if task in found:
            raise Invalid("task", f"task {task} is listed as a part twice", task)
        found[task] = entry
    return found


def _routes(schedule: Cycle) -> Iterator[tuple[int, Route]]:
    for part, turns in zip(schedule.parts, schedule._turns, strict=True):
        if isinstance(part, Cycle):
            yield from ((task, [*route, turns]) for task, route in _routes(part))
        else:
            yield part, [turns]


def _gaps(task: int, route: Route) -> Iterator[tuple[int, int]]:
    """The slots of each two successive turns, until all the task's cycles are back at the start."""
    repeat = 1
    for turns in route:
        repeat *= len(turns.places)
    previous = _slot(route, 0)
    for turn in islice(count(1), repeat):
        if turn > MAX_TURNS:
            raise TooLarge(f"task {task} needs more than {MAX_TURNS:,} turns to be checked")
        slot = _slot(route, turn)
        yield previous, slot
        previous = slot


def _slot(route: Route, turn: int) -> int:
    for turns in route:
        turn = turns.slot(turn)
    return turn


def _missed(task: int, period: int, start: int) -> Invalid:
    message = f"task {task} (period {period}) is missing from slots {start} to {start + period - 1}"
    return Invalid("window", message, task, start)
