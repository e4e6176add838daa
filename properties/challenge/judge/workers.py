"""Processes that can be ended at any moment, together with whatever they have started."""

import faulthandler
import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any

MOST_BYTES = 2 << 30  # that one worker may add to what it starts with

# The ends that only the parent may hold, or else no child would see them close.
_parent_ends: set[Connection] = set()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """`serve` runs in a process group of its own, which Ctrl-C at the terminal does not reach.

    The group's leader only waits for the parent to vanish, and then ends the group. So nothing is
    left behind even if the parent is killed.
    """

    def __init__(self, serve: Callable[[Connection], None], is_quiet: bool = True) -> None:
        with uninterrupted():
            self._lifeline, watched = Pipe()
            _parent_ends.add(self._lifeline)
            self._leader = _fork(0, lambda: _guard(watched), is_quiet=True)
            watched.close()
            self.connection, theirs = Pipe()
            _parent_ends.add(self.connection)
            self._pid = _fork(self._leader, lambda: _limited(serve, theirs), is_quiet)
            theirs.close()

    def send(self, message: Any) -> None:
        with suppress(OSError):  # it has died, which the next read will show
            self.connection.send(message)

    def end(self) -> str:
        """Ends it if need be, and says how it went."""
        with uninterrupted():
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._leader, signal.SIGKILL)
            os.kill(self._pid, signal.SIGKILL)  # in case it left the group
            os.waitpid(self._leader, 0)
            status = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
            for end in (self._lifeline, self.connection):
                _parent_ends.discard(end)
                end.close()
        if status < 0:
            return f"ended its process with the signal {-status} ({signal.strsignal(-status)})"
        return f"ended its process with the status {status}"


def messages(
    serve: Callable[[Connection], None], deadline: float, tick: Callable[[], None]
) -> list[Any]:
    """What one worker sends until it ends, or until `time.monotonic` reaches the deadline."""
    worker, received = Worker(serve), []
    try:
        while time.monotonic() < deadline:
            tick()
            if worker.connection.poll(0.1):
                received.append(worker.connection.recv())
    except (EOFError, OSError):
        pass
    finally:
        worker.end()
    return received


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until the block is over."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _fork(group: int, work: Callable[[], None], is_quiet: bool) -> int:
    with warnings.catch_warnings(action="ignore"):  # of threads, such as numpy's idle ones
        pid = os.fork()
    if pid:
        with suppress(OSError):  # both sides set it, so that neither has to wait for the other
            os.setpgid(pid, group)
        return pid
    try:
        os.setpgid(0, group)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_SETMASK, set())
        for end in _parent_ends:
            end.close()
        _redirect(is_quiet)
        work()
    finally:
        os._exit(0)


def _redirect(is_quiet: bool) -> None:
    """What a user's code prints must not mix with the verdict."""
    null = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(null if is_quiet or stream == 0 else 2, stream)
    sys.stdout = sys.stderr = os.fdopen(os.dup(2), "w", buffering=1, errors="backslashreplace")
    faulthandler.disable()
    warnings.simplefilter("ignore")


def _guard(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os.killpg(0, signal.SIGKILL)


def _limited(serve: Callable[[Connection], None], connection: Connection) -> None:
    import resource  # here, so that the package still imports where there is no fork

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError, ValueError):  # there is no /proc, or a lower limit is already in force
        page = resource.getpagesize()
        used = int(Path("/proc/self/statm").read_text().split()[0]) * page
        share = os.sysconf("SC_PHYS_PAGES") * page // (cores() + 1)
        limit = used + min(MOST_BYTES, share)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    serve(connection)
