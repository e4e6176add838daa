"""Reading a file that has an instance on each line, as a stream so that it may have any length."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

from pinwheel.formats.files import encoding_of, failing, name_of
from pinwheel.formats.periods import Periods, parse_tasks
from pinwheel.formats.reporting import BadInput, Note, located
from pinwheel.formats.stated_problem import stated_problem
from pinwheel.problems import Instance, Invalid, Problem, TooLarge

MAX_LINE = 1 << 20  # characters
# Spaces, a byte order mark, the end marks of old programs, and a spreadsheet's empty cells.
_PADDING = " \t\n\ufeff\x1a\0\xa0,;"


def numbered_lines(path: str, asked: Problem | None = None) -> Iterator[tuple[int, str | BadInput]]:
    """Yield each line's number with its text, leaving out blank lines and comments.

    For a line that is too long, an error takes the place of the text, so that the rest can go on.
    But a comment or title that names another problem than packing ends the reading, unless the
    user has `asked` for a problem, since it would be about all lines.
    """
    with (
        located(name_of(path)),
        failing("cannot be read"),
        # Not sys.stdin: at exit Python would wait for the thread that is reading it.
        os.fdopen(os.dup(0), "rb") if path == "-" else Path(path).open("rb") as raw,
        io.TextIOWrapper(raw, encoding_of(raw.peek(8)), "replace") as file,
    ):
        lines = iter(lambda: file.readline(MAX_LINE), "")
        for number, line in enumerate(lines, start=1):
            if len(line) == MAX_LINE and not line.endswith("\n"):
                for rest in lines:  # skip to the end of this line
                    if rest.endswith("\n"):
                        break
                yield number, BadInput(f"it has more than {MAX_LINE:,} characters")
                continue
            text = line.strip(_PADDING)
            is_comment = text.startswith("#")
            if not asked and (is_comment or text.replace(" ", "").replace(":", "").isalpha()):
                _refuse_other_problem(number, text)
            if text and not is_comment:
                yield number, text


def _refuse_other_problem(number: int, remark: str) -> None:
    with located(f"line {number}"):
        problem = stated_problem(remark, names=(), found=None, asked=None)
        if problem not in (None, "packing"):
            raise BadInput(f"it says that the problem is {problem}; add --problem {problem}")


def line_periods(text: str, note: Note, asked: Problem | None = None) -> Periods | BadInput:
    """Return the periods on one line, or the error that says why it cannot be read."""
    try:
        return parse_tasks(text, note, asked)
    except (BadInput, Invalid, TooLarge) as error:
        return BadInput(str(error).removeprefix("line 1: ").removeprefix("line 1, "))


def line_instance(text: str, note: Note) -> Instance | BadInput:
    """Do what `line_periods` does, but leave out the names and the problem."""
    periods = line_periods(text, note, asked="packing")
    return periods if isinstance(periods, BadInput) else periods.instance
