"""The parent's side: it hands out work, and ends a worker that overruns its time or memory.

A `Task` is a function with a time limit. A `Pool` gives tasks to its workers, and reports what
happens as *events*: a `Said` for each progress message, and a `Done` when a task is over.
`worker.py` describes the messages that travel between the two.

    >>> with Pool() as pool:
    ...     pool.run(lambda: 6 * 7, seconds=10)
    42

A worker is a plain subprocess, because no library fits. `multiprocessing`, and so pebble, runs the
user's script again wherever it cannot fork, and lets no worker have children. loky cannot end a
single task.
"""

import atexit
import os
import pickle
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired
from typing import Any, Self, TypeVar

from pinwheel.limits.clock import TICK, now
from pinwheel.limits.machine import cores as cores
from pinwheel.limits.machine import total_memory
from pinwheel.limits.worker import Limit, Place, end_tree

Result = TypeVar("Result")

_SECONDS_TO_START = 120.0  # for a worker's imports, which a virus scanner can make very slow
_SECONDS_BETWEEN_LISTINGS = 0.5  # of a worker's child processes. Listing them is slow.

# The programs that are run with `python -c`. Each leaves Ctrl-C to the parent, and finds modules
# where the parent does.
_PREAMBLE = "import signal, sys; signal.signal(2, signal.SIG_IGN); sys.path[:] = sys.argv[2:]; "
_SERVE = "from pinwheel.limits.worker import serve; serve()"
# A worker that is stuck in C would never notice that its parent was killed. So each has a *guard*:
# a small process that waits until the parent's pipe closes, and then ends the worker.
_GUARD = "sys.stdin.read(); from pinwheel.limits.worker import end_tree; end_tree(int(sys.argv[1]))"


class Ended(Exception):
    """The worker is gone before its task was done.

    `step` is the step that it was in, if any. `stack` is the calls that it was in, with the
    innermost last, or empty if they are not known.
    """

    step: Limit | None = None
    stack: list[Place]


class OutOfTime(Ended, TimeoutError):
    """The worker was ended because its task, or a step of it, took too long."""


class OutOfMemory(Ended, ChildProcessError):
    """The worker was ended because it held too much memory."""


class Crashed(Ended, ChildProcessError):
    """The worker died by itself."""


@dataclass(frozen=True, eq=False)
class Task:
    """A function to call in a worker. Its `seconds` start once the worker has done its imports."""

    work: Callable[..., Any]
    seconds: float = float("inf")


@dataclass(frozen=True)
class Said:
    """The event that a task has called `say` with this message."""

    task: Task
    message: Any


@dataclass(frozen=True)
class Done:
    """The event that a task is over, after so many seconds, with a result or with an error."""

    task: Task
    seconds: float
    result: Any = None
    error: Exception | None = None  # what the work raised, or an `Ended`


@dataclass
class _Progress:
    """What the parent knows about the task that a worker is busy with."""

    task: Task
    started: float = field(default_factory=now)  # when it was sent, and later when it began
    has_begun: bool = False  # false while the worker is still starting or importing
    step: Limit | None = None
    step_started: float = 0.0
    stack: list[Place] = field(default_factory=list)

    def is_out_of_time(self) -> bool:
        """Whether the task is past its limit, or its step is past its limit and its grace too."""
        allowed = self.task.seconds if self.has_begun else _SECONDS_TO_START
        if now() - self.started > allowed:
            return True
        if self.step is None:
            return False
        return now() - self.step_started > self.step.seconds + self.step.grace


