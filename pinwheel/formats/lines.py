"""A file with an instance on each line, read as a stream so that it may have any length."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

from pinwheel.formats.files import encoding_of, failing, name_of
from pinwheel.formats.periods import parse_periods
from pinwheel.formats.reporting import BadInput, Note, located
from pinwheel.problems import Instance, Invalid, TooLarge

MAX_LINE = 1 << 20


def instance_lines(path: str, note: Note) -> Iterator[tuple[int, Instance | BadInput]]:
    """Each line's number, with its instance or its fault."""
    for number, line in numbered_lines(path):
        yield number, line_instance(line, note) if isinstance(line, str) else line


def numbered_lines(path: str) -> Iterator[tuple[int, str | BadInput]]:
    """Each line's number, with its text or its fault. Blank lines and comments are left out."""
    with (
        located(name_of(path)),
        failing("cannot be read"),
        # Not sys.stdin: at exit Python would wait for the thread that is reading it.
        os.fdopen(os.dup(0), "rb") if path == "-" else Path(path).open("rb") as raw,
        io.TextIOWrapper(raw, encoding_of(raw.peek(8)), "replace") as file,
    ):
        for number, line in enumerate(iter(lambda: file.readline(MAX_LINE), ""), start=1):
            if len(line) == MAX_LINE and not line.endswith("\n"):
                while (rest := file.readline(MAX_LINE)) and not rest.endswith("\n"):
                    pass
                yield number, BadInput(f"it has more than {MAX_LINE:,} characters")
            elif (text := line.strip(" \t\n\ufeff\x1a\0\xa0,;"))[:1] not in ("", "#"):
                yield number, text


def line_instance(text: str, note: Note) -> Instance | BadInput:
    try:
        return parse_periods(text, note)
    except (BadInput, Invalid, TooLarge) as error:
        return BadInput(str(error).removeprefix("line 1: ").removeprefix("line 1, "))
