"""A case as JSON and back, and its size. A *case* is one set of arguments for a property."""

import json
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from pinwheel.engine.claims.domains import Case
from pinwheel.engine.sources import Description, description_of
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.text import BadInput, shown
from pinwheel.problems import Formula, Graph, Instance, ThreeDM

# The arguments that hold one of the paper's instances.
SUBJECTS: dict[str, Any] = {
    "graph": Graph,
    "source": ThreeDM,
    "formula": Formula,
    "instance": Instance,
}
# A value that JSON has no form for is written {"$": the name of its type, "of": its parts}.
_PROBLEMS: dict[str, Any] = {kind.__name__: kind for kind in SUBJECTS.values()}
_CONTAINERS: dict[str, Any] = {kind.__name__: kind for kind in (tuple, set, frozenset, dict)}
_OPAQUE = "repr"  # stands for any other type. Only its text is kept, so it cannot be read back.


def encode(case: Case) -> dict[str, Any]:
    """Turn a case into JSON data, from which `decode` gives it back."""
    return {
        name: to_document(value) if type(value) is SUBJECTS.get(name) else _encoded(value, name)
        for name, value in case.items()
    }


def _encoded(value: Any, name: str = "") -> Any:
    """Turn one value into JSON data. `name` is given only if the value is a whole argument.

    >>> _encoded([1, (2, 3)])
    [1, {'$': 'tuple', 'of': [2, 3]}]
    """
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if kind is list:
        return [*map(_encoded, value)]
    # A dict under the name of an instance would be read back as that instance.
    if kind is dict and name not in SUBJECTS and all(type(k) is str and k != "$" for k in value):
        return {key: _encoded(item) for key, item in value.items()}
    if kind in _PROBLEMS.values():
        return {"$": kind.__name__, "of": to_document(value)}
    if kind is dict:
        return {"$": "dict", "of": [_encoded([key, item]) for key, item in value.items()]}
    if kind in (set, frozenset):
        return {"$": kind.__name__, "of": sorted(map(_encoded, value), key=repr)}
    if kind is tuple:
        return {"$": "tuple", "of": [*map(_encoded, value)]}
    if kind is Fraction:
        return {"$": "Fraction", "of": [value.numerator, value.denominator]}
    return {"$": _OPAQUE, "of": repr(value)}


def decode(data: Mapping[str, Any]) -> Case:
    """Turn the data from `encode` back into a case, or raise `BadInput`."""

    def argument(name: str, value: Any) -> Any:
        is_subject = name in SUBJECTS and isinstance(value, dict) and "$" not in value
        return from_document(value, SUBJECTS[name]) if is_subject else _decoded(value)

    return {name: argument(name, value) for name, value in data.items()}


def _decoded(value: Any) -> Any:
    """Undo `_encoded`. Raise `BadInput` for a value that is malformed, or was kept only as text."""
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
    """Whether `decode` can read this data. It cannot if the case held objects of other types."""
    return f'"$": "{_OPAQUE}"' not in json.dumps(data)


def subject(case: Case) -> tuple[str, Description[Any]] | None:
    """Find the first argument that is a source instance, and return its name and its problem.

    Return None if the case holds no graph, 3DM instance or formula.
    """
    described = ((name, description_of(type(value))) for name, value in case.items())
    return next(((name, problem) for name, problem in described if problem), None)


def size(case: Case) -> tuple[int, ...]:
    """Measure a case, so that a simpler one is smaller.

    The first entry is the size of the source instance if there is one. If there are only integers,
    it is the largest in absolute value. Otherwise it is the length of the case's `repr`.
    """
    if found := subject(case):
        name, problem = found
        others = [value for other, value in case.items() if other != name]
        rank = problem.rank(case[name])
        return (*rank, len(repr(others))) if others else rank
    if _is_numbers(case):
        return tuple(sorted(map(abs, case.values()), reverse=True))
    return (len(repr(case)),)


def headline(case: Case) -> str:
    """A few words for the case, such as "a graph with n = 2"."""
    if found := subject(case):
        return found[1].where(size(case)[0])
    if _is_numbers(case) and max(map(abs, case.values())) < 10**12:
        return ", ".join(f"{name} = {value}" for name, value in case.items())
    return "this case"


def _is_numbers(case: Case) -> bool:
    return bool(case) and all(type(value) is int for value in case.values())
