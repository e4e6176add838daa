"""Reading a file that has an instance on each line, as a stream so that it may have any length.

An instance is a list of periods. `asked` is the problem that the user chose with --problem, which
is packing, covering or exact, or None if the user chose none.
"""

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

    The path "-" means standard input. For a line that is too long, an error is yielded in place of
    the text, so that the other lines can still be read.

    A comment or a line of words such as "problem: covering" would be about the whole file. So
    unless the user has `asked` for a problem, such a line raises `BadInput` if it speaks of any but
    packing.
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
    """Refuse the comment or title on line `number` if it states or mentions covering or exact."""
    with located(f"line {number}"):
        problem = stated_problem(remark, names=(), found=None, asked=None)
        if problem not in (None, "packing"):
            raise BadInput(f"it says that the problem is {problem}; add --problem {problem}")


def line_periods(text: str, note: Note, asked: Problem | None = None) -> Periods | BadInput:
    """Return the periods on one line, or else the error that says why it cannot be read.

    The error loses its "line 1", which is the line's number within `text` and not in the file.
    """
    try:
        return parse_tasks(text, note, asked)
    except (BadInput, Invalid, TooLarge) as error:
        return BadInput(str(error).removeprefix("line 1: ").removeprefix("line 1, "))


def line_instance(text: str, note: Note) -> Instance | BadInput:
    """Do what `line_periods` does, but leave out the names and the problem."""
    # With a problem asked for, a line is not refused for leaving its problem in doubt.
    periods = line_periods(text, note, asked="packing")
    return periods if isinstance(periods, BadInput) else periods.instance
