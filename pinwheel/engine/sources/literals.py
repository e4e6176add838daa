"""Writing the instances of a user's own problem as text, and reading them back.

The text looks like Python, but reading it never runs it: only known constructors are called.
"""

import ast
import json
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import is_dataclass
from fractions import Fraction
from typing import Any

import networkx

from pinwheel.engine.variants import MODULE
from pinwheel.formats.text import BadInput, shown
from pinwheel.problems import Graph, Instance, ThreeDM

_PLAIN = (Counter, Fraction, frozenset, set, Graph, Instance, ThreeDM)


def reads_back(text: str, value: object) -> bool:
    """Whether `read` gives this value back from its text.

    The same text counts as the same value, since two networkx graphs are never equal by `==`.
    """
    with suppress(Exception):
        again = read(text)
        return text_of(again) == text or bool(again == value)
    return False


def document_of(value: object) -> Any:
    """Turn a value into JSON data, or return None if JSON cannot hold it."""
    with suppress(TypeError, ValueError):
        return json.loads(json.dumps(value, allow_nan=False, default=_jsonable))
    return None


def text_of(value: Any) -> str:
    """The value's `repr`, or its contents if that would show only an address in memory.

    A networkx graph is written as a call such as `GraphOf(nodes, edges)`, which `read` knows.
    """
    if type(value).__module__.startswith("networkx."):
        nodes, edges = list(value.nodes(data=True)), list(value.edges(data=True))
        return f"{type(value).__name__}Of({nodes!r}, {edges!r})"
    if hasattr(value, "__dict__") and repr(value) == object.__repr__(value):
        return f"<{type(value).__name__} with {vars(value)!r}>"
    return repr(value)


def _jsonable(value: Any) -> object:
    """Give `json.dumps` a list for a set and a dict for a dataclass, or raise `TypeError`."""
    if isinstance(value, set | frozenset):
        return sorted(value)
    if is_dataclass(value):
        return vars(value)
    raise TypeError(type(value).__name__)


def read(text: str) -> object:
    """Read a value from its text, or raise `BadInput`.

    The text may hold Python literals, the types in `_PLAIN`, networkx graphs as `text_of` writes
    them, and the dataclasses and named tuples that the user's file defines.
    """
    try:
        return _value(ast.parse(text, mode="eval").body)
    except (SyntaxError, ValueError, TypeError, KeyError, RecursionError):
        raise BadInput(f"{shown(text)} cannot be read back as a value") from None


def _value(node: ast.expr | None) -> Any:
    """Evaluate an expression as `ast.literal_eval` would, but allow calls of known constructors.

    `node` is None for the key that `ast` gives to `**other` in a dict. That is refused.
    """
    match node:
        case ast.Call(ast.Name(name), arguments, keywords):
            named = {str(keyword.arg): _value(keyword.value) for keyword in keywords}
            return _constructor(name)(*map(_value, arguments), **named)
        case ast.Tuple(members):
            return tuple(map(_value, members))
        case ast.List(members):
            return list(map(_value, members))
        case ast.Set(members):
            return set(map(_value, members))
        case ast.Dict(keys, values):
            return dict(zip(map(_value, keys), map(_value, values), strict=True))
    # None becomes "", on which `literal_eval` raises the SyntaxError that `read` reports.
    return ast.literal_eval(node or "")


def _constructor(name: str) -> Any:
    """Find the constructor of this name, or raise KeyError if a text may not call it."""
    own = getattr(sys.modules.get(MODULE), name, None)
    # A class with `_fields` is a named tuple.
    if isinstance(own, type) and (is_dataclass(own) or hasattr(own, "_fields")):
        return own
    if name in ("GraphOf", "DiGraphOf", "MultiGraphOf", "MultiDiGraphOf"):

        def network(nodes: list[Any], edges: list[Any]) -> object:
            graph = getattr(networkx, name.removesuffix("Of"))()
            graph.add_nodes_from(nodes)
            graph.add_edges_from(edges)
            return graph

        return network
    return {kind.__name__: kind for kind in _PLAIN}[name]
