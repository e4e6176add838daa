"""From the nodes and edges that a file lists to a source graph.

A file gives each node an id, and perhaps attributes. They decide what the vertex is called, and
which of the three parts it is in.

A *source graph* is what the paper's reduction starts from. It has three equal *parts* X, Y and Z
with no edge inside a part, every vertex is in a triangle, and no degree is above `MAX_DEGREE`.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pinwheel.formats.documents import MAX_EDGES, MAX_VERTICES, name
from pinwheel.formats.reporting import BadInput, Note, check_limit, listed, located, shown
from pinwheel.formats.tripartition import Edges, tripartition
from pinwheel.problems import Graph
from pinwheel.problems.triangles import MAX_DEGREE

Attributes = Mapping[str, Any]
Node = tuple[str, Attributes]  # its id, and its attributes with keys in lower case

# Attributes that may hold a node's name, the likeliest first.
_NAME_KEYS = ("name", "label", "shared name", "title", "value")
# Attributes that may hold its part, besides "part" itself.
_PART_KEYS = ("parts", "partition", "subset", "tripartite")
# An id that a program made up: 7, n7, yEd's n0::n7, or a long hexadecimal one.
_GENERATED_ID = re.compile(r"(?:n|v|node)?[-_:]?\d+|(?:n\d+::)+n\d+|[-0-9a-f]{24,}", re.I)


class Listing(NamedTuple):
    """A graph as a file lists it. The ends of the edges are the ids of nodes."""

    nodes: Sequence[Node]
    edges: Edges


def node(identifier: object, attributes: Mapping[Any, Any]) -> Node:
    """Make a `Node`, with its id as a name and the keys of its attributes in lower case."""
    return node_name(identifier), {str(k).strip().lower(): v for k, v in attributes.items()}


def node_name(value: object) -> str:
    """Turn an id into a name. networkx allows a tuple as an id, and writes it as a list."""
    return name(str(tuple(value)) if isinstance(value, list | tuple) else value)


def check_counts(nodes: int, edges: int) -> None:
    """Refuse a graph with too many nodes or edges."""
    check_limit(nodes, MAX_VERTICES, "nodes")
    check_limit(edges, MAX_EDGES, "edges")


def ends_of(edges: Edges) -> list[Node]:
    """Return the nodes of a bare edge list, sorted by name with x2 before x10."""
    ends = {end for edge in edges for end in edge}
    check_counts(len(ends), len(edges))
    return [(end, {}) for end in sorted(ends, key=_natural_order)]


def _natural_order(text: str) -> list[tuple[int, str]]:
    """Return a key for sorting names so that x2 comes before x10.

    The name is split into runs of digits and the text between them. Runs of digits are compared by
    their length first.
    """
    key = []
    for position, piece in enumerate(re.split(r"([0-9]+)", text)):
        is_digits = position % 2 == 1
        key.append((len(piece) if is_digits else 0, piece))
    return key


def with_names(nodes: Sequence[Node], edges: Edges, note: Note) -> Listing:
    """Check that the ids are distinct and that edges end at nodes, and put names in for the ids."""
    check_counts(len(nodes), len(edges))
    for identifier, uses in Counter(v for v, _ in nodes).items():
        if uses > 1:
            raise BadInput(f"the node {shown(identifier)} is listed {uses} times")
    names = _names_by_id(nodes, note)
    for edge in edges:
        for end in edge:
            if end not in names:
                raise BadInput(f"an edge ends at {shown(end)}, which is not among the nodes")
    named_nodes = [(names[v], attributes) for v, attributes in nodes]
    return Listing(named_nodes, [(names[u], names[v]) for u, v in edges])


def graph_of(nodes: Sequence[Node], edges: Edges, note: Note) -> Graph:
    """Make a source graph. Its parts come from an attribute if one gives them, or else a search."""
    nodes, edges = with_names(nodes, edges, note)
    attribute = _part_attribute(nodes, edges)
    if attribute:
        if attribute != "part":
            note(f"the attribute {shown(attribute)} is taken as the part")
        x, y, z = parts_by(attribute, nodes)
        return Graph(x, y, z, edges)
    vertices = [v for v, _ in nodes]
    with located('the nodes have no "part", and none can be found'):
        _check_neighbors(vertices, edges)
        x, y, z = tripartition(vertices, edges)
    note(f"no parts are given; these were found: X = {listed(x)}; Y = {listed(y)}; Z = {listed(z)}")
    return Graph(x, y, z, edges)


def parts_by(attribute: str, nodes: Iterable[Node]) -> list[list[str]]:
    """Group the nodes by an attribute. Its three values, in sorted order, stand for X, Y and Z."""
    parts: dict[str, list[str]] = {}
    for v, attributes in nodes:
        if attribute.lower() not in attributes:
            raise BadInput(f'the node {shown(v)} has no "{attribute}" attribute')
        with located(f"the {attribute} of node {shown(v)}"):
            value = name(attributes[attribute.lower()]).lower()
        parts.setdefault(value, []).append(v)
    if len(parts) != 3:
        raise BadInput(f'"{attribute}" must take three values, but takes {shown(sorted(parts))}')
    return [parts[value] for value in sorted(parts)]


def _names_by_id(nodes: Sequence[Node], note: Note) -> dict[str, str]:
    """Return for each id the name that the user gave the node.

    That is the id itself, unless a program made up all the ids and some attribute, such as
    "label", has a different value for every node.
    """
    ids = [v for v, _ in nodes]
    if all(map(_GENERATED_ID.fullmatch, ids)):
        for key in _NAME_KEYS:
            try:
                names = [node_name(attributes.get(key)) for _, attributes in nodes]
            except BadInput:  # some node has no such name
                continue
            if len(set(names)) == len(ids):
                return dict(zip(ids, names, strict=True))
            if key == "name":
                note("some nodes share a name, so the names are not used")
    return {v: v for v in ids}


def _part_attribute(nodes: Sequence[Node], edges: Edges) -> str | None:
    """Return the attribute that gives the parts, or None if there is none.

    An attribute called "part" is taken even if its values are wrong, so that the fault is reported.
    So is one such as "partition", unless it is the same for all nodes. Any other is taken only if
    it splits the graph into three equal parts with no edge inside one.
    """
    keys = list(dict.fromkeys(key for _, attributes in nodes for key in attributes))
    if "part" in keys:
        return "part"
    for key in keys:
        if key in _PART_KEYS and len({str(attributes.get(key)) for _, attributes in nodes}) > 1:
            return key
    for key in keys:
        # In a single triangle the names take three values too, but they are not the parts.
        are_just_names = key in _NAME_KEYS and len(nodes) <= 3
        if not are_just_names and _gives_proper_parts(key, nodes, edges):
            return key
    return None


def _gives_proper_parts(attribute: str, nodes: Sequence[Node], edges: Edges) -> bool:
    """Whether the attribute splits the nodes into three equal parts with no edge inside one."""
    try:
        parts = parts_by(attribute, nodes)
    except BadInput:
        return False
    part_of = {v: k for k, members in enumerate(parts) for v in members}
    return len(set(map(len, parts))) == 1 and all(part_of[u] != part_of[v] for u, v in edges)


def _check_neighbors(vertices: Iterable[str], edges: Edges) -> None:
    """Refuse a loop, too high a degree, or a vertex in no triangle.

    No choice of parts could mend these faults, so they are named before a search for parts.
    """
    neighbors: dict[str, set[str]] = {v: set() for v in vertices}
    for u, v in edges:
        neighbors[u].add(v)
        neighbors[v].add(u)
    for v, others in neighbors.items():
        if v in others:
            raise BadInput(f"an edge joins {shown(v)} to itself")
        if len(others) > MAX_DEGREE:
            raise BadInput(f"{shown(v)} has degree {len(others):,}; the most is {MAX_DEGREE}")
        if all(others.isdisjoint(neighbors[u]) for u in others):
            raise BadInput(f"{shown(v)} lies in no triangle")
