"""GraphML, GML and DIMACS, each as its nodes and edges."""

import re
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pinwheel.formats.declared import Census
from pinwheel.formats.graphs import check_counts, graph_of, node, node_name
from pinwheel.formats.reporting import BadInput, Note, check_limit, line_at, shown
from pinwheel.problems import Graph

MAX_ELEMENTS = 1_000_000  # of XML, or words of GML

_NUMBER = r"0*([0-9]{1,18})"


def parse_graphml(text: str, note: Note) -> Graph:
    """networkx's reader merges repeated nodes, and drops the default of a key for "all"."""
    check_counts(text.count("<node "), text.count("<edge "))
    check_limit(text.count("<") - text.count("</"), MAX_ELEMENTS, "XML elements")
    root = _tree(text)
    if root.tag != "graphml":
        raise BadInput(f"not GraphML: this XML document is a {shown(root.tag)}, which is not read")
    if len(graphs := list(root.iter("graph"))) != 1:
        raise BadInput("it holds several graphs" if graphs else "not GraphML: it holds no graph")
    if graphs[0].find("hyperedge") is not None:
        raise BadInput("GraphML with hyperedges is not read")
    keys = {key.get("id"): key for key in root.iterfind("key")}
    defaults = dict(
        _attribute(key, default)
        for key in keys.values()
        if key.get("for", "all") in ("node", "all")
        for default in key.iterfind("default")
    )
    check_limit(len(defaults), 100, "attributes with a default")
    nodes = []
    for element in graphs[0].iterfind("node"):
        attributes = dict(defaults)
        for data in element.iterfind("data"):
            key = keys.get(data.get("key"), Element("key", id=data.get("key", "")))
            if (label := data.find(".//NodeLabel")) is not None:  # from yEd
                attributes["label"] = label.text
            elif not len(data):
                attributes.update([_attribute(key, data)])
        nodes.append(node(_required(element, "id"), attributes))
    edges = [(_required(e, "source"), _required(e, "target")) for e in graphs[0].iterfind("edge")]
    return graph_of(nodes, edges, note)


def _tree(text: str) -> Element:
    """Without namespaces, whose prefixes are often left undeclared."""

    def refuse_entity(*_: object) -> None:
        raise BadInput("GraphML with entity declarations is not read")

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, fields: builder.start(tag.rpartition(":")[2], fields)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    try:
        parser.Parse(body := text.lstrip(), True)
    except expat.ExpatError as error:
        line = line_at(text, len(text) - len(body)) + error.lineno - 1
        raise BadInput(f"line {line}: not GraphML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise BadInput(f'not GraphML: one <{element.tag}> has no "{attribute}"')
    return node_name(element.attrib[attribute])


def _attribute(key: Element, holder: Element) -> tuple[str, Any]:
    text = holder.text or ""
    if key.get("attr.type") in ("int", "long", "float", "double"):
        text = re.sub(r"\A\s*+(-?\d+)\.0*\s*\Z", r"\1", text)
    return key.get("attr.name") or key.get("id", ""), text


def parse_gml(text: str, note: Note) -> Graph:
    import networkx as nx  # slow to load, and needed for this form alone

    check_counts(*(len(re.findall(rf"\b{what}\s*+\[", text)) for what in ("node", "edge")))
    check_limit(len(text.split(maxsplit=MAX_ELEMENTS)), MAX_ELEMENTS, "words of GML")
    # networkx wants ASCII, and refuses an edge listed twice unless it is told of a multigraph.
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    opening = r'(?m)^(?:[^#"\n]|"[^"]*+")*?\bgraph\s*+\['
    text = re.sub(opening, r"\g<0> multigraph 1 ", text, count=1)
    try:
        network = nx.parse_gml([line.strip() or " " for line in text.split("\n")], label="id")
    except Exception as error:  # networkx lets errors of many kinds through
        raise BadInput(f"not GML: {str(error)[:200]}") from None
    nodes = [node(v, attributes) for v, attributes in network.nodes(data=True)]
    return graph_of(nodes, [(node_name(u), node_name(v)) for u, v in network.edges()], note)


def parse_dimacs(text: str, note: Note) -> Graph:
    """ "p edge 3 3", then "e 1 2" for each edge. PACE's variant leaves out the "e"."""
    nodes: dict[str, dict[str, str]] = {}
    edges: list[tuple[str, str]] = []
    declared, is_weighted = None, False
    for number, found in enumerate(re.finditer(r"(?im)^[ \t]*+(?!c\b|[#%])[^\s,;].*", text)):
        line = " ".join(re.sub("[,;]", " ", found[0][:200].lower()).split())
        if declared is None and (sizes := re.fullmatch(rf"p (?:\w+ )?{_NUMBER} {_NUMBER}", line)):
            check_counts(int(sizes[1]), declared := int(sizes[2]))
            nodes = {str(v): {} for v in range(1, int(sizes[1]) + 1)}
        elif edge := re.fullmatch(rf"(?:[ea] )?{_NUMBER} {_NUMBER}( \S+)?", line):
            edges.append((edge[1], edge[2]))
            is_weighted |= bool(edge[3])
        elif (value := re.fullmatch(rf"n {_NUMBER} (\S+)", line)) and value[1] in nodes:
            nodes[value[1]]["n"] = value[2]
        else:
            cause = f'not DIMACS: expected "e", and two vertices, not {shown(line)}'
            raise BadInput(f"line {line_at(text, found.start())}: {cause}")
        check_counts(0, number - len(nodes))
    census = Census.of(edges)
    # Writers differ on whether an edge counts once or in each direction.
    if declared not in (*census.rows, 2 * min(census.rows)):
        raise census.refusal(f'the "p" line declares {declared} edges')
    if is_weighted:
        note("the weights of the edges are not read")
    if "0" in census.parts[0] and str(len(nodes)) not in census.parts[0]:
        note("the vertices are taken to be numbered from 0")
        nodes = {str(v): {} for v in range(len(nodes))}
    return graph_of(list(nodes.items()), edges, note)
