"""Finding every likely reading of one written schedule, once it is apart from its periods.

These are the forms:

- a *word*, which names the task of each slot in order: ABAC
- *classes*: 0 (mod 2), or pairs such as (0, 2)
- *offsets*, which give the first slot of each task, and so a class modulo its period
- a *timetable*, whose rows pair a slot with a task
- a *chart*, with a row for each task and a mark in each of its slots: A x.x.

A *turn* is one slot together with the task that runs in it. Where no label says which form it is,
each form that suits the cells is tried.

A *reading* is a schedule as it is understood in one way, with a `misfit` that says how badly its
labels fit the tasks. A *stray* is a label that is no task's, and `is_odd` says that the fit is not
perfect. `kind` is the *role* of the label above a schedule, such as "word" or "residue", and `form`
is a phrase that tells the user how the schedule was understood.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from itertools import islice, zip_longest
from math import lcm
from typing import Any

from pinwheel.formats.alphabets import Reading, all_of, class_readings, word_readings
from pinwheel.formats.congruences import LabelledClass, has_congruences, parse_congruences
from pinwheel.formats.documents import MAX_TASKS, positive
from pinwheel.formats.labels import Fields
from pinwheel.formats.literals import CALL, parse_json
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.reporting import MAX_DIGITS, BadInput, check_limit, listed, shown
from pinwheel.formats.tables import is_numbering, labelled_rows, rows_of
from pinwheel.formats.words import MAX_LETTERS, letter_in, spellings
from pinwheel.problems.written import BLANK, Certified, Periods, Word

MAX_CHARACTERS = 32 << 20

_CELL = re.compile(r"""[^][\s,;(){}"']+""")
_INTEGER = re.compile(rf"(-?[0-9]{{1,{MAX_DIGITS}}})(?:\.0{{1,2}})?")  # a spreadsheet may add .00
_ARROW = re.compile("->|\u2192|=>")
# What follows a label: numbers such as "0, 2" or "[0, 2]" up to the next label, or any other text.
_AFTER_LABEL = r"[\[({]?+\d++(?:[ ,]++\d++(?! *+[:=]))*+[\])}]?+|[^:=\n]*?"
# The marks of a chart, for a slot in which the row's task runs and for one in which it does not.
_MARKS_ON = {*"xX1#*\u25a0\u2588\u25cf\u2022\u2713\u2714×"}
_MARKS_OFF = {*".-0_\xb7\u25a1\u25cb", ""}
# The roles of columns that together make a schedule.
_COLUMN_SETS = [
    {"slot", "task"},
    {"slot", "word"},
    {"slot", "schedule"},
    {"classes", "task"},
    {"residue", "task"},
    {"residue", "modulus"},
    {"residue", "modulus", "task"},
]
# Only so many distinct periods go into a least common multiple. That of more would be far longer
# than any timetable.
_PERIODS_IN_LCM = 100

# Tries one form. It raises `BadInput` if that does not suit the text.
Guess = Callable[[], list[Reading]]
Turn = tuple[int, str]


