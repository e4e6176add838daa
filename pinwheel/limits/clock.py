"""A clock that stands still while the process is stopped or the machine sleeps."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

LONGEST_TIMEOUT = 1_000_000
TICK = 0.05  # whoever waits for a limit reads the clock this often
_LONGEST_GAP = 1.0

_lock = threading.Lock()
_last_wall, _last_work, _asleep = time.monotonic(), time.process_time(), 0.0


def now() -> float:
    """Seconds from an arbitrary start. A long gap between two readings counts only as far as this
    process worked in it: no platform's own clock leaves out both a stop and a sleep."""
    global _last_wall, _last_work, _asleep
    with _lock:
        wall, work = time.monotonic(), time.process_time()
        if (idle := wall - _last_wall - max(0, work - _last_work)) > _LONGEST_GAP:
            _asleep += idle - TICK
        _last_wall, _last_work = wall, work
        return wall - _asleep


def check_timeout(timeout: float) -> float:
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise ValueError(f"timeout must be above 0 and at most {LONGEST_TIMEOUT}, not {timeout}")
    return timeout


@contextmanager
def after(seconds: float, stop: Callable[[], object]) -> Iterator[None]:
    """Calls `stop` if the block takes longer: for waiting on a program that is no worker."""
    deadline, is_over = now() + seconds, threading.Event()

    def watch() -> None:
        while not is_over.wait(min(TICK, seconds)):
            if now() >= deadline:
                stop()
                return

    thread = threading.Thread(target=watch, daemon=True)
    try:
        thread.start()
        yield
    finally:
        is_over.set()
        thread.join()
