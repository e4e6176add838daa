"""Answering a stream of items on all cores, and giving the answers in the order of the items.

A message to a worker process costs more than a quick item does, so items travel in batches. The
batches grow while the items are quick. A worker stops after one *turn* of a fifth of a second, and
the items that it has not begun are handed out again, so a slow item holds up no others.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import partial
from heapq import heappop, heappush
from math import ceil
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from pinwheel.limits import Done, Pool, Said, Task, cores, now, say

Item = TypeVar("Item")
Answer = TypeVar("Answer")
# Answers one item in a worker. It is given the item, what `setup` made in that worker, and a
# function to call before anything slow, which sends off the answers that are ready.
Work = Callable[[Item, Any, Callable[[], None]], Answer]

_LARGEST_BATCH = 500
# For each core, how many items may be read beyond one that is still open. This bounds the memory.
_AHEAD = 4 * _LARGEST_BATCH
_TURN = 0.2  # seconds


class Batches(Generic[Item, Answer]):
    """Runs `work` on each item of a stream, in worker processes.

    `setup` runs once in each worker. `lost` gives the answer for an item whose worker died or had
    to be ended. An item's *place* is its position in the stream.
    """

    def __init__(
        self,
        work: Work[Item, Answer],
        setup: Callable[[], object],
        lost: Callable[[Item, OSError], Answer],
    ) -> None:
        self._work = work
        self._lost = lost
        self._pool = Pool(cores(), Task(setup))
        # Each item passes through these four, with its place.
        self._from_reader: SimpleQueue[tuple[int, Item] | Exception] = SimpleQueue()
        self._waiting: list[tuple[int, Item]] = []  # a heap, so that the earliest goes first
        self._running: dict[Task, deque[tuple[int, Item]]] = {}
        self._answers: dict[int, Answer] = {}
        self._end_of_input: Exception | None = None  # StopIteration, or what the reading raised
        self._items_taken = 0
        self._answers_given = 0
        self._batch_size = 1

    @property
    def _open_items(self) -> int:
        """How many items have been taken from the reader, and not yet answered to the caller."""
        return self._items_taken - self._answers_given

    def answers(self, items: Iterable[Item]) -> Generator[list[Answer], None, None]:
        """Yield the answers in order, in lists of as many as are ready.

        Now and then a list is empty, so that the caller can show progress. If reading the items
        raises an error, that is raised here after the answers to all items before it.
        """
        threading.Thread(target=self._read_all, args=(items,), daemon=True).start()
        with self._pool as pool:
            pool.start()
            while not self._end_of_input or self._open_items:
                self._take_items()
                if self._open_items:
                    for event in pool.events(self._next_batch):
                        if isinstance(event, Said):
                            self._store_answers(event)
                        else:
                            self._end_batch(event)
                ready = []
                while self._answers_given in self._answers:
                    ready.append(self._answers.pop(self._answers_given))
                    self._answers_given += 1
                yield ready
        if not isinstance(self._end_of_input, StopIteration):
            raise self._end_of_input

    def _read_all(self, items: Iterable[Item]) -> None:
        """Put the items on the queue. This runs in a thread of its own, since a pipe may stall."""
        try:
            for entry in enumerate(items):
                self._from_reader.put(entry)
                # A bounded `Queue` would do this waiting, but costs more than a quick item.
                while self._from_reader.qsize() > _AHEAD:
                    time.sleep(_TURN / 10)
            self._from_reader.put(StopIteration())
        except Exception as error:
            self._from_reader.put(error)

    def _take_items(self) -> None:
        """Move items from the reader to the heap. Wait for one only if no item is open."""
        with suppress(Empty):
            while not self._end_of_input and self._open_items < _AHEAD * self._pool.size:
                entry = self._from_reader.get(block=not self._open_items, timeout=_TURN)
                if isinstance(entry, Exception):
                    self._end_of_input = entry
                else:
                    heappush(self._waiting, entry)
                    self._items_taken += 1

    def _next_batch(self) -> Task | None:
        """Make a task of the earliest waiting items, but no more than one worker's share."""
        if not self._waiting:
            return None
        share = ceil(len(self._waiting) / self._pool.size)
        batch = deque(heappop(self._waiting) for _ in range(min(self._batch_size, share)))
        task = Task(partial(_answer_batch, self._work, [item for _, item in batch]))
        self._running[task] = batch
        return task

    def _store_answers(self, said: Said) -> None:
        """Keep answers that a worker has sent. They are for the first open items of its batch."""
        for answer in said.message:
            place, _ = self._running[said.task].popleft()
            self._answers[place] = answer

    def _end_batch(self, done: Done) -> None:
        """Put back the items that a finished task left, and adapt the size of the next batches.

        If its worker died or ran out of time, the first of them is the item that it was on.
        """
        unanswered = self._running.pop(done.task, deque())
        if unanswered and isinstance(done.error, TimeoutError | ChildProcessError):
            place, item = unanswered.popleft()
            self._answers[place] = self._lost(item, done.error)
        elif done.error:
            raise done.error
        if done.seconds < _TURN:
            self._batch_size = min(2 * self._batch_size, _LARGEST_BATCH)
        else:
            self._batch_size = max(self._batch_size // 2, 1)
        for entry in unanswered:
            heappush(self._waiting, entry)


def _answer_batch(work: Work[Item, Answer], items: list[Item], state: object) -> None:
    """In a worker, answer the items in order until they or the turn end, and send the answers."""
    answers: list[Answer] = []

    def send_ready() -> None:
        if answers:
            say(answers)
            answers.clear()

    end_of_turn = now() + _TURN
    for item in items:
        answers.append(work(item, state, send_ready))
        if now() > end_of_turn:
            break
    send_ready()