@dataclass(frozen=True)
class Reader:
    """Reads written schedules for the `given` periods, if any are known.

    `length` is the number of slots in the cycle if the file states it, and else 0.
    """

    given: Periods | None
    length: int = 0

    def read(self, fields: Fields) -> list[Reading]:
        """Return the readings of the schedule in these fields, whose keys are roles.

        For example, they may be {"word": "ABAC"} or {"task": ["A", "B"], "residue": [0, 1]}. If the
        file states a length, only readings that repeat after so many slots are kept.
        """
        if len(fields) == 1 and "modulus" not in fields:
            ((kind, value),) = fields.items()
            found = self._read_value(kind, value)
        else:
            found = self._read_columns(fields)
        if self.length:
            found = [reading for reading in found if _repeats_after(reading, self.length)]
            if not found:
                raise BadInput(
                    f"it gives the length {self.length:,}, which is not that of its cycle"
                )
        return found

    @property
    def _periods(self) -> Periods:
        """The periods, for a form that cannot be read without them."""
        if not self.given:
            raise BadInput(
                "found no certificate, congruences, or word with its periods; "
                'for a word alone, add --periods "2 4 4"'
            )
        return self.given

    def _read_columns(self, fields: Fields) -> list[Reading]:
        """Read a schedule that is several lists side by side, such as tasks and their offsets."""
        if set(fields) not in _COLUMN_SETS:
            wanted = 'exactly one of "cycle", "residues", "classes" and "cuts"'
            raise BadInput(f"it must hold {wanted}, but has {listed(sorted(fields)) or 'none'}")
        if isinstance(fields.get("modulus"), str):  # it may have counts, as in "2 4x2"
            moduli = parse_list(fields["modulus"]).periods()
            fields = fields | {"modulus": list(islice(moduli, MAX_TASKS))}
        columns = {kind: cells_of(value) for kind, value in fields.items()}
        lengths = set(map(len, columns.values()))
        if len(lengths) != 1:
            raise BadInput(f"its lists must be equally long, but have {listed([*lengths])} entries")
        if "residue" in columns:
            tasks, moduli_cells = columns.get("task", []), columns.get("modulus", [])
            return self._read_offsets("a table of offsets", columns["residue"], tasks, moduli_cells)
        if "classes" in columns:
            rows = zip(columns["task"], columns["classes"], strict=True)
            return self._read_value("classes", "\n".join(map(": ".join, rows)))
        slots = columns.pop("slot")
        (tasks,) = columns.values()
        return self._read_timetable(_turns(tasks, slots))

    def _read_value(self, kind: str, value: Any) -> list[Reading]:
        """Return the readings of a schedule that is one string, list or object.

        `kind` is the role of its label. "residue" and "classes" rule out a word, and "schedule"
        rules out nothing. Classes such as 1 (mod 4) are looked for first. Then the value is tried
        as rows and as a word, and last as a list of offsets.
        """
        if not isinstance(value, str | list | dict):
            raise BadInput(f"a schedule must be a list or a string, not {shown(value)}")
        if isinstance(value, str) and re.search(rf"\b{CALL}\(", value[:100]):
            value = parse_json(value)  # as Python prints it, such as array([0, 1, 0, 2])
        text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        check_limit(len(text), MAX_CHARACTERS, "characters in a written schedule")
        if has_congruences(text):
            return class_readings(parse_congruences(text), "residue classes", self.given)

        rows, are_surely_rows = _rows_in(value)
        rows = _with_tasks_first(rows, self.given.instance.tasks if self.given else 0)
        as_rows = list(self._guesses_for_rows(kind, rows))
        if kind == "classes" and not as_rows:
            raise BadInput("classes must be written as 1 (mod 4) or [1, 4]")
        if as_rows and (kind in ("classes", "residue") or (len(rows) > 2 and _is_chart(rows))):
            return all_of(as_rows)
        if as_rows and are_surely_rows:
            with suppress(BadInput):
                found = all_of(as_rows)
                if not all(reading.misfit.is_odd for reading in found):
                    return found  # rows that fit the tasks exactly are not tried as a word too

        cells = _CELL.findall(text)
        if kind == "residue":
            return self._read_offsets("offsets", cells)
        as_word = partial(self._read_word, text)
        # The likelier form goes first, since its error is the one raised if no form suits the text.
        found = all_of([*as_rows, as_word] if are_surely_rows else [as_word, *as_rows])
        # A word that fits badly and repeats no letter, such as [0, 1, 3], may as well be offsets.
        # Those readings get the misfit of the best word, so that they tie with it.
        least = min(reading.misfit for reading in found)
        if kind == "schedule" and least.is_odd and not as_rows and len(set(cells)) == len(cells):
            with suppress(BadInput):
                offsets = self._read_offsets("offsets", cells)
                found += [reading._replace(misfit=least) for reading in offsets]
        return found

    def _read_word(self, text: str) -> list[Reading]:
        """Return the readings of a word. A stray letter that opens or ends it may also be a label.

        So for three tasks, "S A B A C" is read with the S and without it. Both readings get the
        same misfit, which makes the text ambiguous and not just invalid.
        """
        try:
            found = self._read_whole_word(text)
        except BadInput:
            self._refuse_leading_word(text)
            raise
        word = found[0].schedule
        if not isinstance(word, Word) or found[0].misfit.strays != 1:
            return found
        (stray,) = set(word.letters) - word.holders.keys() - {BLANK}
        rest = _without_label(text, stray, word)
        if rest is None:
            return found
        with suppress(BadInput):
            for reading in self._read_whole_word(rest):
                form = f"{reading.schedule.form}, and {shown(stray)} as a label"
                found.append(
                    Reading(found[0].misfit, reading.periods, replace(reading.schedule, form=form))
                )
        return found

    def _refuse_leading_word(self, text: str) -> None:
        """Refuse a text such as "Schedule A B A C" with a message about its first word.

        This is called for a text that could not be read as a word. It raises only if the rest can
        be read, and the tasks have no names of which the first word could be one. Otherwise it
        returns, and the caller raises its own error.
        """
        first = re.match(r"\s*+([A-Za-z][a-z]{3,}) +(?=\S)", text)
        if not first or self._periods.names:
            return
        try:
            self._read_whole_word(text[first.end() :])
        except BadInput:
            return
        raise BadInput(f'{shown(first[1])} is no task; if it is a label, write "cycle:" instead')

    def _read_whole_word(self, text: str) -> list[Reading]:
        """Return the readings of the text as a word, in which every letter is a slot."""
        return word_readings(list(spellings(text, self._periods)), self._periods)

    def _guesses_for_rows(self, kind: str, rows: list[list[str]]) -> Iterator[Guess]:
        """Yield a guess for each form that these rows, which have no header, could be in."""
        if _is_chart(rows):
            yield self._guess_for_chart(rows)
            return
        widths = set(map(len, rows))
        # Two long rows, of which the first repeats nothing, may be a table on its side.
        if len(rows) == 2 and widths == {len(set(rows[0]))} and len(rows[0]) > 2:
            yield from self._guesses_for_rows(kind, list(map(list, zip(*rows, strict=True))))
        if widths in ({2}, {3}) and all(_are_integers(row[-2:]) for row in rows):
            yield from self._guesses_for_pairs(rows)
        if kind == "classes" or not rows:
            return
        # A slot, and then its task or nothing.
        if kind != "residue" and max(widths) == 2 and _are_integers([row[0] for row in rows]):
            turns = [(_integer(row[0]), row[1] if len(row) == 2 else BLANK) for row in rows]
            yield partial(self._read_timetable, turns)
        # A task, and then one or more slots.
        if all(len(row) > 1 and _are_integers(row[1:]) for row in rows):
            tasks, cells = [row[0] for row in rows], [" ".join(row[1:]) for row in rows]
            if kind == "residue":
                yield partial(self._read_offsets, "offsets", cells, tasks)
            else:
                yield partial(self._read_slots_of_tasks, tasks, cells)

    def _guess_for_chart(self, rows: list[list[str]]) -> Guess:
        """Return the guess that reads a chart, whose rows are a task and a mark for each slot."""
        if len(set(map(len, rows))) > 1:
            raise BadInput("the rows of the chart need a mark for every slot")
        turns = []
        for task, *marks in rows:
            turns += [(slot, task) for slot, mark in enumerate(marks) if mark in _MARKS_ON]
        return partial(self._read_timetable, turns, "a chart", len(rows[0]) - 1)

    def _guesses_for_pairs(self, rows: list[list[str]]) -> Iterator[Guess]:
        """Yield a guess for each order in which two numbers could be a residue and its modulus.

        The two end each row, and a label may stand before them.
        """
        labels = [row[0] if len(row) == 3 else "" for row in rows]
        firsts, seconds = [row[-2] for row in rows], [row[-1] for row in rows]

        def is_class(residue: int, modulus: int) -> bool:
            # Slots that count from 1 can reach the modulus. But if no periods are given, a list
            # such as (2, 2) is too likely to be something else.
            largest = modulus if self.given else modulus - 1
            return modulus != 0 and 0 <= residue <= largest

        for residues, moduli, form in (
            (firsts, seconds, "pairs of a residue and its modulus"),
            (seconds, firsts, "pairs of a modulus and its residue"),
        ):
            if all(map(is_class, map(_integer, residues), map(_integer, moduli))):
                yield partial(self._read_offsets, form, residues, labels, moduli)

    def _read_offsets(
        self, form: str, residues: list[str], tasks: Sequence[str] = (), moduli: Sequence[str] = ()
    ) -> list[Reading]:
        """Read columns of cells as classes. Without `moduli`, each task's modulus is its period.

        A cell of `residues` may hold several, as "0, 2" does. `tasks` is empty, or all "", if the
        rows have no labels. `form` describes the columns for the user.
        """
        if any(tasks) and "" in tasks:
            raise BadInput(f"row {tasks.index('') + 1} of the schedule has no task")
        has_moduli = any(moduli)
        classes = []
        for task, cell, modulus_cell in zip_longest(tasks, residues, moduli, fillvalue=""):
            for residue in _integers(cell, task):
                modulus = positive(modulus_cell, "modulus") if has_moduli else 0
                classes.append(LabelledClass(task, residue, modulus))
        return class_readings(classes, form, self.given if has_moduli else self._periods)

    def _read_slots_of_tasks(self, tasks: list[str], cells: list[str]) -> list[Reading]:
        """Read tasks that each have a cell of numbers, as in "A: 0 2", "B: 1" and "C: 3".

        If there are just as many numbers as tasks, they are offsets. Otherwise they are all the
        slots of each task in one cycle.
        """
        turns = _turns(tasks, cells)
        instance = self._periods.instance
        if len(turns) in (len(set(tasks)), instance.tasks):
            found = self._read_offsets("offsets", cells, tasks)
            # A reading has no labels if those in the file could not be matched to the tasks.
            if not any(getattr(reading.schedule, "labels", ()) for reading in found):
                how = 'give them as --periods "pump=2 fan=4"'
                raise BadInput(f"{listed(tasks)} name no tasks; {how}")
            return found

        form = "the slots of each task"
        found = self._read_timetable(turns, form)
        # Idle slots at the end do not show, so the cycle may last until all periods end together.
        # That is a likely reading only while fewer than half of the slots would be idle.
        common_multiple = lcm(*islice(instance.counts, _PERIODS_IN_LCM))
        if not self.length and len(turns) < common_multiple < 2 * len(turns):
            found += self._read_timetable(turns, form, common_multiple)
        if len({slot for slot, _ in turns}) < len(turns):  # two tasks share a slot
            return [r._replace(misfit=r.misfit._replace(is_odd=True)) for r in found]
        return found

    def _read_timetable(
        self, turns: Sequence[Turn], form: str = "a timetable", length: int = 0
    ) -> list[Reading]:
        """Read turns, in any order, as a cycle.

        If its `length` is given here or by the file, slots that are not listed are idle. If it is
        0 in both, all slots must be listed. The cycle starts at the lowest slot that is listed.
        """
        length = length or self.length
        slots = {slot for slot, _ in turns}
        first_slot = min(slots, default=-1)
        span = max(slots, default=0) - first_slot + 1
        is_complete = first_slot in (0, 1) and span == len(slots)
        if (length and span > length) or (not length and not is_complete):
            raise BadInput(
                "the slots must count from 0 or 1, with none left out; "
                'mark an idle one with -, give the "length" of the cycle, or head them "offset"'
            )
        length = length or span
        check_limit(length, MAX_LETTERS, "slots in a word")
        form += f" over {length:,} slots"

        cells = {cell for _, cell in turns}
        letter_of = {cell: letter_in(cell, self._periods.names) for cell in cells}
        # A cell that marks an idle slot has the letter "", and is left out.
        busy = {(slot - first_slot, letter_of[cell]) for slot, cell in turns if letter_of[cell]}
        letter_at = dict(busy)
        if len(letter_at) < len(busy):  # no word can have two tasks in one slot, but classes can
            classes = [LabelledClass(letter, slot, length) for slot, letter in sorted(busy)]
            return class_readings(classes, form, self._periods)
        word = [letter_at.get(slot, BLANK) for slot in range(length)]
        return word_readings([(word, form)], self._periods)


