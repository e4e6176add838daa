"""A case as data, as text, and as something that has a size."""

import json
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from pinwheel.engine.claims.domains import Case
from pinwheel.engine.sources import Description, description_of
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.text import BadInput, shown
from pinwheel.problems import Graph, Instance, ThreeDM

# The arguments that hold one of the paper's instances.
SUBJECTS: dict[str, Any] = {"graph": Graph, "source": ThreeDM, "instance": Instance}
# What JSON has no form for is written {"$": kind, "of": parts}.
_PROBLEMS: dict[str, Any] = {kind.__name__: kind for kind in SUBJECTS.values()}
_CONTAINERS: dict[str, Any] = {kind.__name__: kind for kind in (tuple, set, frozenset, dict)}
_OPAQUE = "repr"


def encode(case: Case) -> dict[str, Any]:
    return {
        name: to_document(value) if type(value) is SUBJECTS.get(name) else _encoded(value, name)
        for name, value in case.items()
    }


def _encoded(value: Any, name: str = "") -> Any:
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if kind is list:
        return [*map(_encoded, value)]
    if kind is dict and name not in SUBJECTS and all(type(k) is str and k != "$" for k in value):
        return {key: _encoded(item) for key, item in value.items()}
    if kind in _PROBLEMS.values():
        return {"$": kind.__name__, "of": to_document(value)}
    if kind in _CONTAINERS.values():
        parts = [*map(_encoded, map(list, value.items()) if kind is dict else value)]
        return {"$": kind.__name__, "of": sorted(parts, key=repr) if "set" in str(kind) else parts}
    if kind is Fraction:
        return {"$": "Fraction", "of": [value.numerator, value.denominator]}
    return {"$": _OPAQUE, "of": repr(value)}


def decode(data: Mapping[str, Any]) -> Case:
    def argument(name: str, value: Any) -> Any:
        is_subject = name in SUBJECTS and isinstance(value, dict) and "$" not in value
        return from_document(value, SUBJECTS[name]) if is_subject else _decoded(value)

    return {name: argument(name, value) for name, value in data.items()}


def _decoded(value: Any) -> Any:
    if isinstance(value, list):
        return [*map(_decoded, value)]
    if not isinstance(value, dict):
        return value
    if "$" not in value:
        return {key: _decoded(item) for key, item in value.items()}
    kind, parts = str(value["$"]), value.get("of")
    if kind in _PROBLEMS:
        return from_document(parts, _PROBLEMS[kind])
    with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
        parts = _decoded(parts)
        return Fraction(*parts) if kind == "Fraction" else _CONTAINERS[kind](parts)
    raise BadInput(f"{shown(parts)} cannot be read back from a file")


def is_faithful(data: Mapping[str, Any]) -> bool:
    """Whether the encoded case can be had back, which one with a user's own objects cannot."""
    return f'"$": "{_OPAQUE}"' not in json.dumps(data)


def subject(case: Case) -> tuple[str, Description[Any]] | None:
    """The name of the first argument that is a source instance, and its problem."""
    described = ((name, description_of(type(value))) for name, value in case.items())
    return next(((name, problem) for name, problem in described if problem), None)


def size(case: Case) -> tuple[int, ...]:
    """Smaller is simpler. The first entry is the size of the source instance, if there is one."""
    if found := subject(case):
        name, problem = found
        others = [value for other, value in case.items() if other != name]
        return *problem.rank(case[name]), *[len(repr(others))] * bool(others)
    numbers = [abs(value) for value in case.values() if type(value) is int]
    return (numbers[0] if len(numbers) == len(case) == 1 else len(repr(case)),)


def headline(case: Case) -> str:
    return found[1].where(size(case)[0]) if (found := subject(case)) else "this case"
