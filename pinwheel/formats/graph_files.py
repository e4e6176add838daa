"""GraphML. networkx's reader merges repeated nodes, and drops the default of a key for "all"."""

from collections import Counter
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pinwheel.formats.graphs import Node, check_counts, graph_of, node, node_name
from pinwheel.formats.reporting import BadInput, Note, shown
from pinwheel.problems import Graph

MAX_ELEMENTS = 1_000_000


def parse_graphml(text: str, note: Note) -> Graph:
    root = _tree(text)
    if root.tag != "graphml":
        raise BadInput(f"not GraphML: this XML document is a {shown(root.tag)}, which is not read")
    graphs = list(root.iter("graph"))
    if len(graphs) != 1:
        raise BadInput("it holds several graphs" if graphs else "not GraphML: it holds no graph")
    if graphs[0].find("hyperedge") is not None:
        raise BadInput("GraphML with hyperedges is not read")
    keys = {key.get("id"): key for key in root.iterfind("key")}
    defaults = {
        _key_name(key): _value(key, default)
        for key in keys.values()
        if key.get("for", "all") in ("node", "all")
        for default in key.iterfind("default")
    }
    if len(defaults) > 100:
        raise BadInput("it gives defaults for more than 100 attributes")
    nodes = [_node(element, keys, defaults) for element in graphs[0].iterfind("node")]
    edges = [
        (_required(edge, "source"), _required(edge, "target"))
        for edge in graphs[0].iterfind("edge")
    ]
    return graph_of(nodes, edges, note)


def _tree(text: str) -> Element:
    """Without namespaces, and counted as it grows, so that a file past a limit stops early."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    seen: Counter[str] = Counter()

    def start(tag: str, attributes: dict[str, str]) -> None:
        seen[tag := tag.rpartition(":")[2]] += 1
        seen[""] += 1
        check_counts(seen["node"], seen["edge"])
        if seen[""] > MAX_ELEMENTS:
            raise BadInput(f"it has more than the limit of {MAX_ELEMENTS:,} XML elements")
        builder.start(tag, attributes)

    def refuse_entity(*_: object) -> None:
        raise BadInput("GraphML with entity declarations is not read")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise BadInput(f"line {line}: not GraphML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _node(element: Element, keys: dict[str | None, Element], defaults: dict[str, Any]) -> Node:
    attributes = dict(defaults)
    for data in element.iterfind("data"):
        if (label := data.find(".//NodeLabel")) is not None:  # from yEd
            attributes["label"] = label.text
        elif not len(data):
            key = keys.get(data.get("key"), Element("key", id=data.get("key", "")))
            attributes[_key_name(key)] = _value(key, data)
    return node(_required(element, "id"), attributes)


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise BadInput(f'not GraphML: one <{element.tag}> has no "{attribute}"')
    return node_name(element.attrib[attribute])


def _key_name(key: Element) -> str:
    return key.get("attr.name") or key.get("id", "")


def _value(key: Element, holder: Element) -> object:
    text = holder.text or ""
    try:
        return float(text) if key.get("attr.type") in ("int", "long", "float", "double") else text
    except ValueError:
        return text
