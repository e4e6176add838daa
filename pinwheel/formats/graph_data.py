"""A graph in JSON: three parts and edges, or the nodes and links that drawing tools write."""

from typing import Any

from pinwheel.formats.declared import Census, check_fields, flattened, is_names
from pinwheel.formats.documents import MAX_EDGES, MAX_VERTICES, field, from_document
from pinwheel.formats.graphs import Node, ends_of, graph_of, node, node_name
from pinwheel.formats.labels import Fields, fields_of, first_key, note_unread
from pinwheel.formats.reporting import BadInput, Note, each, listed, shown
from pinwheel.formats.source_rows import ENDS
from pinwheel.problems import Graph

_NODES = ("nodes", "vertices")
_IDS = ("id", "key", "name", "label")
# Edges are a set, so these change nothing.
_KIND = ("directed", "multigraph")


def graph_in(fields: Fields, key: str, note: Note) -> Graph:
    """`key` is the field that lists the edges."""
    entries = each(_edge, field(fields, key, MAX_EDGES), key)
    edges, attributes = [ends for ends, _ in entries], (k for _, rest in entries for k in rest)
    note_unread((k for k in dict.fromkeys(attributes) if k != "key"), note, " of the edges")
    others = {k: value for k, value in fields.items() if k not in (key, *_KIND)}
    others = _with_listed_nodes(others, ends := {end for edge in edges for end in edge})
    nodes = None
    if holder := first_key({k: v for k, v in others.items() if isinstance(v, list)}, _NODES):
        nodes = each(_node, field(others, holder, MAX_VERTICES), holder)
        at = {str(k): v for k, (v, _) in enumerate(nodes)}
        if ends <= at.keys() and at.keys().isdisjoint(at.values()):  # by position, as in D3
            edges = [[at[u], at[v]] for u, v in edges]
        del others[holder]
    lists = {k: value for k, value in flattened(others) if is_names(value)}
    if others.keys() >= set("xyz") or (others.keys() & set("xyz") and len(lists) < 3 and not nodes):
        parts = {k: others.pop(k) for k in "xyz" if k in others}
    elif len(lists) == 3 and not any(attributes for _, attributes in nodes or []):
        note(f"the fields {listed(list(lists))} are taken as the parts")
        parts = dict(zip("xyz", lists.values(), strict=True))
        others = {k: value for k, value in flattened(others) if k not in lists}
    else:
        check_fields(others, Census.of(edges), note)
        return graph_of(ends_of(edges) if nodes is None else nodes, edges, note)
    graph = from_document({**parts, "edges": edges}, Graph)
    if strays := [v for v, _ in nodes or [] if v not in graph.position]:
        raise BadInput(f'"{holder}" declares {listed(strays)}, which no part holds')
    check_fields(others, Census.of(edges), note)
    return graph


def _with_listed_nodes(fields: Fields, ends: set[str]) -> Fields:
    """Nodes may be keyed by their ids, get their parts from a map, or share a default."""
    fields = dict(fields)
    for key in _NODES:
        if isinstance(keyed := fields.get(key), dict) and not ends.isdisjoint(keyed):
            fields[key] = [
                (value if isinstance(value, dict) else {"value": value}) | {"id": v}
                for v, value in keyed.items()
            ]
    maps = [k for k, v in fields.items() if isinstance(v, dict) and not ends.isdisjoint(v)]
    for key in maps:
        if not fields.keys() & _NODES and not any(map(is_names, fields[key].values())):
            fields["nodes"] = [{"id": v, key: value} for v, value in fields.pop(key).items()]
    about, nodes = fields.get("graph"), fields.get("nodes")
    default = isinstance(about, dict) and about.get("node_default")
    if isinstance(default, dict) and isinstance(nodes, list):
        fields["graph"] = {k: v for k, v in fields["graph"].items() if k != "node_default"}
        fields["nodes"] = [default | v if isinstance(v, dict) else v for v in nodes]
    return fields


def is_edge(entry: Any) -> bool:
    if isinstance(entry, dict):
        keys = _flat(entry).keys()
        return any(keys >= set(ends) for ends in ENDS) and keys != set("uvw")
    if not isinstance(entry, list):
        return False
    return len(entry) == 2 or (len(entry) == 3 and isinstance(entry[2], dict))


def _flat(entry: dict[str, Any]) -> Fields:
    """Cytoscape and graphology keep the attributes one level down."""
    fields = {key.strip().lower(): value for key, value in entry.items()}
    for key in ("data", "attributes"):
        if isinstance(fields.get(key), dict):
            fields = fields_of(fields.pop(key)) | fields
    return fields


def _edge(entry: Any) -> tuple[list[str], Fields]:
    """Its ends and its attributes."""
    if not is_edge(entry):
        how = 'drop any weights, or for a 3DM instance call the list "triples"'
        raise BadInput(f"expected two names, or a source and target, not {shown(entry)}; {how}")
    if isinstance(entry, list):
        return list(map(node_name, entry[:2])), entry[2] if entry[2:] else {}
    rest = _flat(entry)
    return [
        node_name(rest.pop(end)) for end in next(e for e in ENDS if rest.keys() >= set(e))
    ], rest


def _node(entry: Any) -> Node:
    attributes = _flat(entry) if isinstance(entry, dict) else {"id": entry}
    if not (identifier := first_key(attributes, _IDS)):
        raise BadInput("expected an object with an id")
    return node(attributes.pop(identifier), attributes)
