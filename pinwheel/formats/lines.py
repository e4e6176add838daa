"""A file with an instance on each line, read as a stream so that it may have any length."""

import codecs
import io
import os
from collections.abc import Iterator
from pathlib import Path

from pinwheel.formats.charsets import decode
from pinwheel.formats.files import name_of
from pinwheel.formats.periods import parse_periods
from pinwheel.formats.reporting import BadInput, Note, located, unheard
from pinwheel.problems import Instance, Invalid, TooLarge

MAX_LINE = 1 << 20
_WIDE = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def instance_lines(path: str, note: Note) -> Iterator[tuple[int, Instance | BadInput]]:
    """Each line's number, with its instance or its fault. Blank lines and comments are left out."""
    with located(name_of(path)):
        try:
            with _open(path) as file:
                for number, line in enumerate(iter(lambda: file.readline(MAX_LINE), ""), start=1):
                    if len(line) == MAX_LINE and not line.endswith("\n"):
                        while (rest := file.readline(MAX_LINE)) and not rest.endswith("\n"):
                            pass
                        yield number, BadInput(f"it has more than {MAX_LINE:,} characters")
                    elif (text := line.strip(" \t\n\ufeff\x1a\0\xa0,;"))[:1] not in ("", "#"):
                        yield number, _instance(text, note)
        except OSError as error:
            raise BadInput(f"cannot be read: {error.strerror}") from None


def _open(path: str) -> io.TextIOWrapper:
    # Not sys.stdin: at exit Python would wait for the thread that is reading it.
    file = os.fdopen(os.dup(0), "rb") if path == "-" else Path(path).open("rb")  # noqa: SIM115
    start = file.peek(8)[:8]
    encoding = next((name for mark, name in _WIDE if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in start[:2]:
        encoding = "utf-16-be" if start[0] == 0 else "utf-16-le"
    try:
        decode(start if encoding == "utf-8" else b"", unheard)  # names a workbook or a PDF as such
    except BadInput:
        file.close()
        raise
    return io.TextIOWrapper(file, encoding, errors="replace")


def _instance(text: str, note: Note) -> Instance | BadInput:
    try:
        return parse_periods(text, note)
    except (BadInput, Invalid, TooLarge) as error:
        return BadInput(str(error).removeprefix("line 1: ").removeprefix("line 1, "))
