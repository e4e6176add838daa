"""The parent's side: handing out work, and ending a worker that overruns its time or memory.

`multiprocessing`, and so pebble, runs the user's script again wherever it cannot fork, and lets no
`Pool` worker have children. loky cannot end one task. So a worker is a plain subprocess.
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
from subprocess import DEVNULL, PIPE, Popen
from typing import Any, Self, TypeVar

from pinwheel.limits.clock import TICK, now
from pinwheel.limits.worker import Limit, Place, end_tree

Result = TypeVar("Result")

_TO_START = 120.0
_PREAMBLE = "import signal, sys; signal.signal(2, signal.SIG_IGN); sys.path[:] = sys.argv[2:]; "
_SERVE = "from pinwheel.limits.worker import serve; serve()"
# A worker that is stuck in C would never notice that its parent was killed, so another does.
_GUARD = "sys.stdin.read(); from pinwheel.limits.worker import end_tree; end_tree(int(sys.argv[1]))"


class Ended(Exception):
    """The worker is gone. It was in `step`, at the end of `stack` if that is known."""

    step: Limit | None = None
    stack: list[Place]


class OutOfTime(Ended, TimeoutError):
    pass


class OutOfMemory(Ended, ChildProcessError):
    pass


class Crashed(Ended, ChildProcessError):
    pass


@dataclass(frozen=True, eq=False)
class Task:
    """`seconds` count once the worker has done its imports."""

    work: Callable[..., Any]
    seconds: float = float("inf")


@dataclass(frozen=True)
class Said:
    task: Task
    message: Any


@dataclass(frozen=True)
class Done:
    task: Task
    seconds: float
    result: Any = None
    error: Exception | None = None  # what the work raised, or an `Ended`


def cores() -> int:
    import psutil

    allowed = getattr(psutil.Process(), "cpu_affinity", list)  # macOS has no such setting
    return len(allowed()) or os.cpu_count() or 1


@dataclass
class _Progress:
    task: Task
    started: float = field(default_factory=now)
    has_begun: bool = False
    step: Limit | None = None
    step_started: float = 0.0
    stack: list[Place] = field(default_factory=list)


class _Worker:
    def __init__(self, inbox: SimpleQueue[tuple[Self, Any]], is_quiet: bool) -> None:
        self.progress: _Progress | None = None
        self._family: list[Any] = []
        self._counted = 0.0
        self._process = _python(_SERVE, 0, stdout=PIPE, stderr=DEVNULL if is_quiet else None)
        self._guard = _python(_GUARD, self._process.pid, stdout=DEVNULL, stderr=DEVNULL)
        threading.Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def _listen(self, inbox: SimpleQueue[tuple[Self, Any]]) -> None:
        """In a thread, since Windows can neither poll a pipe nor interrupt its reading."""
        assert self._process.stdout
        with suppress(Exception), self._process.stdout as stream:
            while True:
                inbox.put((self, pickle.load(stream)))
        inbox.put((self, None))

    def begin(self, task: Task, is_setup: bool = False) -> None:
        from pinwheel.limits.pickling import pickled  # slow to import

        order = pickled((task.work, is_setup))
        self.progress = _Progress(task)
        self.send(order)

    def send(self, order: bytes | int) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has died, which the next read will show
            pickle.dump(order, self._process.stdin)
            self._process.stdin.flush()

    def memory(self) -> int:
        import psutil

        with suppress(psutil.Error):
            if now() > self._counted + 10 * TICK:  # listing processes is slow
                root, self._counted = psutil.Process(self._process.pid), now()
                self._family = [root, *root.children(recursive=True)]
            return sum(process.memory_info().rss for process in self._family)
        self._counted = 0.0
        return 0

    def cause_of_death(self) -> str:
        with suppress(Exception):
            if (status := self._process.wait(1)) < 0:
                return f"ended its process with the signal {-status} ({signal.strsignal(-status)})"
            return f"ended its process with the status {status}"
        return "sent something that cannot be read"

    def end(self) -> None:
        if self._process.poll() is None:
            end_tree(self._process.pid)
        for process in (self._process, self._guard):
            process.kill()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()
            process.wait()


def _python(program: str, argument: int, **streams: Any) -> Popen[bytes]:
    command = [sys.executable, "-c", _PREAMBLE + program, str(argument), *map(str, sys.path)]
    # Sets keep one order in all workers, and numpy starts no threads that it will not use.
    settings = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", **os.environ}
    return Popen(command, stdin=PIPE, env=settings, **streams)


class Pool:
    """Up to `size` workers, each replaced when it ends. Use it in a `with`, from one thread.

    Each worker runs `setup` first, and gives the result to all its work as an argument. It may hold
    `memory` bytes, and no more than its share of the machine. `is_quiet` drops what it prints.
    """

    def __init__(
        self,
        size: int = 1,
        setup: Task | None = None,
        memory: float = float("inf"),
        is_quiet: bool = False,
    ) -> None:
        import psutil

        self.size, self.setup, self._is_quiet = size, setup, is_quiet
        self._memory = min(memory, psutil.virtual_memory().total / min(size + 1, cores() + 1))
        self._workers: list[_Worker] = []
        self._inbox: SimpleQueue[tuple[_Worker, Any]] = SimpleQueue()
        self._watched = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    @property
    def running(self) -> list[Task]:
        return [worker.progress.task for worker in self._workers if worker.progress]

    def start(self) -> None:
        """Replaces the workers that have ended. It need be called only to overlap their start."""
        while len(self._workers) < self.size:
            self._workers.append(worker := _Worker(self._inbox, self._is_quiet))
            if self.setup:
                worker.begin(self.setup, is_setup=True)

    def events(self, next_task: Callable[[], Task | None]) -> Iterator[Said | Done]:
        """Gives each idle worker a task, and yields what happens within a moment."""
        self.start()
        for worker in self._workers:
            if not worker.progress and (task := next_task()):
                worker.begin(task)
        with suppress(Empty):
            for _ in range(self._inbox.qsize() or 1):  # all of them, before anyone is called late
                worker, message = self._inbox.get(timeout=TICK)
                if worker in self._workers:
                    yield from self._receive(worker, message)
        if now() >= self._watched + TICK:
            self._watched = now()
            for worker in list(self._workers):
                yield from self._watch(worker)

    def run(
        self,
        work: Callable[..., Result],
        seconds: float = float("inf"),
        hear: Callable[[Any], object] = lambda _: None,
        tick: Callable[[], object] = lambda: None,
    ) -> Result:
        """What one piece of work returns or raises. `hear` gets what it says."""
        while not self._inbox.empty():  # a worker may have died while it was idle
            list(self.events(lambda: None))
        waiting = [task := Task(work, seconds)]
        try:
            while True:
                tick()
                for event in list(self.events(lambda: waiting.pop() if waiting else None)):
                    if isinstance(event, Said):
                        hear(event.message)
                    elif event.error:
                        raise event.error
                    elif event.task is task:
                        result: Result = event.result
                        return result
        finally:
            self.end(only_busy=True)

    def _receive(self, worker: _Worker, message: Any) -> Iterator[Said | Done]:
        if message is None or not (progress := worker.progress):
            if message is None:
                yield from self._end(worker, Crashed(worker.cause_of_death()))
            return
        kind, step, content = message
        if kind == "place":
            progress.stack = content
            return
        progress.step, progress.step_started, progress.stack = step, now(), []
        if not progress.has_begun:
            progress.has_begun, progress.started = True, now()
        if kind == "said":
            yield Said(progress.task, content)
        elif kind != "step":
            worker.progress = None
            result, error = (None, content) if kind == "raised" else (content, None)
            if error and progress.task is self.setup:
                self._workers.remove(worker)
                worker.end()
            yield Done(progress.task, now() - progress.started, result, error)

    def _watch(self, worker: _Worker) -> Iterator[Done]:
        if not (progress := worker.progress):
            return
        allowed = progress.task.seconds if progress.has_begun else _TO_START
        late = now() - progress.step_started - progress.step.seconds if progress.step else -1
        if now() - progress.started > allowed or (progress.step and late > progress.step.grace):
            yield from self._end(worker, OutOfTime("the time ran out"))
        elif worker.memory() > self._memory:
            limit = f"{self._memory / 2**30:.1f} GB"
            yield from self._end(worker, OutOfMemory(f"ran out of memory, at {limit}"))
        elif progress.step and late >= 0:
            worker.send(progress.step.number)

    def _end(self, worker: _Worker, how: Ended) -> Iterator[Done]:
        worker.end()
        self._workers.remove(worker)
        if progress := worker.progress:
            how.step, how.stack = progress.step, progress.stack
            yield Done(progress.task, now() - progress.started, error=how)

    def end(self, only_busy: bool = False) -> list[Done]:
        """Ends the workers. Each unfinished task comes back as out of time, with its step's age."""
        cut_short: list[Done] = []
        for worker in list(self._workers):
            if progress := worker.progress:
                age = now() - progress.step_started
                progress.step = progress.step and progress.step._replace(seconds=round(age, 1))
            if progress or not only_busy:
                cut_short += self._end(worker, OutOfTime("it was cut short"))
        return cut_short


# By process id, since a fork must leave its parent's workers alone.
_idle: dict[int, list[Pool]] = defaultdict(list)


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """`work()`, or TimeoutError. ChildProcessError means that the worker died or outgrew its
    memory. It serves any thread, and keeps the worker for the next call."""
    idle = _idle[os.getpid()]
    try:
        pool = idle.pop()
    except IndexError:
        pool = Pool()
    try:
        return pool.run(work, seconds)
    finally:
        idle.append(pool)


@contextmanager
def standby(children: int = 1) -> Iterator[None]:
    """Starts workers for `within` ahead of time, and ends all idle ones on leaving."""
    try:
        for _ in range(children):
            _idle[os.getpid()].append(pool := Pool())
            pool.start()
        yield
    finally:
        _end_idle()


@atexit.register
def _end_idle() -> None:
    for pool in _idle.pop(os.getpid(), []):
        pool.end()
