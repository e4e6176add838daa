"""A stream of items, answered on all cores and in order.

A message to a worker costs more than a quick item, so items travel in batches. These grow while the
items are quick, and a worker hands back what it has not begun when its turn is over.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import partial
from heapq import heappop, heappush
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from pinwheel.limits import Done, Pool, Said, Task, cores, now, say

Item = TypeVar("Item")
Answer = TypeVar("Answer")
# Takes an item, what `setup` made in this worker, and a call to make before anything slow.
Work = Callable[[Item, Any, Callable[[], None]], Answer]

_LARGEST = 500
_AHEAD = 4 * _LARGEST  # for each core, of a slow item. It bounds the memory.
_TURN = 0.2


class Batches(Generic[Item, Answer]):
    """`lost` answers for an item whose worker died or had to be ended."""

    def __init__(
        self,
        work: Work[Item, Answer],
        setup: Callable[[], object],
        lost: Callable[[Item, OSError], Answer],
    ) -> None:
        self._work, self._lost = work, lost
        self._pool = Pool(cores(), Task(setup))
        self._read: SimpleQueue[tuple[int, Item] | Exception] = SimpleQueue()
        self._end: Exception | None = None  # StopIteration, or what the reading raised
        self._waiting: list[tuple[int, Item]] = []  # a heap, by place in the stream
        self._running: dict[Task, deque[tuple[int, Item]]] = {}
        self._answers: dict[int, Answer] = {}
        self._taken, self._given, self._size = 0, 0, 1

    def answers(self, items: Iterable[Item]) -> Generator[list[Answer], None, None]:
        """The next answers as they come, and now and then none, for a caller to show progress."""
        threading.Thread(target=self._read_all, args=(items,), daemon=True).start()
        with self._pool as pool:
            pool.start()
            while not self._end or self._given < self._taken:
                self._take()
                if self._given < self._taken:
                    for event in pool.events(self._next_batch):
                        self._hear(event)
                ready = []
                while self._given in self._answers:
                    ready.append(self._answers.pop(self._given))
                    self._given += 1
                yield ready
        if not isinstance(self._end, StopIteration):
            raise self._end

    def _read_all(self, items: Iterable[Item]) -> None:
        """In a thread, since a pipe may stall."""
        try:
            for entry in enumerate(items):
                self._read.put(entry)
                while self._read.qsize() > _AHEAD:  # a bounded Queue would cost more than a line
                    time.sleep(_TURN / 10)
            self._read.put(StopIteration())
        except Exception as error:
            self._read.put(error)

    def _take(self) -> None:
        """Takes what has been read, and waits for it only if there is nothing else to do."""
        with suppress(Empty):
            while not self._end and self._taken - self._given < _AHEAD * self._pool.size:
                entry = self._read.get(block=self._taken == self._given, timeout=_TURN)
                if isinstance(entry, Exception):
                    self._end = entry
                else:
                    heappush(self._waiting, entry)
                    self._taken += 1

    def _next_batch(self) -> Task | None:
        share = -(-len(self._waiting) // self._pool.size)
        if not (batch := deque(heappop(self._waiting) for _ in range(min(self._size, share)))):
            return None
        task = Task(partial(_answer_batch, self._work, [item for _, item in batch]))
        self._running[task] = batch
        return task

    def _hear(self, event: Said | Done) -> None:
        if isinstance(event, Said):
            for answer in event.message:
                self._answers[self._running[event.task].popleft()[0]] = answer
            return
        left = self._running.pop(event.task, deque())
        if left and isinstance(event.error, TimeoutError | ChildProcessError):
            place, item = left.popleft()
            self._answers[place] = self._lost(item, event.error)
        elif event.error:
            raise event.error
        self._size = (
            min(2 * self._size, _LARGEST) if event.seconds < _TURN else self._size // 2 or 1
        )
        for entry in left:
            heappush(self._waiting, entry)


def _answer_batch(work: Work[Item, Answer], items: list[Item], state: object) -> None:
    answers: list[Answer] = []

    def send() -> None:
        if answers:
            say(answers)
            answers.clear()

    end = now() + _TURN
    for item in items:
        answers.append(work(item, state, send))
        if now() > end:
            break
    send()
