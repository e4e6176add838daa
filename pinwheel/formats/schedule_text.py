"""Where in a text the periods and the schedule stand, under the keys that JSON would give them."""

import re
from collections.abc import Collection
from itertools import islice

from pinwheel.formats import tables
from pinwheel.formats.congruences import has_congruences
from pinwheel.formats.labels import SCHEDULE_ROLES, USED_ROLES, Fields, folded, role
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.reporting import BadInput, Note, part_of, shown
from pinwheel.problems.written import Periods

_TYPESET = str.maketrans("₀₁₂₃₄₅₆₇₈₉\u2212\xa0\u2009\u202f", "0123456789-   ")
_ABOVE = "periods above"  # the key of those that have no label
_LABEL = re.compile(
    r"(?:^|(?<=[;,]))[ \t]*+([^\W\d](?:[^\W\d]|[ -]){1,30}+)(?:\([A-Za-z ]++\))?[ \t]*+(:?[:=]|$)",
    re.M,
)
_SYMBOL = re.compile(r"^[ \t]*+\\?[^\W\d]\w*+[ \t]*+:?=(?!=)", re.M)
_LIST = r"[0-9][0-9x×., \t]*+"
_HEADED = re.compile(
    rf"\s*+(?:([(\[{{] *+{_LIST}[)\]}}])[ \t]*+(?::|-+>|=>|\u2192)"
    rf"|([0-9]++[x×, \t]{_LIST}):)(?s:(.*))"
)
_TWO_PARTS = re.compile(rf"\s*+([(\[{{]? *+{_LIST}[)\]}}]?)[ \t]*+(\n\s*+\S(?s:.*))")


def sections(text: str, note: Note) -> list[tuple[int, str]]:
    """The whole text without comments, or each line with its number if each has its own periods."""
    if ":" not in text and re.search(r"(?m)^ *\w", text):  # no list, so a dash is no bullet
        text = re.sub(r"(?m)^( *)[-*](?=[ \t])", r"\1_", text)
    text = tables.without_remarks(plain(ascii_numerals(text), note))
    text = re.sub(r"(?m)^[ \t]*%.*", "", text).translate(_TYPESET)
    if re.match(r"\s*(?:(?:in)?feasible|unknown)\n +\w", text):
        raise BadInput("this is the summary from `pinwheel solve`; add --json or --certificate")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput("it is empty")
    has_several = len(lines) > 1 and all(_HEADED.match(line) for _, line in lines)
    return lines if has_several else [(0, text)]


def fields_in(text: str, given: Periods | None, note: Note) -> Fields:
    """Each part keeps its line numbers."""
    names = set(map(folded, given.names if given else ()))
    if re.match(r"\s*+[\[{]\s*+(?:\{[^:]*+:|\w++\(\w++=)", text):
        return {"schedule": parse_json(text)}
    table = None if has_congruences(text) else tables.keyed_table(text, names)
    if (table and table.holds_schedule) or (table := _table(text, names)):
        above = text.split("\n")[: max((row.line for row in table.titles), default=0)]
        return _titles("\n".join(above), names, note) | {"the table": table}
    rest, fields = _labelled(text, names)
    if set(map(role, fields)) & {*SCHEDULE_ROLES, "task"}:
        return fields | ({_ABOVE: _SYMBOL.sub("", rest)} if rest.strip() else {})
    if not rest.strip():  # what has no label follows the last line that has one
        key = next(reversed(fields))
        fields[key], _, rest = fields[key].lstrip().partition("\n")
    has_own = bool(set(map(role, fields)) & {"period", "window"})
    bare, symbols = _SYMBOL.subn("", rest)  # as in "S = ABAC", perhaps below "A = (2, 4, 4)"
    if symbols <= 1 + (not given and not has_own) and "=" not in bare and not has_congruences(rest):
        rest = bare
    return fields | ({"schedule": rest} if has_own else _periods_first(rest, given))


def _periods_first(text: str, given: Periods | None) -> Fields:
    """They may stand before a colon, on a line above, or in the first half of a printed pair."""
    text = re.sub(rf"\A\s*+\((\[{_LIST}\]), *+(\[.*\])\)\s*\Z", r"\1\n\2", text)
    if head := _HEADED.fullmatch(text):
        return {_ABOVE: head[1] or head[2], "schedule": part_of(text, head.start(3))}
    if parts := _TWO_PARTS.fullmatch(text):
        first, second = (sorted(re.findall(r"\w+", part)) for part in parts.groups())
        periods = islice(given.instance.periods() if given else (), len(first) + 1)
        # The first line may repeat --periods, unless all is one word of periods.
        if not given or (first == sorted(map(str, periods)) and not set(second) <= set(first)):
            return {_ABOVE: parts[1], "schedule": part_of(text, parts.start(2))}
    return {"schedule": text}


def _titles(text: str, names: Collection[str], note: Note) -> Fields:
    rest, fields = _labelled(text, names)
    if re.fullmatch(rf"[(\[{{]? *+{_LIST}[)\]}}]?", title := rest.strip(" \t\n,;")):
        return fields | {_ABOVE: title}
    words = set(map(folded, re.findall(r"\w+", title)))
    if tables.HAS_NUMBER.search(title) and words & {*names, "period", "periods"}:
        raise BadInput(f"{shown(title)} stands above the header, but looks like data")
    if title:
        note(f"{shown(title)} is taken as a title")
    return fields


def _labelled(text: str, names: Collection[str]) -> tuple[str, Fields]:
    """The text before the first label, and what follows each. A remark ends with its line."""
    labels = [
        label
        for label in _LABEL.finditer(text)
        if folded(label[1]) not in names and role(label[1]) in (*USED_ROLES, "remark")
        if label[2] or (role(label[1]) != "remark" and text[label.start() - 1] not in ",;")
    ]
    keys = [label[1].strip().lower() for label in labels]
    if len(set(keys)) < len(keys):
        if has_congruences(text):
            return text, {}
        raise BadInput(f"it has two parts that could be the {max(keys, key=keys.count)}; keep one")
    starts = [*(label.start() for label in labels), len(text)]
    rest, fields = text[: starts[0]], {}
    for key, label, end in zip(keys, labels, starts[1:], strict=True):
        fields[key] = part_of(text, label.end(), end).rstrip(" \t\n,;")
        if role(key) in ("remark", "problem", "length", "size"):
            fields[key], _, below = fields[key].lstrip().partition("\n")
            if has_congruences(fields[key]) or f"{key}=" in text[: label.start()].lower():
                raise BadInput(f"{shown(key)} could be a task or a remark; name it in --periods")
            rest += "\n" + below
    return rest, fields


def _table(text: str, names: Collection[str]) -> tables.Table | None:
    def is_header(cells: list[str]) -> bool:
        headings = [cell for cell in cells if folded(cell) not in names]
        roles = set(map(role, headings))
        is_labelled = any(":" in cell or "=" in cell for cell in cells)
        return bool(roles & set(SCHEDULE_ROLES)) and not is_labelled and len(headings) > 1

    try:
        rows = tables.rows_of(text)
    except BadInput:  # such as a word too long for a cell
        return None
    if re.fullmatch(r"\s*+\w{4,}+(?:[,;\t]\w{4,}+)++\s*", text) and is_header(rows[0].cells):
        raise BadInput("it has a header, but no rows")
    return tables.table_in(rows, is_header)
