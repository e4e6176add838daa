"""Periods with no header. Line breaks mean nothing in a list, but the writer may have meant them.

Where the layout suggests another reading, the density says which is likelier, since hardly anyone
asks about a list above density one. If that is the plain list, it is read with a note. If not, the
file is refused.
"""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from pinwheel.formats.numerals import doubtful_separator, parse_list
from pinwheel.formats.reporting import BadInput, Note, part_of, readings, shown
from pinwheel.formats.tables import is_numbering
from pinwheel.problems import Instance

SEVERAL = "several instances", "put one on each line, and use --each"
COUNTED = "periods with counts", "write 4x2 for two of period 4"
_ONE_LIST = "one list", "put brackets around it"
# "periods: 2 4 4", or any name before a bracket or before the only line, or "(a_1, a_2) =".
_LABEL = re.compile(
    r"\A(\s*)(?:(?:\w+ )*periods? *:?[:=]|[^\W\d][\w ]*:?[:=](?=\s*[\[({]|.*\s*\Z))"
    r"(?:\s*\([a-z][\w, .]*\) *=)?|\A *\([a-z][\w, .]*\) *="
    r'|\A\s*+"?(?:periods?(?![a-z])[^\d\n\t,;]*+|[ap]_i *)[\t,;](?=.*[\s,;]*\Z)',
    re.I,
)
_CALL = re.compile(r"\b(?:(?:np\.|numpy\.)?array|list|tuple)\((\[[^][]*\])\)")
_SENTENCE = re.compile(r"\A(\s*)([^\d\[({]*+)([\[({][^\[\](){}]+[\])}])(\D*)\Z")
_NAME = re.compile(r"[^\W\d].*|.*[:=.)]")
_LINE = re.compile(r"[^\s,;].*")
_WORD = re.compile(r"[^\s,;\"']+")
_BRACKETED = re.compile(r"[\[({][^\[\](){}]*[\])}][^\[({]*[\[({]")
# The layout is judged by this much of a long file.
_LINES, _CHARACTERS = 200, 20_000


def parse_lines(text: str, has_header: bool, note: Note) -> Instance:
    text = _LABEL.sub(r"\1", text)
    if len(text) < _CHARACTERS and (sentence := _SENTENCE.match(text := _CALL.sub(r"\1", text))):
        if call := re.search(r"\b\w\w+\Z", sentence[2]):
            raise BadInput(f"{shown(call[0])} is not evaluated; list the periods, or write 5..9")
        if re.search(r"\w", sentence[2] + sentence[4]):
            note(f"only {shown(sentence[3])} is read, and not the words around it")
        text = part_of(text, *sentence.span(3))
    opening = text.lstrip()[:_CHARACTERS]
    if _BRACKETED.search(opening):
        try:
            return parse_list(text)
        except BadInput as error:
            raise BadInput(f"{error}; {readings('the brackets', SEVERAL, COUNTED)}") from None
    if opening.startswith(("[", "(", "{")):
        instance = parse_list(text, note=note)
        if re.search(r"\d[ ,]+\d+ *;\s*\d", opening):
            note("the semicolons could end instances (use --each); all is read as one list")
        return instance
    what, groups = _groups(opening)
    lines = [_WORD.findall(group) for group in groups[:_LINES]]
    if len(opening) == _CHARACTERS:
        del lines[-1:]  # it may be cut short
    if len(lines) > 1 and min(map(len, lines)) > 1:
        _refuse_labels(what, lines)
    instance = parse_list(text, note=note)
    if len(lines) > 1:
        _weigh_count(instance, lines, has_header, note)
        _weigh_lines(instance, what, lines, groups[0].rstrip().endswith(","), note)
    return instance


def _groups(text: str) -> tuple[str, list[str]]:
    """The widest pieces that the writer set apart, with a word for them."""
    lines = _LINE.findall(text)
    if len(lines) == 1 and not doubtful_separator(text):
        mark = ";" if ";" in text else "," if ", " in text else None
        pieces = [piece for piece in text.split(mark) if _WORD.search(piece)]
    elif all(len(_WORD.findall(line)) == 1 for line in lines):
        pieces = re.split(r"\n[ \t,;]*\n", text.strip())
    else:
        pieces = []
    if len(pieces) > 1 and all(len(_WORD.findall(piece)) > 1 for piece in pieces):
        return "the groups", pieces
    return "the lines", lines


def _refuse_labels(what: str, lines: list[list[str]]) -> None:
    firsts = [line[0] for line in lines]
    if is_numbering(firsts, 0, 1):
        how = 'add a header that calls a column "period"'
        raise BadInput(readings(what, ("numbered rows", how), _ONE_LIST))
    if len(lines) == 2 and len(lines[0]) == len(lines[1]) and is_numbering(lines[0], 0, 1):
        above = "the tasks' numbers above their periods", "remove the numbers"
        raise BadInput(readings(what, above, _ONE_LIST))
    if all(len(line) > 2 and _NAME.fullmatch(line[0]) for line in lines):
        raise BadInput("each line has a name and a list; for an instance on each line, use --each")


def _weigh_count(instance: Instance, lines: list[list[str]], has_header: bool, note: Note) -> None:
    """A first line that holds the number of periods below it."""
    first, others = instance.runs[0][0], instance.tasks - 1
    is_column = max(map(len, lines)) == 1
    if len(lines[0]) > 1 or (is_column and (first != others or has_header)):
        return
    density = _density(instance)
    if is_column:
        rest = list(islice(instance.periods(), 1, _LINES))
        is_count = first > rest[0] and rest == sorted(rest) and density > 1
    else:
        is_count = first == others and (first > 2 or density > 1)
    count = "the number of periods", "remove it, or put # before it"
    both = readings(f"the {first} at the top", ("a period", "put brackets around the list"), count)
    if is_count:
        raise BadInput(both)
    note(f"{both}; it is read as a period")


def _weigh_lines(
    instance: Instance, what: str, lines: list[list[str]], is_wrapped: bool, note: Note
) -> None:
    """Several lines of several numbers: instances, or a table that lacks its header."""
    rows = []
    for line in lines:
        with suppress(BadInput):  # such as a line that ends in dots
            rows.append(parse_list(" ".join(line)))
    if len(rows := [row for row in rows if row.tasks > 1]) < 2:
        return
    density = _density(instance)
    choices = [_ONE_LIST, ("an instance on each line", "use --each")]
    ordered = [row.runs for row in rows if list(row.runs) == sorted(row.runs) and row.tasks > 2]
    restarts = len(ordered) == len(rows) and ordered[0][-1][0] > ordered[1][0][0]
    is_other = density > 1 and (restarts or sum(2 * _density(row) > 1 for row in rows) > 1)
    if not is_wrapped and all(len(line) == 2 and "".join(line).isdigit() for line in lines):
        choices.append(("two columns", 'head them "period" and "count", or "task" and "period"'))
        as_counts = sum(Fraction(int(count), int(period)) for period, count in lines)
        is_other = is_other or density > 1 >= as_counts or as_counts == 1 != density
    if is_other:
        raise BadInput(readings(what, *choices))
    if not is_wrapped:
        note(f"{readings(what, *choices)}; they are read as one list")


def _density(instance: Instance) -> Fraction:
    """Of the shortest periods, since an exact sum over a long list would take minutes."""
    return sum((Fraction(c, a) for a, c in islice(instance.counts.items(), _LINES)), Fraction())
