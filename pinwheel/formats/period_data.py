"""Periods in JSON, or in data written like it."""

from typing import Any

from pinwheel.formats.documents import from_document, instance_of, positive
from pinwheel.formats.labels import Fields, fields_of, first_key, note_unread, unwrapped
from pinwheel.formats.literals import Braces
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.period_lists import EACH
from pinwheel.formats.period_tables import COUNTS
from pinwheel.formats.reporting import BadInput, Note, listed, located, readings, shown
from pinwheel.problems import Instance

SOURCE_GIVEN = "this is a source instance; `pinwheel reduce --json` gives its periods"

_SIZES = ("n", "k", "size", "tasks", "num_tasks", "n_tasks", "length")
_PAIRS = (
    ("periods with counts", 'call the list "periods"'),
    ("several instances", f"put one on each line, and {EACH}"),
)


def periods_of(document: Any, note: Note) -> Instance:
    if isinstance(document, list):
        document = _named(document, note)
    if not isinstance(document, dict):
        raise BadInput(f"expected periods, not {shown(document)}")
    fields = unwrapped(fields_of(document), {"periods", "edges", "triples", "links"}, note)
    key = _key(fields, note)
    if counts := first_key(fields, COUNTS):
        raise BadInput(f'"{counts}" is not read; write "periods": [[period, count], ...]')
    instance = _instance(fields[key], note)
    if (problem := fields.get("problem", "packing")) != "packing":
        note(f'the file says "problem": {shown(problem)}; only the periods are read from it')
    if not str(fields.get("format")).startswith("pinwheel-"):
        sizes = [k for k in _SIZES if type(fields.get(k)) is int]
        for size in sizes:
            if fields[size] != instance.tasks:
                note(f'"{size}" is {shown(fields[size])}, but {instance.tasks:,} tasks are listed')
        note_unread((k for k in fields if k not in (key, "problem", *sizes)), note)
    return instance


def _named(entries: list[Any], note: Note) -> Any:
    if len(entries) == 1 and isinstance(entries[0], list) and len(entries[0]) != 2:
        return {"periods": entries[0]}
    if entries and all(isinstance(e, dict) and "periods" in fields_of(e) for e in entries):
        if len(entries) > 1:
            raise BadInput(f"it holds {len(entries):,} instances; put one on each line, and {EACH}")
        return entries[0]
    if len(entries) > 1 and all(isinstance(e, list) and len(e) == 2 for e in entries):
        note(f"{readings('the pairs', *_PAIRS)}; they are read as periods with counts")
    return {"periods": entries}


def _key(fields: Fields, note: Note) -> str:
    if "periods" in fields:
        return "periods"
    if fields.keys() & {"edges", "triples", "links"}:
        raise BadInput(SOURCE_GIVEN)
    lists = [key for key, value in fields.items() if isinstance(value, list) and key not in COUNTS]
    if "period" in lists:
        return "period"
    if len(lists) != 1:
        choice = f"; rename one of {listed(lists)}, or {EACH}" if lists else ""
        raise BadInput(f'"periods" is missing{choice}')
    if any(isinstance(entry, list) for entry in fields[lists[0]]):
        raise BadInput(readings(f"the lists in {shown(lists[0])}", *_PAIRS))
    note(f"the field {shown(lists[0])} is taken as the periods")
    return lists[0]


def _instance(entries: Any, note: Note) -> Instance:
    if isinstance(entries, str):
        with located('"periods"'):
            return parse_list(entries, has_lines=False, note=note)
    if isinstance(entries, dict):
        if any(key.strip().isdecimal() for key in entries):
            by_task = "tasks with their periods", "list the periods alone"
            counted = "periods with their counts", "write [[period, count], ...]"
            raise BadInput(readings('the keys and values of "periods"', by_task, counted))
        entries = list(entries.values())
    if not isinstance(entries, list):
        raise BadInput(f'"periods" must be a list, not {shown(entries)}')
    kinds = set(map(type, entries))
    if kinds <= {list, Braces} and len(entries) > 1 and any(len(entry) > 2 for entry in entries):
        raise BadInput(
            "expected [period, count] pairs, but these look like several instances; "
            f"put one on each line, and {EACH}"
        )
    if not kinds & {dict, str}:
        return from_document({"periods": entries}, Instance)
    runs: list[tuple[int, int]] = []
    unread: dict[str, None] = {}
    for number, entry in enumerate(entries, start=1):
        with located(f'entry {number} of "periods"'):
            runs.append(_run(entry, unread))
    note_unread(unread, note, " of the tasks")
    return instance_of(runs)


def _run(entry: Any, unread: dict[str, None]) -> tuple[int, int]:
    if isinstance(entry, dict):
        task = fields_of(entry)
        if "period" not in task:
            raise BadInput('"period" is missing')
        count = first_key(task, COUNTS)
        unread |= dict.fromkeys(key for key in task if key not in ("period", "task", count))
        entry = [task["period"], task[count] if count else 1]
    if isinstance(entry, str) and "x" in entry:
        entry = entry.split("x")
    if isinstance(entry, list) and len(entry) != 2:
        raise BadInput(f"expected [period, count], not {shown(entry)}")
    period, times = entry if isinstance(entry, list) else (entry, 1)
    return positive(period), positive(times, "count")
