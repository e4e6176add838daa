"""Where in a text the periods stand, and where the schedule."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from pinwheel.formats.labels import Fields
from pinwheel.formats.reporting import BadInput

PERIODS = ("periods", "period", "instance", "moduli", "modulus", "windows", "deadlines")
WORDS = ("cycle", "schedule", "word", "sequence", "solution")
RESIDUES = ("residues", "residue", "offsets", "offset", "phases", "phase")
CLASSES = ("classes", "congruences")

_SLOTS = ("slot", "time", "t", "day", "step")
_TASKS = ("task", "job", "agent", "name")
_COMMENT = re.compile(r"(?:^[ \t]*%|(?<!\S)(?:\#(?![0-9])|//)).*", re.M)
_KEYS = "|".join((*PERIODS, *WORDS, *RESIDUES, *CLASSES, "problem"))
_LABEL = re.compile(
    rf"(?:^|(?<=[;,]))[ \t]*+({_KEYS})(?:(?: \([a-z ]++\))?[ \t]*+:?[:=]|[ \t]*+$)", re.I | re.M
)
_NUMBERED_SLOTS = re.compile(
    r"(?:\s*+[0-9]++ *+(?:: *+[\w-]++|[,;\t] *+[A-Za-z-]\w*+) *+$){2,}+\s*+", re.M
)
_SYMBOL = re.compile(r"^[ \t]*+\\?[^\W\d]\w*+[ \t]*+:?=(?!=)", re.M)
_LIST = r"[0-9][0-9x×., \t]*+"
_HEADED = re.compile(
    rf"\s*+(?:([(\[{{] *+{_LIST}[)\]}}])[ \t]*+(?::|-+>|=>|\u2192)|({_LIST}):)(?s:(.*))"
)
_TWO_PARTS = re.compile(rf"\s*+([(\[{{]? *+{_LIST}[)\]}}]?)[ \t]*+(\n\s*+\S(?s:.*))")


def sections(text: str) -> Iterator[tuple[int, str]]:
    """The whole text without comments, or each line with its number if each has its own periods."""
    text = _COMMENT.sub("", text)
    if re.match(r"\s*(?:(?:in)?feasible|unknown)\n +\w", text):
        raise BadInput("this is the summary from `pinwheel solve`; add --json or --certificate")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput("it is empty")
    heads = (_HEADED.match(line) for _, line in lines)
    if len(lines) > 1 and all(head and not head[2 - bool(head[1])].isdecimal() for head in heads):
        yield from lines
    else:
        yield 0, text


def fields_in(text: str, has_periods: bool, is_classes: bool) -> Fields:
    """As a JSON document would name them. Each part keeps its line numbers."""
    if table := _table(text):
        return table
    if _LABEL.search(text):
        return _labelled(text)
    if not is_classes:
        text = _SYMBOL.sub("", text)
    head = _HEADED.fullmatch(text)
    if head and head[2] and is_classes and head[2].strip().isdecimal():
        head = None  # the number of a task
    if head:
        return {"periods": head[1] or head[2], "schedule": _from(text, head.start(3))}
    if not has_periods and (parts := _TWO_PARTS.fullmatch(text)) and not parts[1].isdecimal():
        return {"periods": parts[1], "schedule": _from(text, parts.start(2))}
    return {"schedule": text}


def _from(text: str, start: int, end: int | None = None) -> str:
    return "\n" * text.count("\n", 0, start) + text[start:end]


def _labelled(text: str) -> Fields:
    labels = list(_LABEL.finditer(text))
    fields: Fields = {}
    if opening := text[: labels[0].start()].strip():
        has_word = any(label[1].lower() not in (*PERIODS, "problem") for label in labels)
        fields["periods" if has_word else "schedule"] = opening
    for label, end in zip(labels, [*(label.start() for label in labels[1:]), None], strict=True):
        if (key := label[1].lower()) in fields:
            raise BadInput(f"it has two parts that could be the {key}; keep only one")
        fields[key] = _from(text, label.end(), end).rstrip(" \t\n,;")
    if len(fields) == 1 and (parts := _TWO_PARTS.fullmatch(fields.get("periods", ""))):
        return {"periods": parts[1], "schedule": parts[2]}
    return fields


def _table(text: str) -> Fields | None:
    """Each slot with its task, or each task with its period and residue, in rows or in columns."""
    if _NUMBERED_SLOTS.fullmatch(text):
        text = "slot\ttask\n" + re.sub(r"[ \t]*+[:,;][ \t]*+", "\t", text)
    lines = [line for line in text.split("\n") if line.strip(" ,;\t")]
    if not lines:
        return None
    mark = next((mark for mark in "\t;," if mark in lines[0]), None)
    rows = [[cell.strip(' "') for cell in line.split(mark)] for line in lines]
    if _are_headings([row[0] for row in rows]):
        return _columns({heading.lower(): cells for heading, *cells in rows})
    if not _are_headings(rows[0]):
        return None
    if any(len(row) > len(rows[0]) for row in rows):
        raise BadInput(f"a row has more than the {len(rows[0])} cells that have a heading")
    columns = zip_longest(*rows, fillvalue="")
    return _columns({heading.lower(): cells for heading, *cells in columns})


def _are_headings(cells: list[str]) -> bool:
    known = {*PERIODS, *RESIDUES, *_SLOTS, *_TASKS}
    return 1 < len(cells) == len(known.intersection(map(str.lower, cells))) + (not cells[0])


def _columns(columns: dict[str, list[str]]) -> Fields:
    slots, tasks = (next(filter(None, map(columns.get, keys)), None) for keys in (_SLOTS, _TASKS))
    if not (slots and tasks):
        return {key: cells for key, cells in columns.items() if key in (*PERIODS, *RESIDUES)}
    start = int(slots[0] != "0")
    if slots != [str(start + i) for i in range(len(slots))]:
        raise BadInput("the slots must be listed in order from 0 or 1, with none left out")
    return {"schedule": tasks}