def _without_label(text: str, stray: str, word: Word) -> str | None:
    """Return the text of a word without the letter `stray`, or None if that cannot be a label.

    `stray` is no task's letter, and `word` is the text as it was read with it. To be a label it
    must occur once, at the start or the end, with a separator beside it. A number counts only at
    the start. The letter that follows the last task's, as D does in "A B A C D", is rather one task
    too many. But a first number that is the length of the rest is a label even then.
    """
    if word.letters.count(stray) > 1:
        return None
    is_next_letter = len(stray) == 1 and chr(max(ord(stray) - 1, 0)) == max(word.holders)
    is_length = stray == str(len(word.letters) - 1)
    opening = re.match(rf"\s*+{re.escape(stray)}[\s,;]", text)
    if opening and (is_length or not is_next_letter):
        return text[opening.end() :]
    ending = re.search(rf"[\s,;]{re.escape(stray)}\s*+\Z", text)
    if ending and not is_next_letter and not stray.isdigit():
        return text[: ending.start()]
    return None


def cells_of(value: Any) -> list[str]:
    """Return the cells of a column, which is a list or a string such as "0, 1, 3", as text."""
    if isinstance(value, list):
        return list(map(_cell_text, value))
    return _CELL.findall(_cell_text(value))


def _turns(tasks: list[str], cells: list[str]) -> list[Turn]:
    """Pair each task with every slot that the cell beside it lists."""
    turns = []
    for task, cell in zip(tasks, cells, strict=True):
        turns += [(slot, task) for slot in _integers(cell, task)]
    return turns


