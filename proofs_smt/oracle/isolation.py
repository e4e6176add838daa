"""A time limit that nothing can overrun: the work runs in a child process, which is then ended."""

import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import TypeVar, cast

Result = TypeVar("Result")

LONGEST_TIMEOUT = 1_000_000


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """`work()`, or TimeoutError. ChildProcessError means that the child died without an answer."""
    # Forking spares the child its imports, but is safe on Linux only.
    context = get_context("fork") if sys.platform == "linux" else get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(work, sender, seconds), daemon=True)
    with receiver, sender:
        child.start()
        sender.close()
        try:
            if not receiver.poll(seconds):
                raise TimeoutError
            outcome = receiver.recv()
        except EOFError:
            raise ChildProcessError("the solver's process died") from None
        finally:
            child.kill()
            child.join()
    if isinstance(outcome, Exception):
        raise outcome
    return cast(Result, outcome)


def _serve(work: Callable[[], object], sender: Connection, seconds: float) -> None:
    if hasattr(signal, "alarm"):  # in case the parent is killed before it can end us
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(seconds) + 5)
    with suppress(KeyboardInterrupt, BrokenPipeError):
        try:
            sender.send(work())
        except Exception as error:
            sender.send(error)
