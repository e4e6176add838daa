"""Periods with no header. Line breaks mean nothing in a list, but the writer may have meant them.

Where the layout suggests another reading, the density says which is likelier, since hardly anyone
asks about a list above density one. If that is the plain list, it is read with a note. If not, the
file is refused.
"""

import re
from fractions import Fraction
from itertools import islice

from pinwheel.formats.documents import instance_of
from pinwheel.formats.numerals import doubtful_separator, parse_list, parse_run
from pinwheel.formats.period_tables import MAX_ROWS, missing, refuse_totals
from pinwheel.formats.reporting import BadInput, Note, line_at, readings, shown
from pinwheel.formats.tables import is_numbering
from pinwheel.problems import Instance

EACH = "use --each"

_ONE_LIST = "one list", "put brackets around it"
# "periods: 2 4 4", or any name before a bracket or before the only line, or "(a_1, a_2) =".
_LABEL = re.compile(
    r"\A(\s*)(?:(?:\w+ )*periods? *:?[:=]|[^\W\d][\w ]*:?[:=](?=\s*[\[({]|.*\s*\Z))"
    r"(?:\s*\([a-z][\w, .]*\) *=)?|\A *\([a-z][\w, .]*\) *=",
    re.I,
)
_CALL = re.compile(r"\b(?:(?:np\.|numpy\.)?array|list|tuple)\((\[[^][]*\])\)")
_SENTENCE = re.compile(r"\A(\s*)([^\d\[({]*+)([\[({][^\[\](){}]+[\])}])(\D*)\Z")
_DECLARED = re.compile(
    r"\A\s*(?:(?:[nk]|tasks|size|number of (?:tasks|periods))(?: *[:=] *| +)(\d{1,9})"
    r"|(\d{1,9})(?: (?:tasks|periods):?|(?= *\n\s*[\[({])))[ ,;\t]*\n(?=\s*\S)",
    re.I,
)
_REMARK = re.compile(r"[ \t](?:#|//)(?!\d|N/A|[A-Z/0]+[!?]).*")
_NAMED = re.compile(
    r"\s*(?:([^:=,;]+?) *[:=]\s*|\(?(\d+)[.)]\s+"
    r"|(\"[^\"\d][^\"]*\"|[^\W\d][^\s,;]*?(?:,? [^\W\d][^\s,;]*?)*)[\s,;]+)"
    r"\"?(\d[^\s,;\"]*)\"?[\s,;]*"
)
_NAME = re.compile(r"[^\W\d].*|.*[:=.)]")
_NAME_ALONE = re.compile(r"[^\W\d][^,;:\t]*[,;:\t][\s,;]*")
_LINE = re.compile(r"[^\s,;].*")
_WORD = re.compile(r"[^\s,;\"']+")
_BRACKETED = re.compile(r"[\[({][^\[\](){}]*[\])}][^\[({]*[\[({]")
# The layout is judged by this much of a long file.
_LINES, _CHARACTERS = 200, 20_000


def parse_layout(text: str, has_header: bool, note: Note) -> Instance:
    if "#" in text or "//" in text:
        text = _REMARK.sub("", text)
    if declared := _DECLARED.match(text):
        rest = "\n" * declared[0].count("\n") + text[declared.end() :]
        found, said = _named(rest, note) or _list(rest, True, note), shown(declared[0].strip())
        if found.tasks != int(declared[1] or declared[2]):
            raise BadInput(
                f"line {line_at(text, declared.end() - 1)}: if {said} counts the tasks, it should "
                f"say {found.tasks:,}; else expected a period, not {shown(declared[0].split()[0])}"
            )
        note(f"{said} is taken as the number of tasks")
        return found
    return _named(text, note) or _list(text, has_header, note)


