"""A line of progress on a terminal, for the stretches in which pytest prints nothing."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from rich.console import Console

_QUIET_SECONDS = 2.0
# Save the cursor, turn wrapping off, erase the rest of the line, write the text, and restore both.
_SHOW = "\x1b7\x1b[?7l\x1b[K{}\x1b[?7h\x1b8"


class Status:
    """A line of text beside the cursor, which the next output covers.

    Make it before any test runs. It keeps a handle on the terminal, which pytest then redirects.
    """

    def __init__(self) -> None:
        # An old console of Windows would print the escapes as they are.
        is_able = os.isatty(1) and not Console().legacy_windows
        # This is a copy of standard output's descriptor, or None if nothing can be shown.
        self._terminal = os.dup(1) if is_able else None
        self._lock = threading.RLock()
        self._is_shown = False
        self._quiet_since = time.monotonic()

    def show(self, text: str) -> None:
        """Put this text beside the cursor, or erase the line if it is "". It needs a terminal."""
        with self._lock, suppress(OSError):
            if self._terminal is not None:
                plain = "".join(c for c in text if c.isprintable())
                os.write(self._terminal, _SHOW.format(plain).encode(errors="replace"))
                self._is_shown = bool(text)

    def clear(self) -> None:
        """Take the line away. Call this before anything else is printed."""
        with self._lock:
            self._quiet_since = time.monotonic()
            if self._is_shown:
                self.show("")

    @contextmanager
    def ticking(self, activity: Callable[[], str]) -> Iterator[None]:
        """Within the block, show the `activity` whenever the terminal has long been quiet."""
        if self._terminal is None:
            yield
            return
        is_over = threading.Event()

        def tick() -> None:
            while not is_over.wait(1):
                with self._lock:
                    if (quiet := time.monotonic() - self._quiet_since) > _QUIET_SECONDS:
                        self.show(f" {quiet:.0f} s in {activity()}")

        thread = threading.Thread(target=tick, daemon=True)
        thread.start()
        try:
            yield
        finally:
            is_over.set()
            thread.join()
            self.clear()

    def close(self) -> None:
        if self._terminal is not None:
            os.close(self._terminal)
            self._terminal = None
