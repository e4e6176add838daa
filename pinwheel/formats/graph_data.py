"""Reading a graph from JSON: three parts and edges, or the nodes and links of drawing tools.

A *source graph* is what the paper's reduction starts from. Its vertices lie in three equal *parts*
X, Y and Z, with no edge inside a part. *Fields* are the keys and values of a JSON object.
"""

from typing import Any, NamedTuple

from pinwheel.formats.declared import Census, check_fields, flattened, is_names
from pinwheel.formats.documents import MAX_EDGES, MAX_VERTICES, field, from_document
from pinwheel.formats.graphs import Node, ends_of, graph_of, node, node_name
from pinwheel.formats.labels import Fields, fields_of, first_key, note_unread
from pinwheel.formats.reporting import BadInput, Note, each, listed, shown
from pinwheel.formats.source_rows import ENDS
from pinwheel.problems import Graph

_NODES_KEYS = ("nodes", "vertices")
_ID_KEYS = ("id", "key", "name", "label")  # the likeliest first
# networkx writes these. Our edges are a set of unordered pairs, so they change nothing.
_KIND_KEYS = ("directed", "multigraph")


class GraphFields(NamedTuple):
    """The fields of a document, sorted into nodes, edges and the rest."""

    nodes: list[Node] | None  # None if they are not listed
    nodes_key: str | None  # the field that lists them
    edges: list[list[str]]
    others: Fields


def graph_fields(fields: Fields, key: str, note: Note) -> GraphFields:
    """Read the edges, which `key` lists, and the nodes if they are listed too."""
    edges = []
    edge_attributes: Fields = {}
    for ends, attributes in each(_edge, field(fields, key, MAX_EDGES), key):
        edges.append(ends)
        edge_attributes |= attributes
    edge_attributes.pop("key", None)  # by which networkx tells parallel edges apart
    note_unread(edge_attributes, note, " of the edges")

    all_ends = {end for edge in edges for end in edge}
    others = {other: fields[other] for other in fields if other not in (key, *_KIND_KEYS)}
    others = _with_nodes_as_list(others, all_ends)
    nodes_key = first_key([k for k in others if isinstance(others[k], list)], _NODES_KEYS)
    if not nodes_key:
        return GraphFields(None, None, edges, others)
    nodes = each(_node, field(others, nodes_key, MAX_VERTICES), nodes_key)
    del others[nodes_key]
    # In the files of D3, an edge gives the positions of its ends in the list of nodes.
    id_at = {str(position): v for position, (v, _) in enumerate(nodes)}
    if all_ends <= id_at.keys() and id_at.keys().isdisjoint(id_at.values()):
        edges = [[id_at[u], id_at[v]] for u, v in edges]
    return GraphFields(nodes, nodes_key, edges, others)


def graph_in(fields: Fields, key: str, note: Note) -> Graph:
    """Make a source graph from fields, of which `key` lists the edges.

    The parts are the fields "x", "y" and "z", or else the only three lists of names. Failing that,
    they come from the nodes' attributes or from a search. The remaining fields, such as sizes, must
    agree with the edges.
    """
    nodes, nodes_key, edges, others = graph_fields(fields, key, note)
    lists = {other: value for other, value in flattened(others) if is_names(value)}
    named_parts = [letter for letter in "xyz" if letter in others]
    # If only some of x, y and z are there, and nothing else could give the parts, they are still
    # taken as the parts. `from_document` then reports the one that is missing.
    lacks_a_part = bool(named_parts) and len(lists) < 3 and not nodes
    nodes_have_attributes = any(attributes for _, attributes in nodes or [])
    if len(named_parts) == 3 or lacks_a_part:
        parts = {letter: others.pop(letter) for letter in named_parts}
    elif len(lists) == 3 and not nodes_have_attributes:
        note(f"the fields {listed(list(lists))} are taken as the parts")
        parts = dict(zip("xyz", lists.values(), strict=True))
        others = {other: value for other, value in flattened(others) if other not in lists}
    else:
        check_fields(others, Census.of(edges), note)
        return graph_of(ends_of(edges) if nodes is None else nodes, edges, note)
    graph = from_document({**parts, "edges": edges}, Graph)
    in_no_part = [v for v, _ in nodes or [] if v not in graph.position]
    if in_no_part:
        raise BadInput(f'"{nodes_key}" declares {listed(in_no_part)}, which no part holds')
    check_fields(others, Census.of(edges), note)
    return graph


