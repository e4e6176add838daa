"""A graph or 3DM instance, in any of its formats. The content decides which, not the file name."""

import re
import warnings
from collections import Counter
from typing import Any

import networkx as nx

from pinwheel.formats.documents import (
    MAX_VERTICES,
    field,
    from_document,
    name,
)
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.networks import from_networkx
from pinwheel.formats.tables import Note
from pinwheel.formats.text import BadInput, located, parse_json, shown
from pinwheel.formats.triples import parse_triples
from pinwheel.problems import Graph, ThreeDM

Source = Graph | ThreeDM

MAX_SOURCE_BYTES = 16 << 20


def read_source(path: str, note: Note = lambda _: None) -> Source:
    text = read_text(path, MAX_SOURCE_BYTES)
    with located(name_of(path)):
        return parse_source(text, note)


def is_json(text: str) -> bool:
    """Also when a comment or a code fence comes first, so that the JSON parser gets to say so."""
    return bool(re.match(r"(?:\s*(?://|/\*|```).*)?\s*(\{|\[\s*[\[\]\"{0-9])", text))


def parse_source(text: str, note: Note) -> Source:
    if is_json(text):
        return source_of(parse_json(text))
    if re.match(r"\s*<(\?xml|graphml|!)", text):
        return _graphml(text)
    return parse_triples(text, note)


def source_of(document: Any) -> Source:
    if isinstance(document, list):
        document = {"triples": document}
    if len(keys := {key.strip().lower(): value for key, value in document.items()}) < len(document):
        raise BadInput("two keys differ only in case or spaces")
    if "triples" in keys and keys.keys() & {"edges", "nodes"}:
        raise BadInput("it has both triples and edges, so it could be either kind of instance")
    if "triples" in keys:
        return from_document(keys, ThreeDM)
    if "nodes" in keys:
        return _node_link(keys)
    if keys.keys() & {"x", "y", "z", "edges"}:
        return from_document(keys, Graph)
    for holder in (keys, keys.get("case")):  # the output of `reduce`, or a saved counterexample
        if isinstance(holder, dict) and (held := holder.get("graph") or holder.get("source")):
            return source_of(held if isinstance(held, dict) else {})
    raise BadInput('expected a graph ("x", "y", "z", "edges") or a 3DM instance ("triples")')


def _node_link(document: dict[str, Any]) -> Graph:
    key = "links" if "links" in document else "edges"
    nodes, edges = field(document, "nodes", MAX_VERTICES), field(document, key, 6 * MAX_VERTICES)
    for what, entries, needed in (("nodes", nodes, {"id"}), (key, edges, {"source", "target"})):
        for number, entry in enumerate(entries, start=1):
            with located(f'entry {number} of "{what}"'):
                if not isinstance(entry, dict) or not needed <= entry.keys():
                    raise BadInput(f"expected an object with {' and '.join(sorted(needed))}")
                entry.update({k: _node_name(entry[k]) for k in needed})
    _refuse_repeats(ids := [node["id"] for node in nodes])
    if strays := sorted({edge[end] for edge in edges for end in ("source", "target")} - set(ids)):
        raise BadInput(f"an edge ends at {shown(strays[0])}, which is not among the nodes")
    data = {"nodes": nodes, "edges": edges}
    return from_networkx(nx.node_link_graph(data, multigraph=False, edges="edges"))


def _node_name(value: object) -> str:
    """networkx writes a tuple as a list."""
    return name(str(tuple(value)) if isinstance(value, list) else value)


def _refuse_repeats(nodes: list[str]) -> None:
    """networkx would merge them without a word."""
    for node, uses in Counter(nodes).items():
        if uses > 1:
            raise BadInput(f"the node {shown(node)} is listed {uses} times")


def _graphml(text: str) -> Graph:
    if "<!ENTITY" in text:
        raise BadInput("GraphML with entity declarations is not read")
    if text.count("<node") > MAX_VERTICES:
        raise BadInput(f"it has more than the limit of {MAX_VERTICES:,} nodes")
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise BadInput("it holds several graphs")
    _refuse_repeats([m[2] for m in re.finditer(r"<node\s[^<>]*?\bid=([\"'])(.*?)\1", text)])
    try:
        with warnings.catch_warnings(action="ignore"):
            network = nx.parse_graphml(text.lstrip())
    except Exception as error:  # networkx passes on whatever its parsers raise
        raise BadInput(f"not GraphML: {error}") from None
    return from_networkx(network)
