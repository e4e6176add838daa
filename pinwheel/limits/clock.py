"""A clock that stands still while the process is stopped or the machine sleeps.

If a laptop is closed for an hour during a run with a limit of 60 s, the run should go on with the
time that it had. No platform's own clock leaves out both a sleep and a stop such as Ctrl-Z. But
whoever waits for a limit reads this clock many times a second. So a long gap between two readings,
in which the process did no work either, must have been a pause, and is not counted.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

LONGEST_TIMEOUT = 1_000_000  # seconds. Some platforms refuse to wait for much longer.
TICK = 0.05  # whoever waits for a limit reads the clock this often
_LONGEST_GAP = 1.0  # between two readings. A busy machine may delay one, but hardly by so much.

_lock = threading.Lock()
_last_wall = time.monotonic()  # the time of the last reading
_last_work = time.process_time()  # the CPU seconds that the process had used by then
_asleep = 0.0  # the length of all pauses so far


def now() -> float:
    """Return the seconds since some arbitrary moment, without those in which the process paused."""
    global _last_wall, _last_work, _asleep
    with _lock:
        wall, work = time.monotonic(), time.process_time()
        idle = (wall - _last_wall) - max(0, work - _last_work)
        if idle > _LONGEST_GAP:
            _asleep += idle - TICK
        _last_wall, _last_work = wall, work
        return wall - _asleep


def check_timeout(timeout: float) -> float:
    """Return the timeout, or raise ValueError if it is no allowed number of seconds."""
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise ValueError(f"timeout must be above 0 and at most {LONGEST_TIMEOUT}, not {timeout}")
    return timeout


@contextmanager
def after(seconds: float, stop: Callable[[], object]) -> Iterator[None]:
    """Call `stop`, from another thread, if the `with` block takes longer than so many seconds.

    This limits the wait for a program that is no worker, such as Coq: `stop` ends that program.
    """
    deadline = now() + seconds
    block_is_over = threading.Event()

    def watch() -> None:
        while not block_is_over.wait(min(TICK, seconds)):
            if now() >= deadline:
                stop()
                return

    thread = threading.Thread(target=watch, daemon=True)
    try:
        thread.start()
        yield
    finally:
        block_is_over.set()
        thread.join()
