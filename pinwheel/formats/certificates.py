"""The JSON in which `solve` writes a verdict with its schedule: writing it, and reading it back.

Such a file is a *certificate*. It holds the periods, and the schedule in one of three forms:

- "residues" gives each task of period a the slots that leave one remainder modulo a.
- "cuts" is a short recipe that cuts the slots into such classes, for very many tasks.
- "cycle" gives slot t to `parts[word[t mod len(word)]]`, which is a task or a further cycle.

It may also have "slots", which lists the task of each of the first few slots.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from pinwheel.formats.documents import field, from_document, positive, to_document
from pinwheel.formats.literals import parse_json
from pinwheel.formats.reporting import BadInput, shown
from pinwheel.problems import PROBLEMS, Cut, Cuts, Cycle, Instance, Problem, Residues, Schedule
from pinwheel.problems.cuts import REST
from pinwheel.problems.residues import Integers

FORMAT = "pinwheel-verdict"
# The newest version of the format. A file gets version 2 only if one of its cuts uses "rest".
VERSION = 2
MAX_SLOTS = 1_000_000
MAX_CERTIFICATE_BYTES = 1 << 30
# So many residues are turned into text together, which bounds the memory.
_RESIDUES_AT_ONCE = 1 << 16


def schedule_fields(schedule: Schedule) -> dict[str, object]:
    """Return the JSON fields that hold a schedule: "residues", "cuts" or "cycle".

    Cuts come with the "version" that they need. Residues stay a `Residues` object, which
    `certificate_json` writes out in pieces.
    """
    if isinstance(schedule, Residues):
        return {"residues": schedule}
    if isinstance(schedule, Cuts):
        version = 2 if schedule.has_rest else 1
        return {"version": version, "cuts": [cut._asdict() for cut in schedule.cuts]}
    parts = [schedule_fields(p)["cycle"] if isinstance(p, Cycle) else p for p in schedule.parts]
    return {"cycle": {"word": schedule.word, "parts": parts}}


def certificate_json(instance: Instance, fields: Mapping[str, object]) -> Iterator[str]:
    """Yield the JSON text for an instance and further fields, with a line for each field.

    The text comes in pieces, since the residues may number millions.
    """
    document = {"format": FORMAT, "version": 1, **to_document(instance), **fields}
    separator = "{"
    for key, value in document.items():
        yield f'{separator}\n  "{key}": '
        if isinstance(value, Residues):
            yield from _residues_json(value)
        else:
            yield json.dumps(value)
        separator = ","
    yield "\n}\n"


def _residues_json(residues: Residues) -> Iterator[str]:
    """Yield text such as {"2": [0], "4": [1, 3]} in pieces."""
    separator = "{"
    for period, values in residues.items():
        yield f'{separator}"{period}": ['
        for start in range(0, len(values), _RESIDUES_AT_ONCE):
            if start:
                yield ", "
            yield json.dumps(values[start : start + _RESIDUES_AT_ONCE].tolist()).strip("[]")
        yield "]"
        separator = ", "
    yield "}"


def parse_certificate(text: str) -> tuple[Instance, Callable[[], Schedule], list[int]]:
    """Return a certificate's instance, a function that builds its schedule, and its "slots".

    The slots are an empty list if it gives none. Building is left to the caller, so that it can
    tell two faults apart. `BadInput` from here means that the file holds no schedule, and `Invalid`
    from building means that it holds a wrong one.
    """
    return certificate_of(parse_json(text))


def certificate_of(document: Any) -> tuple[Instance, Callable[[], Schedule], list[int]]:
    """Do what `parse_certificate` does, for JSON that is already parsed."""
    check_heading(document)
    instance = from_document(document, Instance)
    slots = []
    if "slots" in document:
        slots = _integers(field(document, "slots", MAX_SLOTS), "slots")
    match [key for key in ("residues", "cuts", "cycle") if key in document]:
        case ["residues"]:
            residues = _by_modulus(document["residues"], "residues")
            arrays = {period: _as_array(values) for period, values in residues.items()}
            return instance, lambda: Residues(arrays), slots
        case ["cuts"]:
            cuts = list(map(_cut, field(document, "cuts")))
            if document.get("version") == 1 and any(cut.has_rest for cut in cuts):
                raise BadInput(f'it has version 1, but a cut into "{REST}" needs version 2')
            return instance, lambda: Cuts(cuts), slots
        case ["cycle"]:
            return instance, _cycle(document["cycle"]), slots
    raise BadInput('it must hold exactly one of "residues", "cuts" and "cycle"')


def check_heading(document: Any) -> None:
    """Refuse a document whose "format", "version" or "verdict" is not that of a schedule.

    Each of the three may be absent.
    """
    if not isinstance(document, dict) or document.get("format", FORMAT) != FORMAT:
        raise BadInput("not a certificate from `pinwheel solve --json`")
    if document.get("version", VERSION) not in range(1, VERSION + 1):
        version = shown(document["version"])
        raise BadInput(f"it has version {version}; this release reads 1 to {VERSION}")
    verdict = document.get("verdict", "feasible")
    if str(verdict).strip().lower() != "feasible":
        raise BadInput(
            f"its verdict is {shown(verdict)}; only a schedule can be verified, "
            "or a no that `solve --certificate` wrote"
        )


def problem_of(document: Any, asked: Problem | None) -> Problem:
    """Return the problem that the document names, or else the one `asked` for, or else packing.

    If the first two differ, the document is refused.
    """
    named = document.get("problem") if isinstance(document, dict) else None
    if named is not None and named not in PROBLEMS:
        raise BadInput(f'"problem" must be one of {", ".join(PROBLEMS)}, not {shown(named)}')
    if named and asked and named != asked:
        raise BadInput(f"it is a certificate for {named}, not for {asked}")
    return named or asked or "packing"


def _integers(values: Any, what: str) -> list[int]:
    """Return `values` if it is a list of integers. `what` is its key, for the error."""
    if not isinstance(values, list):
        stray = values
    elif set(map(type, values)) <= {int}:
        return values
    else:
        stray = next(value for value in values if type(value) is not int)
    raise BadInput(f'"{what}" must list whole numbers, but has {shown(stray)}')


def _as_array(values: list[int]) -> Integers | list[int]:
    """Pack numbers into an array if they fit. `Residues` checks one far faster than a list."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return values