def _with_nodes_as_list(fields: Fields, ends: set[str]) -> Fields:
    """Return a copy of the fields in which the nodes, if given in another way, are a list.

    Three such ways are known, and each is shown below. `ends` are the ids at which edges end. They
    show whether the keys of an object are nodes.
    """
    fields = dict(fields)

    def is_keyed_by_node(value: Any) -> bool:
        return isinstance(value, dict) and not ends.isdisjoint(value)

    # Nodes under their ids: {"nodes": {"a": {"part": 0}}}
    for key in _NODES_KEYS:
        if is_keyed_by_node(fields.get(key)):
            fields[key] = [
                (value if isinstance(value, dict) else {"value": value}) | {"id": v}
                for v, value in fields[key].items()
            ]
    # No nodes, but one attribute of each: {"part": {"a": 0}}
    if not fields.keys() & _NODES_KEYS:
        for key, by_node in fields.items():
            if is_keyed_by_node(by_node) and not any(map(is_names, by_node.values())):
                del fields[key]
                fields["nodes"] = [{"id": v, key: value} for v, value in by_node.items()]
                break
    # Attributes that all nodes share, as networkx writes them: {"graph": {"node_default": ...}}
    about_graph, nodes = fields.get("graph"), fields.get("nodes")
    default = about_graph.get("node_default") if isinstance(about_graph, dict) else None
    if isinstance(default, dict) and isinstance(nodes, list):
        fields["graph"] = {k: v for k, v in fields["graph"].items() if k != "node_default"}
        fields["nodes"] = [default | v if isinstance(v, dict) else v for v in nodes]
    return fields


def is_edge(entry: Any) -> bool:
    """Whether a JSON value is an edge: [u, v], [u, v, {attributes}], or an object with two ends."""
    if isinstance(entry, dict):
        keys = _attributes_of(entry).keys()
        # "u" and "v" are keys for the ends of an edge, but with just "w" beside them it is a
        # triple.
        is_triple = keys == {"u", "v", "w"}
        return any(keys >= set(ends) for ends in ENDS) and not is_triple
    if not isinstance(entry, list):
        return False
    return len(entry) == 2 or (len(entry) == 3 and isinstance(entry[2], dict))


def _attributes_of(entry: dict[str, Any]) -> Fields:
    """Return the fields of a node or edge, with those that Cytoscape and graphology nest in it."""
    fields = {key.strip().lower(): value for key, value in entry.items()}
    for key in ("data", "attributes"):
        if isinstance(fields.get(key), dict):
            nested = fields_of(fields.pop(key))
            fields = nested | fields
    return fields


def _edge(entry: Any) -> tuple[list[str], Fields]:
    """Read one edge as its two ends and its attributes."""
    if not is_edge(entry):
        how = 'drop any weights, or for a 3DM instance call the list "triples"'
        raise BadInput(f"expected two names, or a source and target, not {shown(entry)}; {how}")
    if isinstance(entry, list):
        attributes = entry[2] if len(entry) == 3 else {}
        return [node_name(entry[0]), node_name(entry[1])], attributes
    attributes = _attributes_of(entry)
    keys_of_ends = next(keys for keys in ENDS if attributes.keys() >= set(keys))
    ends = [node_name(attributes.pop(key)) for key in keys_of_ends]
    return ends, attributes


def _node(entry: Any) -> Node:
    """Read one node, which is an object or just its id."""
    attributes = _attributes_of(entry) if isinstance(entry, dict) else {"id": entry}
    id_key = first_key(attributes, _ID_KEYS)
    if not id_key:
        raise BadInput("expected an object with an id")
    return node(attributes.pop(id_key), attributes)