def _repeats_after(reading: Reading, slots: int) -> bool:
    """Whether a reading is a word of this many slots, or classes that repeat after so many."""
    return not isinstance(reading.schedule, Certified) and reading.schedule.lasts(slots)


def _rows_in(value: Any) -> tuple[list[list[str]], bool]:
    """Split a string, list or object into rows of cells, and say whether they surely are rows.

    The list is empty if the value has no such shape, as "ABAC" has not. The second result is false
    if the rows could also be one word that is broken across lines.

    >>> _rows_in({"A": [0, 2], "B": 1})
    ([['A', '0', '2'], ['B', '1']], True)
    """
    are_surely_rows = True
    if isinstance(value, str):
        try:
            value, are_surely_rows = _rows_in_text(value)
        except BadInput:
            return [], False
    if isinstance(value, dict):
        value = [[key, member] for key, member in value.items()]
    if not all(isinstance(row, list) and row and row[0] != [] for row in value):
        return [], False
    rows = []
    for row in value:  # a list inside a row is opened: ["A", [0, 2]] has three cells
        parts = [part if isinstance(part, list) else [part] for part in row]
        rows.append([_cell_text(cell) for part in parts for cell in part])
    # The marks of a chart may run together, as in "A x.x.", unless all could be numbers like 100.
    are_pairs = all(len(row) == 2 for row in rows)
    if are_pairs and not all(re.match(r"[1-9]\d*$|0$", marks) for _, marks in rows):
        spread_out = [[task, *marks] for task, marks in rows]
        if _is_chart(spread_out):
            rows = spread_out
    return rows, are_surely_rows