def _by_modulus(lists: Any, what: str) -> dict[int, Any]:
    """Read an object such as {"4": [1, 3]}, which maps each modulus to a list of integers.

    `what` is its key. Under "into", the word "rest" may stand in place of a list.
    """
    if not isinstance(lists, dict):
        raise BadInput(f'"{what}" must map periods to lists, not be {shown(lists)}')
    found: dict[int, Any] = {}
    for key, values in lists.items():
        modulus = positive(key)
        is_rest = what == "into" and values == REST
        found[modulus] = REST if is_rest else _integers(values, what)
    if len(found) < len(lists):
        raise BadInput(f'"{what}" has a period twice')
    return found


def _cut(entry: Any) -> Cut:
    """Read one entry of "cuts", which cuts `times` classes of one `modulus` into smaller classes.

    Its "into" is a number of equal pieces, or an object that lists the pieces: see `Cut`.
    """
    if not isinstance(entry, dict) or entry.keys() != set(Cut._fields):
        raise BadInput(f'a cut has "modulus", "times" and "into", unlike {shown(entry)}')
    into = entry["into"] if type(entry["into"]) is int else _by_modulus(entry["into"], "into")
    return Cut(positive(entry["modulus"], "modulus"), positive(entry["times"], "count"), into)


def _cycle(entry: Any) -> Callable[[], Cycle]:
    """Check the form of a "cycle" and of those inside it, and return a function that builds it."""
    if not isinstance(entry, dict) or entry.keys() - {"word", "parts"}:
        raise BadInput(f'a part is a task or has "word" and "parts", unlike {shown(entry)}')
    word = tuple(_integers(field(entry, "word"), "word"))
    parts = [part if type(part) is int else _cycle(part) for part in field(entry, "parts")]
    return lambda: Cycle(word, tuple(part if isinstance(part, int) else part() for part in parts))
