"""A time limit that nothing can overrun: the work runs in a child process, which is then ended.

`multiprocessing` is no use here. Its workers may have no children, and where it spawns it runs the
user's script again. So a child is a plain fork where that is safe, and else a fresh interpreter,
which is kept for the next call because its imports are slow.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from typing import IO, Any, TypeVar, cast

Result = TypeVar("Result")
Work = Callable[[], object]

LONGEST_TIMEOUT = 1_000_000

_SERVER = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from proofs_smt.oracle.isolation import serve_standard_streams as serve; serve()"
)


def check_timeout(timeout: float) -> float:
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise ValueError(f"timeout must be above 0 and at most {LONGEST_TIMEOUT}, not {timeout}")
    return timeout


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """`work()`, or TimeoutError. ChildProcessError means that the child died without an answer."""
    try:
        child = _idle.pop()
    except IndexError:
        child = _Child(work)
    if not child.is_alive():
        child.end()
        return within(seconds, work)
    try:
        outcome = child.run(seconds, work)
    except BaseException:
        child.end()
        raise
    if child.inherited is None:
        _idle.append(child)
    else:
        child.end()
    if isinstance(outcome, Exception):
        raise outcome
    return cast(Result, outcome)


@contextmanager
def standby(children: int = 1) -> Iterator[None]:
    """Start children now, while no thread makes a fork unsafe. On leaving, end every child."""
    try:
        _idle.extend(_Child(None) for _ in range(children))
        yield
    finally:
        _end_all()


def _may_fork() -> bool:
    return sys.platform == "linux" and len(sys._current_frames()) == 1


class _Child:
    """Does one piece of work after another. A fork may instead inherit a single piece."""

    def __init__(self, work: Work | None) -> None:
        self.inherited, self._is_ready = None, False
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()  # a process id must not be used once it has been waited for
        self._has_ended = False
        if _may_fork():
            self.inherited = work
            self._fork()
        else:
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _SERVER], stdin=pipe, stdout=pipe
            )
            self._orders = cast(IO[bytes], self._process.stdin)
            self._answers = cast(BufferedReader, self._process.stdout)
            _send(self._orders, sys.path)
        _living.add(self)

    def _fork(self) -> None:
        (from_parent, to_child), (from_child, to_parent) = os.pipe(), os.pipe()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                os.close(to_child)
                os.close(from_child)
                _serve(os.fdopen(from_parent, "rb"), os.fdopen(to_parent, "wb"), self.inherited)
            finally:
                os._exit(0)
        os.close(from_parent)
        os.close(to_parent)
        self._orders, self._answers = os.fdopen(to_child, "wb"), os.fdopen(from_child, "rb")

    def is_alive(self) -> bool:
        """False only of a spawned child that has worked before, and died while it was idle."""
        return not (self._is_ready and self._process and self._process.poll() is not None)

    def run(self, seconds: float, work: Work) -> object:
        is_late = threading.Event()

        def expire() -> None:
            is_late.set()
            self.kill()

        timer = threading.Timer(seconds, expire)
        try:
            # The clock starts once the child has done its imports, and stops when it answers.
            self._is_ready = self._is_ready or pickle.load(self._answers)
            _send(self._orders, (seconds, None if self.inherited else work))
            timer.start()
            try:
                self._answers.peek(1)
            finally:
                timer.cancel()
                timer.join()
            if is_late.is_set():
                raise TimeoutError
            return pickle.load(self._answers)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            raise ChildProcessError("the solver's process died") from None

    def kill(self) -> None:
        with self._lock, suppress(ProcessLookupError):
            if self._process:
                self._process.kill()
            elif not self._has_ended:
                os.kill(self._pid, signal.SIGKILL)

    def end(self) -> None:
        self.kill()
        with self._lock, suppress(ChildProcessError):
            if not self._has_ended:
                self._has_ended = True
                _living.discard(self)
                self._process.wait() if self._process else os.waitpid(self._pid, 0)
        for stream in (self._orders, self._answers):
            with suppress(OSError):
                stream.close()


_idle: list[_Child] = []
_living: set[_Child] = set()


@atexit.register
def _end_all() -> None:
    _idle.clear()
    for child in list(_living):
        child.end()


def _disown() -> None:
    """A fork must leave its parent's children alone."""
    _strangers.extend(_living)  # dropping them would warn of open pipes
    _idle.clear()
    _living.clear()


_strangers: list[_Child] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def serve_standard_streams() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever is printed must not mix with the answers
    _serve(sys.stdin.buffer, answers, None)


def _serve(orders: IO[bytes], answers: IO[bytes], inherited: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    # The alarm ends this process if the parent is killed before it can.
    if alarm := getattr(signal, "alarm", None):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
    with suppress(KeyboardInterrupt, BrokenPipeError, EOFError):
        _send(answers, True)
        while True:
            seconds, work = pickle.load(orders)
            if alarm:
                alarm(int(seconds) + 5)
            try:
                outcome = (work or inherited)()
            except Exception as error:
                outcome = error
            if alarm:
                alarm(0)
            _send(answers, outcome)
            del work, outcome
