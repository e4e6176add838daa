"""Every likely reading of one written schedule: a word, classes, or columns.

Rows without a header are read under each header that suits their cells.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import islice, zip_longest
from math import lcm
from typing import Any

from pinwheel.formats.alphabets import Reading, all_of, class_readings, word_readings
from pinwheel.formats.congruences import has_congruences, parse_congruences
from pinwheel.formats.documents import MAX_TASKS, positive
from pinwheel.formats.labels import Fields
from pinwheel.formats.literals import CALL, parse_json
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.reporting import MAX_DIGITS, BadInput, check_limit, listed, shown
from pinwheel.formats.tables import is_numbering, labelled_rows, rows_of
from pinwheel.formats.words import MAX_LETTERS, letter_in, spellings
from pinwheel.problems.written import BLANK, Certified, Periods

MAX_CHARACTERS = 32 << 20

_CELL = re.compile(r"""[^][\s,;(){}"']+""")
_PAIR = re.compile(r"(\d+),(\d+)")
_INTEGER = re.compile(rf"(-?[0-9]{{1,{MAX_DIGITS}}})(?:\.0{{1,2}})?")
_AFTER_LABEL = r"[\[({]?+\d++(?:[ ,]++\d++(?! *+[:=]))*+[\])}]?+|[^:=\n]*?"
_ON, _OFF = {*"xX1#*\u25a0\u2588\u25cf\u2022\u2713\u2714×"}, {*".-0_\xb7\u25a1\u25cb", ""}
_COLUMNS = [{"slot", tasks} for tasks in ("task", "word", "schedule")] + [{"classes", "task"}]
_COLUMNS += [{"residue", "task"}, {"residue", "modulus"}, {"residue", "modulus", "task"}]

Guess = Callable[[], list[Reading]]


