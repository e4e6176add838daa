"""From nodes with attributes to a source graph: what each is called, and which part it is in."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from pinwheel.formats.documents import MAX_EDGES, MAX_VERTICES, name
from pinwheel.formats.reporting import BadInput, Note, check_limit, listed, located, shown
from pinwheel.formats.tripartition import Edges, tripartition
from pinwheel.problems import Graph
from pinwheel.problems.triangles import MAX_DEGREE

Attributes = Mapping[str, Any]
Node = tuple[str, Attributes]

_NAMES = ("name", "label", "shared name", "title", "value")
_PARTS = ("parts", "partition", "subset", "tripartite")
_MADE_UP = re.compile(r"(?:n|v|node)?[-_:]?\d+|(?:n\d+::)+n\d+|[-0-9a-f]{24,}", re.I)


def node(identifier: object, attributes: Mapping[Any, Any]) -> Node:
    return node_name(identifier), {str(k).strip().lower(): v for k, v in attributes.items()}


def node_name(value: object) -> str:
    """networkx allows a tuple, and writes it as a list."""
    return name(str(tuple(value)) if isinstance(value, list | tuple) else value)


def check_counts(nodes: int, edges: int) -> None:
    check_limit(nodes, MAX_VERTICES, "nodes")
    check_limit(edges, MAX_EDGES, "edges")


def ends_of(edges: Edges) -> list[Node]:
    """The nodes of a bare edge list, with x2 before x10 whatever the order of the edges."""

    def natural(text: str) -> list[tuple[int, str]]:
        return [(len(p) * (k % 2), p) for k, p in enumerate(re.split(r"([0-9]+)", text))]

    ends = {end for edge in edges for end in edge}
    check_counts(len(ends), len(edges))
    return [(end, {}) for end in sorted(ends, key=natural)]


def graph_of(nodes: Sequence[Node], edges: Edges, note: Note) -> Graph:
    check_counts(len(nodes), len(edges))
    for repeated, uses in Counter(v for v, _ in nodes).items():
        if uses > 1:
            raise BadInput(f"the node {shown(repeated)} is listed {uses} times")
    names = _names(nodes, note)
    if stray := next((end for edge in edges for end in edge if end not in names), None):
        raise BadInput(f"an edge ends at {shown(stray)}, which is not among the nodes")
    nodes = [(names[v], attributes) for v, attributes in nodes]
    edges = [(names[u], names[v]) for u, v in edges]
    if attribute := _part_attribute(nodes, edges):
        if attribute != "part":
            note(f"the attribute {shown(attribute)} is taken as the part")
        x, y, z = parts_by(attribute, nodes)
        return Graph(x, y, z, edges)
    with located('the nodes have no "part", and none can be found'):
        _check_neighbors(names.values(), edges)
        x, y, z = tripartition(list(names.values()), edges)
    note(f"no parts are given; these were found: X = {listed(x)}; Y = {listed(y)}; Z = {listed(z)}")
    return Graph(x, y, z, edges)


def parts_by(attribute: str, nodes: Iterable[Node]) -> list[list[str]]:
    """The attribute takes three values, which in sorted order stand for X, Y and Z."""
    parts: dict[str, list[str]] = {}
    for v, attributes in nodes:
        if attribute.lower() not in attributes:
            raise BadInput(f'the node {shown(v)} has no "{attribute}" attribute')
        with located(f"the {attribute} of node {shown(v)}"):
            parts.setdefault(name(attributes[attribute.lower()]).lower(), []).append(v)
    if len(parts) != 3:
        raise BadInput(f'"{attribute}" must take three values, but takes {shown(sorted(parts))}')
    return [parts[value] for value in sorted(parts)]


def _names(nodes: Sequence[Node], note: Note) -> dict[str, str]:
    """For each id, the name that the user gave the node."""
    ids = [v for v, _ in nodes]
    for key in _NAMES if all(map(_MADE_UP.fullmatch, ids)) else ():
        with suppress(BadInput):  # some node has no such name
            names = [node_name(attributes.get(key)) for _, attributes in nodes]
            if len(set(names)) == len(ids):
                return dict(zip(ids, names, strict=True))
            if key == "name":
                note("some nodes share a name, so the names are not used")
    return {v: v for v in ids}


def _part_attribute(nodes: Sequence[Node], edges: Edges) -> str | None:
    """One that is called so, and must then be right, or else any that would do."""
    keys = dict.fromkeys(key for _, attributes in nodes for key in attributes)
    if "part" in keys:
        return "part"
    for key in sorted(keys, key=lambda key: key not in _PARTS):
        try:
            parts = parts_by(key, nodes)
        except BadInput:
            if key in _PARTS and len({str(attributes.get(key)) for _, attributes in nodes}) > 1:
                return key
            continue
        part = {v: k for k, members in enumerate(parts) for v in members}
        is_proper = len(set(map(len, parts))) == 1 and all(part[u] != part[v] for u, v in edges)
        if key in _PARTS or (is_proper and (key not in _NAMES or len(nodes) > 3)):
            return key
    return None


def _check_neighbors(vertices: Iterable[str], edges: Edges) -> None:
    """Faults that no choice of parts could mend are named before a search for one."""
    around: dict[str, set[str]] = {v: set() for v in vertices}
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    for v, others in around.items():
        if v in others:
            raise BadInput(f"an edge joins {shown(v)} to itself")
        if len(others) > MAX_DEGREE:
            raise BadInput(f"{shown(v)} has degree {len(others):,}; the most is {MAX_DEGREE}")
        if all(others.isdisjoint(around[u]) for u in others):
            raise BadInput(f"{shown(v)} lies in no triangle")