def _rows_in_text(text: str) -> tuple[Any, bool]:
    """Split a text into rows by its brackets, or else by its labels, or else by its lines.

    The first result is a list of rows, or whatever `parse_json` makes of the brackets. The second
    is false if the rows could also be one word that is broken across lines.
    """
    lines = text.strip().split("\n")
    if all(len(_ARROW.findall(line)) == 1 for line in lines):  # "0 -> A" is like "0: A"
        text = _ARROW.sub(":", text)
    if re.match(r"\s*+[\[({][^\[({:=]*+[\[({:=]", text):  # a bracket that holds brackets or keys
        return parse_json(text), True
    if re.search(r"[:=]|\A\s*\d+[.)] ", text):
        rows = []
        for _, (label, rest) in labelled_rows(text, _AFTER_LABEL):
            # Numbers, or the spaced marks of a chart, are a cell each. A name may have spaces.
            has_several_cells = re.match(r"\W*\d|\S \S ", rest)
            rows.append([label, *_CELL.findall(rest)] if has_several_cells else [label, rest])
        return rows, True
    rows = [row.cells for row in rows_of(text)] if len(lines) > 1 else []
    # Columns that are empty in every row are dropped.
    filled_columns = sorted({k for row in rows for k, cell in enumerate(row) if cell})
    rows = [[row[k] for k in filled_columns if k < len(row)] for row in rows]
    # No word mixes numbers and names, so a line such as "0,pump" shows that these are rows.
    return rows, any(row[0].isdigit() and row[-1].isalpha() for row in rows)


