"""The worker's side: its loop, and what the work may call. The parent keeps the time."""

import _thread
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from queue import SimpleQueue
from traceback import format_exc, walk_stack
from types import FrameType
from typing import Any, Literal, NamedTuple

Kind = Literal["step", "place", "said", "returned", "raised"]
Place = tuple[str, int, str]  # a frame's file, line and function


class Overdue(BaseException):
    """Raised in a step whose time is up. No Exception, so that the work cannot swallow it."""


class Limit(NamedTuple):
    """A step, as the parent knows it."""

    number: int
    name: str
    seconds: float
    grace: float


@dataclass(frozen=True)
class _Step:
    limit: Limit
    counts: Callable[[FrameType], bool] | None


_numbers = count()
_steps: list[_Step] = []
_overdue: _Step | None = None
_to_parent: Any = None
_sending = threading.Lock()


@contextmanager
def step(
    name: str, seconds: float, counts: Callable[[FrameType], bool] | None = None, grace: float = 0.5
) -> Iterator[None]:
    """Raises `Overdue` in a block that takes too long, and ends the worker `grace` seconds later.

    If `counts` is false of the running frame by then, the block gets the same time again. Outside a
    worker, there is no limit.
    """
    depth = len(_steps)
    try:
        if _to_parent:
            _steps.append(_Step(Limit(next(_numbers), name, seconds, grace), counts))
            _send("step", None)
        yield
    finally:
        del _steps[depth:]


def say(message: object) -> None:
    """Reaches the parent as a `Said`, and starts the time of the present step anew."""
    _send("said", message)


def _send(kind: Kind, content: object) -> None:
    data = pickle.dumps((kind, next((s.limit for s in _steps[-1:]), None), content))
    with _sending:
        _to_parent.write(data)
        _to_parent.flush()


def serve() -> None:
    global _to_parent
    # What the work prints or reads must not touch the pipes.
    from_parent, _to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGINT, _interrupt)
    orders: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, orders), daemon=True).start()
    state: tuple[object, ...] = ()
    with suppress(OSError):  # the parent has gone
        while True:
            try:
                work, is_setup = pickle.loads(orders.get())
                _send("step", None)  # the imports are done, so the time starts
                outcome = work(*state)
                state, outcome = ((outcome,), None) if is_setup else (state, outcome)
                _steps.clear()
                _send("returned", outcome)
            except BaseException as error:
                _steps.clear()
                _send("raised", _portable(error))
            work = outcome = None


def _portable(error: BaseException) -> BaseException:
    """Not every error can be sent, and a worker's exit or Ctrl-C is not the parent's."""
    error.add_note(f"In the worker: {format_exc()}")
    with suppress(Exception):
        if isinstance(error, Exception):
            pickle.loads(pickle.dumps(error))
            return error
    return ChildProcessError(f"{type(error).__name__}: {error}")


def _listen(from_parent: Any, orders: SimpleQueue[bytes]) -> None:
    """The parent sends work, or the number of a step whose time is up."""
    global _overdue
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            if isinstance(order := pickle.load(from_parent), bytes):
                orders.put(order)
                continue
            frame = sys._current_frames()[threading.main_thread().ident or 0]
            late = next((s for s in _steps[-1:] if s.limit.number == order), None)
            if late and (late.counts is None or late.counts(frame)):
                stack = [(f.f_code.co_filename, n, f.f_code.co_name) for f, n in walk_stack(frame)]
                _send("place", stack[::-1])
                _overdue = late
                _thread.interrupt_main()
            else:
                _send("step", None)
            del frame
    end_tree(os.getpid())


def _interrupt(*_: object) -> None:
    """A Ctrl-C at the terminal ends up here too, and is left to the parent."""
    if _steps and _steps[-1] is _overdue and not _sending.locked():
        raise Overdue


def end_tree(pid: int) -> None:
    """Ends a process and all that it has started."""
    import psutil

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in [*root.children(recursive=True), root]:
            with suppress(psutil.Error):
                process.kill()