class _Worker:
    """One worker process and its guard. Its messages go to `inbox`, and None when it has died."""

    def __init__(self, inbox: SimpleQueue[tuple[Self, Any]], is_quiet: bool) -> None:
        self.progress: _Progress | None = None  # None while it is idle
        self._processes: list[Any] = []  # the worker and its descendants, as psutil has them
        self._listed_at = 0.0
        self._process = _start_python(_SERVE, 0, stdout=PIPE, stderr=DEVNULL if is_quiet else None)
        self._guard = _start_python(_GUARD, self._process.pid, stdout=DEVNULL, stderr=DEVNULL)
        # It takes a thread, since Windows can neither poll a pipe nor interrupt the reading of one.
        threading.Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def _listen(self, inbox: SimpleQueue[tuple[Self, Any]]) -> None:
        """Pass on each message, until the pipe closes or holds something that cannot be read."""
        assert self._process.stdout
        with suppress(Exception), self._process.stdout as stream:
            while True:
                inbox.put((self, pickle.load(stream)))
        inbox.put((self, None))

    def begin(self, task: Task, is_setup: bool = False) -> None:
        """Send a task. If it is the setup, the worker keeps its result for all later tasks."""
        from pinwheel.limits.pickling import pickled_order  # slow to import

        order = pickled_order((task.work, is_setup))
        self.progress = _Progress(task)
        self.send(order)

    def send(self, order: bytes | int) -> None:
        """Write pickled work to the worker, or the number of a step whose time is up."""
        assert self._process.stdin
        with suppress(OSError):  # it has died, which the next read will show
            pickle.dump(order, self._process.stdin)
            self._process.stdin.flush()

    def memory(self) -> int:
        """Return the bytes that the worker and its descendants hold, or 0 if one has just ended."""
        import psutil

        try:
            if now() > self._listed_at + _SECONDS_BETWEEN_LISTINGS:
                root = psutil.Process(self._process.pid)
                self._listed_at = now()
                self._processes = [root, *root.children(recursive=True)]
            return sum(process.memory_info().rss for process in self._processes)
        except psutil.Error:
            self._listed_at = 0.0  # so the next call lists them again
            return 0

    def cause_of_death(self) -> str:
        """Say why the worker's messages have stopped, in words that can follow "it"."""
        try:
            status = self._process.wait(timeout=1)
        except TimeoutExpired:
            return "sent something that cannot be read"
        if status < 0:
            return f"ended its process with the signal {-status} ({signal.strsignal(-status)})"
        return f"ended its process with the status {status}"

    def end(self) -> None:
        """Kill the worker, whatever it has started, and its guard."""
        if self._process.poll() is None:
            end_tree(self._process.pid)
        for process in (self._process, self._guard):
            process.kill()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()
            process.wait()


def _start_python(program: str, argument: int, **streams: Any) -> Popen[bytes]:
    """Start a new interpreter on the program, which finds the argument in `sys.argv[1]`."""
    command = [sys.executable, "-c", _PREAMBLE + program, str(argument), *map(str, sys.path)]
    # Sets keep one order in all workers, and numpy starts no threads that it will not use.
    environment = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", **os.environ}
    return Popen(command, stdin=PIPE, env=environment, **streams)


