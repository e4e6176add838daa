"""The worker's side: the loop that does the work, and the functions that the work may call.

The parent writes to the worker's standard input. It sends either an *order*, which is pickled work,
or the number of a step whose time is up. A *step* is a named part of the work with a time limit of
its own, as in `with step("the reduction", 10): ...`. The parent keeps all the time.

The worker writes *messages* to its standard output. Each has a kind, the step that the work is in,
and some content.

| kind | content | meaning |
| --- | --- | --- |
| "step" | none | The time of the present step, or of the work, starts now. |
| "place" | a stack of calls | This is where the step was when its time ran out. |
| "said" | any value | The work has called `say`. |
| "returned" | the result | The work is done. |
| "raised" | the exception | The work has failed. |
"""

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
Place = tuple[str, int, str]  # of one call in a stack: its file, its line and its function


class Overdue(BaseException):
    """Raised inside a step whose time is up. `except Exception` does not catch it by accident."""


class Limit(NamedTuple):
    """What the parent is told about a step. `step` explains the fields."""

    number: int
    name: str
    seconds: float
    grace: float


@dataclass(frozen=True)
class _Step:
    limit: Limit
    counts: Callable[[FrameType], bool] | None


_step_numbers = count()
_open_steps: list[_Step] = []  # the innermost is last, and only its limit is watched
_overdue_step: _Step | None = None
_to_parent: Any = None  # the pipe for messages, or None outside a worker
_sending = threading.Lock()


@contextmanager
def step(
    name: str, seconds: float, counts: Callable[[FrameType], bool] | None = None, grace: float = 0.5
) -> Iterator[None]:
    """Raise `Overdue` inside the `with` block if it takes too long. Outside a worker, do nothing.

    Args:
        name: What to call the step if the worker has to be ended in it.
        seconds: The time that the block may take.
        counts: If given, it is called with the running frame when the time is up. If it returns
            false, the time did not count, and the block gets the same time again.
        grace: If the block still runs so many seconds after its time was up, the parent ends the
            worker. That happens to code that is stuck in C, where no exception can reach it.
    """
    depth = len(_open_steps)
    try:
        if _to_parent:
            limit = Limit(next(_step_numbers), name, seconds, grace)
            _open_steps.append(_Step(limit, counts))
            _send("step", None)
        yield
    finally:
        del _open_steps[depth:]


def say(message: object) -> None:
    """Send a value to the parent, which gets it as a `Said`. The step's time starts anew."""
    _send("said", message)


def _innermost_step() -> _Step | None:
    # Two threads call this, so the list may be emptied at any moment. A slice cannot fail.
    last = _open_steps[-1:]
    return last[0] if last else None


def _send(kind: Kind, content: object) -> None:
    """Write one message to the parent."""
    from pinwheel.limits.pickling import pickled_reply  # slow to import, and only workers need it

    present = _innermost_step()
    data = pickled_reply((kind, present.limit if present else None, content))
    with _sending:
        _to_parent.write(data)
        _to_parent.flush()


def serve() -> None:
    """Be a worker: carry out one order after another, until the parent goes away."""
    from pinwheel.limits.pickling import unpickled_order

    global _to_parent
    from_parent, _to_parent = _take_over_pipes()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGINT, _raise_if_overdue)
    orders: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, orders), daemon=True).start()
    arguments: tuple[object, ...] = ()  # for all work: the result of the setup, if there is one
    with suppress(OSError):  # the parent has gone
        while True:
            try:
                work, is_setup = unpickled_order(orders.get())
                _send("step", None)  # unpickling has done the imports, so the time starts now
                result = work(*arguments)
                if is_setup:
                    arguments, result = (result,), None
                _open_steps.clear()
                _send("returned", result)
            except BaseException as error:
                _open_steps.clear()
                _send("raised", _sendable(error))
            work = result = None  # an idle worker should not hold on to their memory


def _take_over_pipes() -> tuple[Any, Any]:
    """Return the standard input and output as private streams, out of the work's reach.

    What the work reads is then empty, and what it prints goes to standard error.
    """
    from_parent = os.fdopen(os.dup(0), "rb")
    to_parent = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return from_parent, to_parent


def _sendable(error: BaseException) -> BaseException:
    """Return the error with its traceback as a note, or a ChildProcessError that stands for it.

    The stand-in is for an error that does not survive pickling, and for one such as SystemExit,
    which would end the parent too.
    """
    from pinwheel.limits.pickling import pickled_reply

    error.add_note(f"In the worker: {format_exc()}")
    if isinstance(error, Exception):
        with suppress(Exception):
            pickle.loads(pickled_reply(error))
            return error
    return ChildProcessError(f"{type(error).__name__}: {error}")


def _listen(from_parent: Any, orders: SimpleQueue[bytes]) -> None:
    """Read from the parent, in a thread of its own. End this process when the parent has gone."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            received = pickle.load(from_parent)
            if isinstance(received, bytes):
                orders.put(received)
            else:
                _time_is_up(step_number=received)
    end_tree(os.getpid())


def _time_is_up(step_number: int) -> None:
    """Interrupt the work if it is still in this step, and otherwise have the time start anew."""
    global _overdue_step
    frame = sys._current_frames()[threading.main_thread().ident or 0]
    present = _innermost_step()
    if present is None or present.limit.number != step_number:
        _send("step", None)  # the step has ended in the meantime
        return
    if present.counts is not None and not present.counts(frame):
        _send("step", None)  # the time did not count
        return
    stack = [(f.f_code.co_filename, line, f.f_code.co_name) for f, line in walk_stack(frame)]
    _send("place", stack[::-1])
    _overdue_step = present
    _thread.interrupt_main()  # as if by SIGINT, so `_raise_if_overdue` runs next


def _raise_if_overdue(*_: object) -> None:
    """Handle SIGINT: raise `Overdue` if the present step's time is up.

    A Ctrl-C at the terminal arrives here too, and is left to the parent. Nothing is raised in the
    middle of a message, since the parent could not read on after half of one.
    """
    present = _innermost_step()
    if present is not None and present is _overdue_step and not _sending.locked():
        raise Overdue


def end_tree(pid: int) -> None:
    """End a process, and all the processes that it has started."""
    import psutil

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in [*root.children(recursive=True), root]:
            with suppress(psutil.Error):
                process.kill()