def _with_tasks_first(rows: list[list[str]], tasks: int) -> list[list[str]]:
    """Make every row start with a task, in two layouts that lack this. Others stay as they are.

    A chart loses a first row that numbers its slots. And rows of bare numbers get their positions
    put in front, if there is one row for each of the `tasks`, and they are either marks 0 and 1 or
    lists of slots. They are taken for slots if no number repeats and the rows differ in length.

    >>> _with_tasks_first([["0", "2"], ["1"], ["3"]], tasks=3)
    [['0', '0', '2'], ['1', '1'], ['2', '3']]
    """
    if len(rows) > 2 and is_numbering(rows[0][1:], 0, 1) and _is_chart(rows[1:]):
        return rows[1:]
    cells = [cell for row in rows for cell in row]
    is_matrix = set(cells) == {"0", "1"} and len(rows) > 2 and len(rows[0]) > 2
    are_slots = len(set(cells)) == len(cells) and len(set(map(len, rows))) > 1
    if len(rows) == tasks and _are_integers(cells) and (is_matrix or are_slots):
        return [[str(task), *row] for task, row in enumerate(rows)]
    return rows


def _is_chart(rows: list[list[str]]) -> bool:
    """Whether the rows are a chart: each has a task of its own, and then only marks such as x or -.

    There must be two rows or more, some row with three marks or more, and some mark that says
    "runs".
    """
    has_distinct_tasks = len(rows) > 1 and len({row[0] for row in rows}) == len(rows)
    if not has_distinct_tasks or max(map(len, rows)) <= 3:
        return False
    marks = {mark for row in rows for mark in row[1:]}
    return marks <= _MARKS_ON | _MARKS_OFF and not marks.isdisjoint(_MARKS_ON)


def _cell_text(value: Any) -> str:
    """Return a JSON value or a cell as text, with a spreadsheet's 3.0 or 3.00E+00 as 3."""
    text = "" if value is None else str(value).strip()
    if "+" in text and re.fullmatch(r"\d(?:\.\d{1,4})?[eE]\+0[0-3]", text):  # larger may be rounded
        text = format(Decimal(text).normalize(), "f")
    if "." in text and (whole := _INTEGER.fullmatch(text)):
        return whole[1]
    return text


def _are_integers(cells: Sequence[str]) -> bool:
    return all(map(_INTEGER.fullmatch, cells))


def _integer(cell: str, task: str = "") -> int:
    """Read a cell as one residue or slot. An error names the `task` that it is for."""
    found = _INTEGER.fullmatch(cell)
    if not found:
        whose = f" for {shown(task)}" if task else ""
        fault = f"must be a whole number, not {shown(cell)}" if cell else "is missing"
        raise BadInput(f"a residue or a slot{whose} {fault}")
    return int(found[1])


def _integers(cell: str, task: str) -> list[int]:
    """Read a cell as one or more residues or slots, such as "0, 2".

    A comma with no space may be a decimal one, so "3,00" is 3 and "1,5" is refused.
    """
    if re.fullmatch(r"\d+,\d+", cell):
        return [_integer(cell.removesuffix(",00"), task)]
    return [_integer(word, task) for word in _CELL.findall(cell) or [cell]]