class Pool:
    """Some workers, each of which is replaced when it ends. Use it in a `with`, from one thread.

    Args:
        size: The number of workers.
        setup: A task that each worker runs first. Its result stays in the worker, and is the
            argument of all the work that follows.
        memory: The bytes that one worker may hold. It never gets more than its share of the
            machine's or the container's memory.
        is_quiet: Whether to drop what the workers print. Otherwise it goes to standard error.
    """

    def __init__(
        self,
        size: int = 1,
        setup: Task | None = None,
        memory: float = float("inf"),
        is_quiet: bool = False,
    ) -> None:
        self.size, self.setup, self._is_quiet = size, setup, is_quiet
        shares = min(size, cores()) + 1  # one for each worker that can be busy, and the parent's
        self._memory = min(memory, total_memory() / shares)
        self._workers: list[_Worker] = []
        self._inbox: SimpleQueue[tuple[_Worker, Any]] = SimpleQueue()
        self._limits_checked_at = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def running(self) -> list[Task]:
        """The tasks that have been handed out and are not done yet."""
        return [worker.progress.task for worker in self._workers if worker.progress]

    def start(self) -> None:
        """Start the workers that are missing.

        `events` does this anyway. Call it earlier to let them start while other work goes on.
        """
        while len(self._workers) < self.size:
            worker = _Worker(self._inbox, self._is_quiet)
            self._workers.append(worker)
            if self.setup:
                worker.begin(self.setup, is_setup=True)

    def events(self, next_task: Callable[[], Task | None]) -> Iterator[Said | Done]:
        """Give each idle worker a task, wait for a moment, and yield what has happened.

        `next_task` returns None when there is nothing to hand out. Call this in a loop, since the
        limits are enforced only here.
        """
        self.start()
        for worker in self._workers:
            if not worker.progress and (task := next_task()):
                worker.begin(task)
        # Read every message that is waiting first, so that no finished task is taken for late.
        with suppress(Empty):
            for _ in range(max(1, self._inbox.qsize())):
                worker, message = self._inbox.get(timeout=TICK)
                if worker in self._workers:
                    yield from self._receive(worker, message)
        if now() >= self._limits_checked_at + TICK:
            self._limits_checked_at = now()
            for worker in list(self._workers):
                yield from self._enforce_limits(worker)

    def run(
        self,
        work: Callable[..., Result],
        seconds: float = float("inf"),
        hear: Callable[[Any], object] = lambda _: None,
        tick: Callable[[], object] = lambda: None,
    ) -> Result:
        """Run one piece of work in a worker, and return what it returns or raise what it raises.

        `hear` is called with each message that the work says, and `tick` many times a second.
        If the worker has to be ended, or dies, this raises an `Ended`.
        """
        while not self._inbox.empty():  # a worker may have died while it was idle
            list(self.events(lambda: None))
        task = Task(work, seconds)
        waiting = [task]

        def next_task() -> Task | None:
            return waiting.pop() if waiting else None

        try:
            while True:
                tick()
                for event in list(self.events(next_task)):
                    if isinstance(event, Said):
                        hear(event.message)
                    elif event.error:
                        raise event.error
                    elif event.task is task:  # and not the setup
                        result: Result = event.result
                        return result
        finally:
            self.end(only_busy=True)

    def _receive(self, worker: _Worker, message: Any) -> Iterator[Said | Done]:
        """Take note of one message from a worker, and yield the event that it means, if any."""
        if message is None:
            yield from self._end_worker(worker, Crashed(worker.cause_of_death()))
            return
        progress = worker.progress
        if progress is None:
            return  # a late answer about a task that is done
        kind, step, content = message
        if kind == "place":
            progress.stack = content
            return
        progress.step = step
        progress.step_started = now()
        progress.stack = []
        if not progress.has_begun:
            progress.has_begun = True
            progress.started = now()
        if kind == "said":
            yield Said(progress.task, content)
        elif kind == "returned":
            worker.progress = None
            yield Done(progress.task, now() - progress.started, result=content)
        elif kind == "raised":
            worker.progress = None
            if progress.task is self.setup:  # without its setup the worker is of no use
                self._workers.remove(worker)
                worker.end()
            yield Done(progress.task, now() - progress.started, error=content)

    def _enforce_limits(self, worker: _Worker) -> Iterator[Done]:
        """End a worker that is past a limit. If only its step is late, tell it so instead."""
        progress = worker.progress
        if progress is None:
            return
        if progress.is_out_of_time():
            yield from self._end_worker(worker, OutOfTime("the time ran out"))
        elif worker.memory() > self._memory:
            limit = f"{self._memory / 2**30:.1f} GB"
            yield from self._end_worker(worker, OutOfMemory(f"ran out of memory, at {limit}"))
        elif progress.step and now() - progress.step_started >= progress.step.seconds:
            worker.send(progress.step.number)

    def _end_worker(self, worker: _Worker, error: Ended) -> Iterator[Done]:
        """End a worker. If it had a task, yield that as done with this error."""
        worker.end()
        self._workers.remove(worker)
        progress = worker.progress
        if progress:
            error.step, error.stack = progress.step, progress.stack
            yield Done(progress.task, now() - progress.started, error=error)

    def end(self, only_busy: bool = False) -> list[Done]:
        """End the workers, or only those that have a task, and return the unfinished tasks.

        Each has an `OutOfTime` as its error. There the `seconds` of the step are how long it ran.
        """
        cut_short: list[Done] = []
        for worker in list(self._workers):
            progress = worker.progress
            if progress and progress.step:
                age = now() - progress.step_started
                progress.step = progress.step._replace(seconds=round(age, 1))
            if progress or not only_busy:
                cut_short += self._end_worker(worker, OutOfTime("it was cut short"))
        return cut_short


# The pools of one worker that `within` keeps between calls. They are filed by process id, since a
# forked process must leave its parent's workers alone.
_idle_pools: dict[int, list[Pool]] = defaultdict(list)


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """Call `work` in a worker, and return its result or raise its exception.

    Any thread may call this. The worker is kept for the next call.

    Raises:
        TimeoutError: If the work takes more than so many seconds.
        ChildProcessError: If the worker dies, or outgrows its memory.
    """
    idle = _idle_pools[os.getpid()]
    try:
        pool = idle.pop()
    except IndexError:  # looking first would be a race between threads
        pool = Pool()
    try:
        return pool.run(work, seconds)
    finally:
        idle.append(pool)


@contextmanager
def standby(children: int = 1) -> Iterator[None]:
    """Start so many workers for `within` ahead of time, and end all its idle ones on leaving."""
    try:
        for _ in range(children):
            pool = Pool()
            _idle_pools[os.getpid()].append(pool)
            pool.start()
        yield
    finally:
        _end_idle_pools()


@atexit.register
def _end_idle_pools() -> None:
    for pool in _idle_pools.pop(os.getpid(), []):
        pool.end()