def _list(text: str, has_header: bool, note: Note) -> Instance:
    text = _LABEL.sub(r"\1", text)
    if len(text) < _CHARACTERS and (sentence := _SENTENCE.match(text := _CALL.sub(r"\1", text))):
        if call := re.search(r"\b\w\w+\Z", sentence[2]):
            raise BadInput(f"{shown(call[0])} is not evaluated; list the periods, or write 5..9")
        if re.search(r"\w", sentence[2] + sentence[4]):
            note(f"only {shown(sentence[3])} is read, and not the words around it")
        text = "\n" * text.count("\n", 0, sentence.start(3)) + sentence[3]
    opening = text.lstrip()[:_CHARACTERS]
    if _BRACKETED.search(opening):
        try:
            return parse_list(text)
        except BadInput as error:
            several = "several instances", f"put one on each line, and {EACH}"
            counted = "periods with counts", "write 4x2 for two of period 4"
            raise BadInput(f"{error}; {readings('the brackets', several, counted)}") from None
    if opening.startswith(("[", "(", "{")):
        instance = parse_list(text, note=note)
        if re.search(r"\d[ ,]+\d+ *;\s*\d", opening):
            note(f"the semicolons could end instances ({EACH}); all is read as one list")
        return instance
    what, groups = _groups(opening)
    lines = [_WORD.findall(group) for group in groups[:_LINES]]
    if len(opening) == _CHARACTERS:
        lines.pop()  # it may be cut short
    if numbered := _numbered(text, what, lines, note):
        return numbered
    if len(lines) > 1 and all(len(line) > 2 and _NAME.fullmatch(line[0]) for line in lines):
        raise BadInput(f"each line has a name and a list; for an instance on each line, {EACH}")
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


def _named(text: str, note: Note) -> Instance | None:
    """Each period after a name: "pump 2", "a_1 = 2" or "1. 2"."""
    if text.count("\n") > MAX_ROWS or len(text) > 40 * MAX_ROWS:
        return None
    pieces = _LINE if "\n" in text.strip() else re.compile(r"[^\s,;][^,;]*")
    rows = []
    for piece in pieces.finditer(text):
        if len(piece[0]) > 1_000:
            return None
        if row := _NAMED.fullmatch(piece[0]):
            rows.append((piece.start(), row[1] or row[2] or row[3], row[4]))
        elif rows and _NAME_ALONE.fullmatch(piece[0]):
            raise BadInput(f"line {line_at(text, piece.start())}: {missing('period')}")
        else:
            return None
    if len(rows) < 2:
        return None
    numbers = [int(name) for _, name, _ in rows if name.isdecimal()]
    if numbers and numbers not in ([*range(len(rows))], [*range(1, len(rows) + 1)]):
        counted = "periods with counts", "write 4x2 for two of period 4"
        raise BadInput(readings("the pairs", ("tasks with periods", "drop the numbers"), counted))
    runs = []
    for start, name, word in rows:
        try:
            refuse_totals([name])
            runs.append(parse_run(word, note))
        except BadInput as error:
            raise BadInput(f"line {line_at(text, start)}: {error}") from None
    note(f"what stands before each period, such as {shown(rows[0][1])}, is taken as a task's name")
    return instance_of(runs)


def _numbered(text: str, what: str, lines: list[list[str]], note: Note) -> Instance | None:
    """From 0 the numbers cannot be periods, but from 1 they can."""
    if len(lines) < 2 or min(map(len, lines)) < 2:
        return None
    firsts = [line[0] for line in lines]
    if max(map(len, lines)) == 2 and is_numbering(firsts, 0):
        return _named(re.sub(r'(?m)^[ "]*(\d+)"?[ \t,;]+', r"\1: ", text), note)
    if is_numbering(firsts, 0, 1):
        how = 'add a header that calls a column "period"'
        raise BadInput(readings(what, ("numbered rows", how), _ONE_LIST))
    if len(lines) == 2 and len(lines[0]) == len(lines[1]) and is_numbering(lines[0], 0, 1):
        above = "the tasks' numbers above their periods", "remove the numbers"
        raise BadInput(readings(what, above, _ONE_LIST))
    return None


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
    rows = [row for line in lines if (row := _instance_or_none(line)) and row.tasks > 1]
    if len(rows) < 2:
        return
    density = _density(instance)
    choices = [_ONE_LIST, ("an instance on each line", EACH)]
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


def _instance_or_none(words: list[str]) -> Instance | None:
    try:
        return parse_list(" ".join(words))
    except BadInput:  # such as a line that ends in dots
        return None


def _density(instance: Instance) -> Fraction:
    """Of the shortest periods, since an exact sum over a long list would take minutes."""
    return sum((Fraction(c, a) for a, c in islice(instance.counts.items(), _LINES)), Fraction())
