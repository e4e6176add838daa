"""A verdict with its schedule, as versioned JSON."""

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
VERSION = 2  # the newest; a file gets the oldest that can hold its schedule
MAX_SLOTS = 1_000_000
MAX_CERTIFICATE_BYTES = 1 << 30
_PIECE = 1 << 16


def schedule_fields(schedule: Schedule) -> dict[str, object]:
    if isinstance(schedule, Residues):
        return {"residues": schedule}
    if isinstance(schedule, Cuts):
        version = 2 if schedule.has_rest else 1
        return {"version": version, "cuts": [cut._asdict() for cut in schedule.cuts]}
    parts = [schedule_fields(p)["cycle"] if isinstance(p, Cycle) else p for p in schedule.parts]
    return {"cycle": {"word": schedule.word, "parts": parts}}


def certificate_json(instance: Instance, fields: Mapping[str, object]) -> Iterator[str]:
    """In pieces, since the residues may number millions."""
    document = {"format": FORMAT, "version": 1, **to_document(instance), **fields}
    for number, (key, value) in enumerate(document.items()):
        yield f'{"," if number else "{"}\n  "{key}": '
        yield from _residues_json(value) if isinstance(value, Residues) else [json.dumps(value)]
    yield "\n}\n"


def _residues_json(residues: Residues) -> Iterator[str]:
    for number, (period, values) in enumerate(residues.items()):
        yield f'{", " if number else "{"}"{period}": ['
        for start in range(0, len(values), _PIECE):
            yield ", " * bool(start) + json.dumps(values[start : start + _PIECE].tolist())[1:-1]
        yield "]"
    yield "}"


def parse_certificate(text: str) -> tuple[Instance, Callable[[], Schedule], list[int]]:
    """The instance, a way to build the schedule, and the slots listed.

    Building is left to the caller, because `Invalid` from it means a wrong schedule, where
    `BadInput` from here means that there is none.
    """
    return certificate_of(parse_json(text))


def certificate_of(document: Any) -> tuple[Instance, Callable[[], Schedule], list[int]]:
    """As `parse_certificate`, from the JSON value."""
    check_heading(document)
    instance = from_document(document, Instance)
    slots = _integers(field(document, "slots", MAX_SLOTS), "slots") if "slots" in document else []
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
    """Its format, version and verdict, as far as it has them, must be those of a schedule."""
    if not isinstance(document, dict) or document.get("format", FORMAT) != FORMAT:
        raise BadInput("not a certificate from `pinwheel solve --json`")
    if document.get("version", VERSION) not in range(1, VERSION + 1):
        version = shown(document["version"])
        raise BadInput(f"it has version {version}; this release reads 1 to {VERSION}")
    if str(verdict := document.get("verdict", "feasible")).strip().lower() != "feasible":
        raise BadInput(
            f"its verdict is {shown(verdict)}; only a schedule can be verified, "
            "or a no that `solve --certificate` wrote"
        )


def problem_of(document: Any, asked: Problem | None) -> Problem:
    """The problem that a certificate names. It must not differ from one that the user asked for."""
    named = document.get("problem") if isinstance(document, dict) else None
    if named is not None and named not in PROBLEMS:
        raise BadInput(f'"problem" must be one of {", ".join(PROBLEMS)}, not {shown(named)}')
    if named and asked and named != asked:
        raise BadInput(f"it is a certificate for {named}, not for {asked}")
    return named or asked or "packing"


def _integers(values: Any, what: str) -> list[int]:
    if not isinstance(values, list) or not set(map(type, values)) <= {int}:
        stray = next(v for v in values if type(v) is not int) if type(values) is list else values
        raise BadInput(f'"{what}" must list whole numbers, but has {shown(stray)}')
    return values


def _as_array(values: list[int]) -> Integers | list[int]:
    """Pack numbers into an array if they fit. `Residues` checks one far faster than a list."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return values


def _by_modulus(lists: Any, what: str) -> dict[int, Any]:
    """A cut may give the rest in place of a list."""
    if not isinstance(lists, dict):
        raise BadInput(f'"{what}" must map periods to lists, not be {shown(lists)}')
    found = {
        positive(key): REST if (what, values) == ("into", REST) else _integers(values, what)
        for key, values in lists.items()
    }
    if len(found) < len(lists):
        raise BadInput(f'"{what}" has a period twice')
    return found


def _cut(entry: Any) -> Cut:
    if not isinstance(entry, dict) or entry.keys() != set(Cut._fields):
        raise BadInput(f'a cut has "modulus", "times" and "into", unlike {shown(entry)}')
    into = entry["into"] if type(entry["into"]) is int else _by_modulus(entry["into"], "into")
    return Cut(positive(entry["modulus"], "modulus"), positive(entry["times"], "count"), into)


def _cycle(entry: Any) -> Callable[[], Cycle]:
    if not isinstance(entry, dict) or entry.keys() - {"word", "parts"}:
        raise BadInput(f'a part is a task or has "word" and "parts", unlike {shown(entry)}')
    word = tuple(_integers(field(entry, "word"), "word"))
    parts = [part if type(part) is int else _cycle(part) for part in field(entry, "parts")]
    return lambda: Cycle(word, tuple(part if isinstance(part, int) else part() for part in parts))