@dataclass(frozen=True)
class Reader:
    """For these periods, and a cycle of this `length` if the file states one."""

    given: Periods | None
    length: int = 0

    def read(self, fields: Fields) -> list[Reading]:
        """From fields that are keyed by their roles."""
        if len(fields) == 1 and "modulus" not in fields:
            found = self._alone(*next(iter(fields.items())))
        else:
            found = self._columns(fields)
        if self.length and not (found := [r for r in found if _lasts(r, self.length)]):
            raise BadInput(f"it gives the length {self.length:,}, which is not that of its cycle")
        return found

    def _columns(self, fields: Fields) -> list[Reading]:
        if set(fields) not in _COLUMNS:
            wanted = 'exactly one of "cycle", "residues", "classes" and "cuts"'
            raise BadInput(f"it must hold {wanted}, but has {listed(sorted(fields)) or 'none'}")
        if isinstance(moduli := fields.get("modulus"), str):
            fields = fields | {"modulus": list(islice(parse_list(moduli).periods(), MAX_TASKS))}
        columns = {kind: cells_of(value) for kind, value in fields.items()}
        if len(sizes := set(map(len, columns.values()))) != 1:
            raise BadInput(f"its lists must be equally long, but have {listed([*sizes])} entries")
        if "residue" in columns:
            return self._offsets("a table of offsets", **columns)
        if "classes" in columns:
            rows = zip(columns["task"], columns["classes"], strict=True)
            return self._alone("classes", "\n".join(map(": ".join, rows)))
        slots = columns.pop("slot")
        return self._timetable(_turns(columns.popitem()[1], slots))

    @property
    def _periods(self) -> Periods:
        if not self.given:
            raise BadInput(
                "found no certificate, congruences, or word with its periods; "
                'for a word alone, add --periods "2 4 4"'
            )
        return self.given

    def _alone(self, kind: str, value: Any) -> list[Reading]:
        """`kind` is the role of its label, of which "schedule" says the least."""
        if not isinstance(value, str | list | dict):
            raise BadInput(f"a schedule must be a list or a string, not {shown(value)}")
        if isinstance(value, str) and re.search(rf"\b{CALL}\(", value[:100]):
            value = parse_json(value)  # as Python prints it
        text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        check_limit(len(text), MAX_CHARACTERS, "characters in a written schedule")
        if has_congruences(text):
            return class_readings(parse_congruences(text), "residue classes", self.given)
        rows, are_marked = _rows(value)
        rows = _labelled(rows, self.given.instance.tasks if self.given else 0)
        guesses = list(self._of_rows(kind, rows))
        if kind == "classes" and not guesses:
            raise BadInput("classes must be written as 1 (mod 4) or [1, 4]")
        if guesses and (kind in ("classes", "residue") or (len(rows) > 2 and _is_chart(rows))):
            return all_of(guesses)
        with suppress(BadInput):
            found = all_of(guesses) if are_marked and guesses else []
            if not all(reading.misfit.is_odd for reading in found):
                return found
        cells = _CELL.findall(text)
        offsets = partial(self._offsets, "offsets", cells)
        if kind == "residue":
            return offsets()
        word = partial(self._word, text)
        found = all_of([*guesses, word] if are_marked else [word, *guesses])
        least = min(reading.misfit for reading in found)
        if kind == "schedule" and least.is_odd and not guesses and len(set(cells)) == len(cells):
            with suppress(BadInput):  # a word that fits badly may be a list of offsets
                found += [reading._replace(misfit=least) for reading in offsets()]
        return found

    def _word(self, text: str) -> list[Reading]:
        return word_readings(list(spellings(text, self._periods)), self._periods)

    def _of_rows(self, kind: str, rows: list[list[str]]) -> Iterator[Guess]:
        if _is_chart(rows):
            if len(set(map(len, rows))) > 1:
                raise BadInput("the rows of the chart need a mark for every slot")
            turns = [(t, a) for a, *marks in rows for t, mark in enumerate(marks) if mark in _ON]
            yield partial(self._timetable, turns, "a chart", len(rows[0]) - 1)
            return
        widths = set(map(len, rows))
        if len(rows) == 2 and widths == {len(set(rows[0]))} and len(rows[0]) > 2:
            yield from self._of_rows(kind, list(map(list, zip(*rows, strict=True))))
        if widths in ({2}, {3}) and all(_are_integers(row[-2:]) for row in rows):
            labels = ["".join(row[:-2]) for row in rows]
            firsts, seconds = ([row[k] for row in rows] for k in (-2, -1))
            for residues, moduli, form in (
                (firsts, seconds, "pairs of a residue and its modulus"),
                (seconds, firsts, "pairs of a modulus and its residue"),
            ):
                # Slots that count from 1 can reach the modulus.
                pairs = zip(map(_integer, residues), map(_integer, moduli), strict=True)
                if all(m and 0 <= r < m + bool(self.given) for r, m in pairs):
                    yield partial(self._offsets, form, residues, labels, moduli)
        if kind == "classes" or not rows:
            return
        if kind != "residue" and max(widths) == 2 and _are_integers([row[0] for row in rows]):
            turns = [(_integer(slot), "".join(task)) for slot, *task in rows]
            yield partial(self._timetable, turns)
        if all(row[1:] and _are_integers(row[1:]) for row in rows):
            tasks, cells = [row[0] for row in rows], [" ".join(row[1:]) for row in rows]
            offsets = partial(self._offsets, "offsets", cells, tasks)
            yield offsets if kind == "residue" else partial(self._by_task, tasks, cells)

    def _offsets(
        self, form: str, residue: list[str], task: Sequence[str] = (), modulus: Sequence[str] = ()
    ) -> list[Reading]:
        """From these columns. Without moduli, each task has its own period."""
        if any(task) and "" in task:
            raise BadInput(f"row {task.index('') + 1} of the schedule has no task")
        has_moduli = any(modulus)
        classes = [
            (label, r, positive(m, "modulus") if has_moduli else 0)
            for label, cell, m in zip_longest(task, residue, modulus, fillvalue="")
            for r in _integers(cell, label)
        ]
        return class_readings(classes, form, self.given if has_moduli else self._periods)

    def _by_task(self, tasks: list[str], cells: list[str]) -> list[Reading]:
        """Each task with its offset, or with all of its slots."""
        turns = _turns(tasks, cells)
        if len(turns) not in (len(set(tasks)), self._periods.instance.tasks):
            found = self._timetable(turns, form := "the slots of each task")
            # Idle slots at the end do not show, so the cycle may last until all periods end.
            whole = lcm(*islice(self._periods.instance.counts, 100))
            if not self.length and len(turns) < whole < 2 * len(turns):
                found += self._timetable(turns, form, whole)
            if len(dict(turns)) < len(turns):  # two tasks share a slot
                return [r._replace(misfit=r.misfit._replace(is_odd=True)) for r in found]
            return found
        found = self._offsets("offsets", cells, tasks)
        if not any(getattr(reading.schedule, "labels", ()) for reading in found):
            raise BadInput(f'{listed(tasks)} name no tasks; give them as --periods "pump=2 fan=4"')
        return found

    def _timetable(
        self, turns: Sequence[tuple[int, str]], form: str = "a timetable", length: int = 0
    ) -> list[Reading]:
        """From slots with their tasks, in any order."""
        slots = {slot for slot, _ in turns}
        start, length = min(slots, default=-1), length or self.length
        span = max(slots, default=0) - start + 1
        if span > length if length else (start not in (0, 1) or span > len(slots)):
            raise BadInput(
                "the slots must count from 0 or 1, with none left out; "
                'mark an idle one with -, give the "length" of the cycle, or head them "offset"'
            )
        check_limit(length := length or span, MAX_LETTERS, "slots in a word")
        meant = {cell: letter_in(cell, self._periods.names) for cell in {a for _, a in turns}}
        busy = {(slot - start, meant[cell]) for slot, cell in turns if meant[cell]}
        form += f" over {length:,} slots"
        if len(letters := dict(busy)) < len(busy):
            return class_readings([(a, t, length) for t, a in sorted(busy)], form, self._periods)
        word = [letters.get(slot, BLANK) for slot in range(length)]
        return word_readings([(word, form)], self._periods)


