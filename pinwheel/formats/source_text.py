"""Triples or edges as they are written by hand, restated as data for `source_data`."""

import re
from typing import Any

from pinwheel.formats.tables import without_comments

# Longer text was written by a program.
_MOST_CHARACTERS = 200_000

_SET = r"\s*+(\w+) ?[:=] *+[\[({]?([^][(){}:=\n]++)[\])}]?[,;.]? *+\n"
_SETS_ABOVE = re.compile(rf"{_SET * 3}([^:=]++)")
_NAME = re.compile(r"[^][(){}<>\s,;'\"]+")
_GROUP = re.compile(r"[<\u27e8]([^<>\u27e8\u27e9\n]*)[>\u27e9][\s,;]*+")
_SEMICOLONS = re.compile(r"\[?(?:\w++(?:[ ,]++\w++){1,2}+ *+(?:; *+|\]?\Z)){3,}+")
_DASHES = re.compile(r"(?:\w++(?:-++\w++){1,2}+(?:, *+|\Z)){3,}+")


def written_out(text: str) -> Any:
    """None unless the text has one of the layouts below."""
    if len(text) > _MOST_CHARACTERS:
        return None
    text = without_comments(text)
    return _below_sets(text) or _in_angles(text) or _run_on(text)


def _below_sets(text: str) -> dict[str, Any] | None:
    """Three lines such as "X = {a, b}", and then a row on each line."""
    if not (found := _SETS_ABOVE.fullmatch(text)):
        return None
    *sets, body = found.groups()
    rows = [names for line in body.split("\n") if (names := _NAME.findall(line))]
    fields = dict(zip(sets[::2], map(_NAME.findall, sets[1::2]), strict=True))
    if len(fields) < 3 or {len(row) for row in rows} not in ({2}, {3}):
        return None
    used = {name for row in rows for name in row}
    if any(map(used.isdisjoint, fields.values())):  # such as a title, an author and a date
        return None
    return {**fields, "edges" if len(rows[0]) == 2 else "triples": rows}


def _in_angles(text: str) -> list[list[str]] | None:
    """Several to a line: "<a, c, e>, <b, d, f>"."""
    if not re.search(r"[>\u27e9][ ,;]*[<\u27e8]", text) or _GROUP.sub("", text).strip("{} \n."):
        return None
    return list(map(_NAME.findall, _GROUP.findall(text)))


def _run_on(text: str) -> list[list[str]] | None:
    """All on one line: "a c e; b d f; ..." or "a-b, b-c, ..."."""
    for layout, mark in ((_SEMICOLONS, ";"), (_DASHES, ",")):
        if layout.fullmatch(text.strip()):
            return [names for row in text.split(mark) if (names := re.findall(r"\w+", row))]
    return None
