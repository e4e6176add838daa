"""A list of periods, as text, as a table or as JSON."""

import re
from itertools import groupby

from pinwheel.formats.documents import from_document, instance_of, positive
from pinwheel.formats.tables import Note, rows_of, without_comments
from pinwheel.formats.text import MAX_DIGITS, BadInput, located, parse_json, shown
from pinwheel.problems import Instance

MAX_RUNS = 1_000_000

_WORD = re.compile(r"[^\s,;]+")
_NUMBER = re.compile(r"\+?([0-9]+)(?:\.0+)?")
_TIMES = re.compile(r"(?<=[0-9])[ ]*[xX×][ ]*(?=[0-9])")
_LABEL = re.compile(r"\A\s*[^\W\d][\w ]*[:=]")
_HAS_NUMBER = re.compile(r"""(?:^|[\s,;"'\[({])[-+]?\.?[0-9]""")
_HEADING = re.compile(r"""(?:^|[\s,;|"])periods?(?:$|[\s,;|"])""", re.IGNORECASE)
_GROUPED = re.compile(r"[0-9]{1,3}(\.000)+")
_DECIMAL_COMMA = re.compile(r'"[0-9]+,[0-9]+"|[0-9]+,[0-9]+ *;|; *[0-9]+,[0-9]+')
_BRACKETS = {"[": "]", "(": ")", "{": "}"}
_TITLE_LINES = 20


def parse_periods(text: str, note: Note) -> Instance:
    if re.match(r'\s*\{\s*["}]', text) and ":" in text:
        document = parse_json(text)
        if document.keys() & {"edges", "triples"} and "periods" not in document:
            raise BadInput("this is a source instance; `pinwheel reduce --json` gives its periods")
        return from_document(document, Instance)
    if re.match(r"\s*\[\s*\[", text):
        return from_document({"periods": parse_json(text)}, Instance)
    text = without_comments(text)
    body = text.lstrip()
    lines = ["\n" * text.count("\n", 0, len(text) - len(body)), *body.split("\n", _TITLE_LINES)]
    above, lines = lines[0], lines[1:]
    headings = [i for i, line in enumerate(lines[:_TITLE_LINES]) if _is_heading(line)]
    start = next((i for i, line in enumerate(lines) if _HAS_NUMBER.search(line)), 0)
    start = max(start, headings[0] + 1 if headings else 0)
    header = next((line for line in reversed(lines[:start]) if line.strip(" \t,;")), "")
    for line in lines[:start]:
        if line.strip(" \t,;") and not _is_heading(line):
            note(f"{shown(line)} is taken as a heading")
    data = above + "\n" * start + "\n".join(lines[start:])
    if _has_columns(header) and _has_columns(data.strip().partition("\n")[0]):
        return _table(header, data)
    return _words(data, numbered=True)


def parse_words(text: str) -> Instance:
    """Periods from the command line."""
    return _words(text, numbered=False)


def _has_columns(line: str) -> bool:
    return bool(re.search(r"[\s,;][^\s,;]", line.strip(" ")))


def _is_heading(line: str) -> bool:
    return bool(_HEADING.search(line) and not _HAS_NUMBER.search(line))


def _table(header: str, data: str) -> Instance:
    """Several columns under a header: the periods are the column of that name."""
    top, *rows = rows_of(f"{header}\n{data}")
    names = [cell.lower().removesuffix("s") for cell in top.cells]
    if names.count("period") != 1:
        if len(rows) == 1 or len(names) != len(rows[0].cells):
            return _words(data, numbered=True)  # a title, then; or one task in each column
        raise BadInput(f'the header {shown(header)} needs exactly one column called "period"')
    if len(rows[0].cells) != len(names) and "count" not in names and len(rows) == 1:
        return _words(data, numbered=True)
    runs = []
    for line, cells in rows:
        with located(f"line {line - 1}"):
            if any(cells[len(names) :]) or len(cells) <= names.index("period"):
                raise BadInput(f"it has {len(cells)} cells, but the header has {len(names)}")
            if any(cell.lower().rstrip(":") in ("total", "totals", "sum") for cell in cells):
                raise BadInput("this looks like a row of totals and not a task; remove it")
            row = dict(zip(names, cells, strict=False))
            period, count = _run(row["period"])
            times = _number(row.get("count", ""), "count") if "count" in names else 1
            runs.append((period, count * times))
    return instance_of(runs)


def _words(text: str, numbered: bool) -> Instance:
    def place(offset: int, number: int | None = None) -> str:
        line = [f"line {text.count(chr(10), 0, offset) + 1}"] * numbered
        return ", ".join(line + [f"entry {number}"] * bool(number)) or "the periods"

    text = _LABEL.sub(lambda label: "\n" * label[0].count("\n"), text)
    if (opening := text.lstrip()[:1]) in _BRACKETS:
        end = len(text.rstrip("; \t\n")) - 1
        if text[end] != _BRACKETS[opening]:
            raise BadInput(f"{place(end)}: the bracket {opening} is not closed at the end")
        text = text[:end].replace(opening, " ", 1)
    if "," in text and ('"' in text or ";" in text) and (comma := _DECIMAL_COMMA.search(text)):
        raise BadInput(
            f"{place(comma.start())}: the comma in {shown(comma[0])} could be a separator or part "
            "of a number; use one kind of separator, and none inside numbers"
        )
    if any(mark in text for mark in "xX×"):
        text = _TIMES.sub("x", text)
    runs: list[tuple[int, int]] = []
    seen = 0
    for word, same in groupby(text.replace(",", " ").replace(";", " ").split()):
        repeats = len(list(same))
        try:
            if bare := word.strip("\"'"):
                period, count = _run(bare)
                runs.append((period, count * repeats))
        except BadInput as error:
            found = next(m for m in _WORD.finditer(text) if m[0] == word)
            raise BadInput(f"{place(found.start(), seen + 1)}: {error}") from None
        if len(runs) > MAX_RUNS:
            raise BadInput(f"the period changes more than {MAX_RUNS:,} times; sort the list")
        seen += repeats
    return instance_of(runs)


def _run(word: str) -> tuple[int, int]:
    period, times, count = word.partition("x") if word[:1].isdigit() else (word, "", "")
    return _number(period, "period"), _number(count, "count") if times else 1


def _number(word: str, what: str) -> int:
    if not (match := _NUMBER.fullmatch(word)):
        raise BadInput(f"a {what} must be a positive whole number, not {shown(word)}")
    if len(digits := match[1]) > MAX_DIGITS:
        raise BadInput(f"a {what} may have at most {MAX_DIGITS} digits")
    if _GROUPED.fullmatch(word) or (len(digits) == 3 and digits[0] == "0"):
        raise BadInput(f"{shown(word)} looks like a thousands group; write numbers without them")
    return positive(int(digits), what)