def cells_of(value: Any) -> list[str]:
    return list(map(_text, value)) if isinstance(value, list) else _CELL.findall(_text(value))


def _turns(tasks: list[str], cells: list[str]) -> list[tuple[int, str]]:
    return [(t, a) for a, cell in zip(tasks, cells, strict=True) for t in _integers(cell, a)]


def _lasts(reading: Reading, slots: int) -> bool:
    return not isinstance(reading.schedule, Certified) and reading.schedule.lasts(slots)


def _rows(value: Any) -> tuple[list[list[str]], bool]:
    """The rows, and whether brackets or labels mark them, and not just the ends of lines."""
    are_marked = True
    if isinstance(value, str):
        if all(len(re.findall("->|\u2192|=>", line)) == 1 for line in value.strip().split("\n")):
            value = re.sub("->|\u2192|=>", ":", value)
        try:
            if re.match(r"\s*+[\[({][^\[({:=]*+[\[({:=]", value):
                value = parse_json(value)
            elif re.search(r"[:=]|\A\s*\d+[.)] ", value):
                value = [
                    [label, *(_CELL.findall(rest) if re.match(r"\W*\d|\S \S ", rest) else [rest])]
                    for _, (label, rest) in labelled_rows(value, _AFTER_LABEL)
                ]
            else:
                value = [row.cells for row in rows_of(value)] if "\n" in value.strip() else []
                used = sorted({k for row in value for k, cell in enumerate(row) if cell})
                value = [[row[k] for k in used if k < len(row)] for row in value]
                are_marked = any(row[0].isdigit() and row[-1].isalpha() for row in value)
        except BadInput:
            return [], False
    if isinstance(value, dict):
        value = list(map(list, value.items()))
    if not all(isinstance(row, list) and row and row[0] != [] for row in value):
        return [], False
    rows = [
        [_text(cell) for part in row for cell in (part if isinstance(part, list) else [part])]
        for row in value
    ]
    # The marks of a chart may run together, unless they could be a number such as 100.
    are_pairs = all(len(row) == 2 for row in rows)
    if are_pairs and not all(re.match(r"[1-9]\d*$|0$", marks) for _, marks in rows):
        spread = [[task, *marks] for task, marks in rows]
        rows = spread if _is_chart(spread) else rows
    return rows, are_marked


def _labelled(rows: list[list[str]], tasks: int) -> list[list[str]]:
    """A chart loses the numbers of its slots, and a bare row for each task gets that task's."""
    if len(rows) > 2 and is_numbering(rows[0][1:], 0, 1) and _is_chart(rows[1:]):
        return rows[1:]
    cells = [cell for row in rows for cell in row]
    is_matrix = set(cells) == {"0", "1"} and len(rows) > 2 and len(rows[0]) > 2
    are_slots = len(set(cells)) == len(cells) and len(set(map(len, rows))) > 1
    if len(rows) == tasks and _are_integers(cells) and (is_matrix or are_slots):
        return [[str(task), *row] for task, row in enumerate(rows)]
    return rows


def _is_chart(rows: list[list[str]]) -> bool:
    """A row for each task, with a mark in each of its slots."""
    return (
        len(rows) == len({row[0] for row in rows}) > 1
        and max(map(len, rows)) > 3
        and all(set(row[1:]) <= _ON | _OFF for row in rows)
        and any(_ON.intersection(row[1:]) for row in rows)
    )


def _text(value: Any) -> str:
    text = "" if value is None else str(value).strip()
    if "+" in text and re.fullmatch(r"\d(?:\.\d{1,4})?[eE]\+0[0-3]", text):  # from a spreadsheet
        text = format(Decimal(text).normalize(), "f")
    return whole[1] if "." in text and (whole := _INTEGER.fullmatch(text)) else text


def _are_integers(cells: Sequence[str]) -> bool:
    return all(map(_INTEGER.fullmatch, cells))


def _integer(cell: str, task: str = "") -> int:
    if not (found := _INTEGER.fullmatch(cell)):
        whose = f" for {shown(task)}" * bool(task)
        fault = f"must be a whole number, not {shown(cell)}" if cell else "is missing"
        raise BadInput(f"a residue or a slot{whose} {fault}")
    return int(found[1])


def _integers(cell: str, task: str) -> list[int]:
    """A bare comma may be a decimal one."""
    if pair := _PAIR.fullmatch(cell):
        return [_integer(pair[1] if pair[2] == "00" else cell, task)]
    return [_integer(word, task) for word in _CELL.findall(cell) or [cell]]
