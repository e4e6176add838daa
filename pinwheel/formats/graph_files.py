"""Reading graphs in GraphML, GML and DIMACS.

Each format has a function that lists the nodes and edges of any graph, and one that goes on to make
a source graph of them.

A *source graph* is what the paper's reduction starts from: its vertices lie in three equal *parts*,
with no edge inside a part. A *node* is a vertex as a file lists it, with an id and attributes.
"""

import re
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pinwheel.formats.declared import Census
from pinwheel.formats.documents import MAX_EDGES
from pinwheel.formats.graphs import Listing, Node, check_counts, graph_of, node, node_name
from pinwheel.formats.reporting import BadInput, Note, check_limit, line_at, shown
from pinwheel.problems import Graph

MAX_ELEMENTS = 1_000_000  # of XML, or words of GML
_MOST_DEFAULTS = 100  # each is copied to every node

# A GML text up to the bracket that opens the graph, past any comments and strings.
_GML_OPENING = re.compile(r'^(?:[^#"\n]|"[^"]*+")*?\bgraph\s*+\[', re.M)

# The lines of DIMACS, in lower case and with single spaces.
_NUMBER = r"0*([0-9]{1,18})"
_DIMACS_HEADER = re.compile(rf"p (?:\w+ )?{_NUMBER} {_NUMBER}")  # the numbers of nodes and edges
_DIMACS_EDGE = re.compile(rf"(?:[ea] )?{_NUMBER} {_NUMBER}( \S+)?")  # two ends, perhaps a weight
_DIMACS_NODE = re.compile(rf"n {_NUMBER} (\S+)")  # a node, and a value such as its part
_NOT_A_COMMENT = re.compile(r"^[ \t]*+(?![c#%])[^\s,;].*", re.I | re.M)
_LONGEST_DIMACS_LINE = 200


def parse_graphml(text: str, note: Note) -> Graph:
    return graph_of(*graphml_listing(text, note), note)


def parse_gml(text: str, note: Note) -> Graph:
    return graph_of(*gml_listing(text, note), note)


def parse_dimacs(text: str, note: Note) -> Graph:
    return graph_of(*dimacs_listing(text, note), note)


def graphml_listing(text: str, note: Note) -> Listing:
    """List the nodes and edges of a GraphML document.

    The reader of networkx is not used, since it merges repeated nodes in silence and drops the
    default of an attribute that is declared for "all".
    """
    check_counts(text.count("<node "), text.count("<edge "))
    check_limit(text.count("<") - text.count("</"), MAX_ELEMENTS, "XML elements")
    root = _xml_tree(text)
    if root.tag != "graphml":
        raise BadInput(f"not GraphML: this XML document is a {shown(root.tag)}, which is not read")
    graphs = list(root.iter("graph"))
    if len(graphs) != 1:
        raise BadInput("it holds several graphs" if graphs else "not GraphML: it holds no graph")
    (graph,) = graphs
    if graph.find("hyperedge") is not None:
        raise BadInput("GraphML with hyperedges is not read")

    # A <key> declares an attribute, and a <data> in a node refers to it by its id.
    keys = {key.get("id"): key for key in root.iterfind("key")}
    defaults: dict[str, Any] = {}
    for key in keys.values():
        if key.get("for", "all") in ("node", "all"):
            defaults.update(_attribute(key, default) for default in key.iterfind("default"))
    check_limit(len(defaults), _MOST_DEFAULTS, "attributes with a default")
    nodes = [_graphml_node(element, keys, defaults) for element in graph.iterfind("node")]
    edges = [(_id_in(edge, "source"), _id_in(edge, "target")) for edge in graph.iterfind("edge")]
    return Listing(nodes, edges)


def _graphml_node(
    element: Element, keys: dict[str | None, Element], defaults: dict[str, Any]
) -> Node:
    """Read a <node> as its id and its attributes, which start out as the `defaults`.

    `keys` has each <key> element under its id. A <data> that holds further XML only says how to
    draw the node and is passed over, except that the editor yEd keeps the node's label there.
    """
    attributes = dict(defaults)
    for data in element.iterfind("data"):
        label = data.find(".//NodeLabel")
        if label is not None:
            attributes["label"] = label.text
        elif len(data) == 0:
            # If no <key> declares this attribute, a stand-in makes its id serve as its name.
            undeclared = Element("key", id=data.get("key", ""))
            attribute, value = _attribute(keys.get(data.get("key"), undeclared), data)
            attributes[attribute] = value
    return node(_id_in(element, "id"), attributes)


def _xml_tree(text: str) -> Element:
    """Parse XML, and drop the namespace prefixes of its tags, which are often left undeclared.

    Entity declarations are refused, since a few of them can expand to gigabytes.
    """

    def refuse_entity(*_: object) -> None:
        raise BadInput("GraphML with entity declarations is not read")

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, fields: builder.start(tag.rpartition(":")[2], fields)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    body = text.lstrip()  # XML allows nothing before its declaration
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = line_at(text, len(text) - len(body)) + error.lineno - 1
        raise BadInput(f"line {line}: not GraphML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _id_in(element: Element, attribute: str) -> str:
    """Return the id of a node that an XML attribute holds, which must be there."""
    if attribute not in element.attrib:
        raise BadInput(f'not GraphML: one <{element.tag}> has no "{attribute}"')
    return node_name(element.attrib[attribute])


def _attribute(key: Element, holder: Element) -> tuple[str, Any]:
    """Return the name that a <key> gives an attribute, and its value in a <data> or <default>."""
    value = holder.text or ""
    if key.get("attr.type") in ("int", "long", "float", "double"):
        value = re.sub(r"\A\s*+(-?\d+)\.0*\s*\Z", r"\1", value)  # 1.0 is the same part as 1
    return key.get("attr.name") or key.get("id", ""), value


def gml_listing(text: str, note: Note) -> Listing:
    """List the nodes and edges of a GML text, as networkx reads it."""
    import networkx as nx  # slow to load, and needed for this form alone

    check_counts(len(re.findall(r"\bnode\s*+\[", text)), len(re.findall(r"\bedge\s*+\[", text)))
    check_limit(len(text.split(maxsplit=MAX_ELEMENTS)), MAX_ELEMENTS, "words of GML")
    # networkx wants ASCII, and refuses an edge listed twice unless it is told of a multigraph.
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    text = _GML_OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        # A blank line becomes a space, since networkx fails on an empty line inside a string.
        network = nx.parse_gml([line.strip() or " " for line in text.split("\n")], label="id")
    except Exception as error:  # networkx lets errors of many kinds through
        raise BadInput(f"not GML: {str(error)[:200]}") from None
    nodes = [node(v, attributes) for v, attributes in network.nodes(data=True)]
    return Listing(nodes, [(node_name(u), node_name(v)) for u, v in network.edges()])


def dimacs_listing(text: str, note: Note) -> Listing:
    """List the nodes and edges of a DIMACS graph: "p edge 3 3", and then "e 1 2" for each edge.

    The variant of the PACE challenges leaves out the "e". A line "n 1 5" gives node 1 the value 5,
    which becomes its attribute "n".

    The vertices are 1 to n, where n is the first number of the "p" line. If an edge ends at 0 and
    none at n, they are 0 to n - 1 instead.
    """
    nodes: dict[str, dict[str, str]] = {}
    edges: list[tuple[str, str]] = []
    declared_edges = None
    is_weighted = False
    for lines_read, found in enumerate(_NOT_A_COMMENT.finditer(text)):
        words = re.sub('[,;"]', " ", found[0][:_LONGEST_DIMACS_LINE]).lower().split()
        line = " ".join(words)
        header = _DIMACS_HEADER.fullmatch(line)
        edge = _DIMACS_EDGE.fullmatch(line)
        node_value = _DIMACS_NODE.fullmatch(line)
        if header and declared_edges is None:
            declared_nodes, declared_edges = int(header[1]), int(header[2])
            check_counts(declared_nodes, declared_edges)
            nodes = {str(v): {} for v in range(1, declared_nodes + 1)}
        elif edge:
            edges.append((edge[1], edge[2]))
            is_weighted = is_weighted or bool(edge[3])
        elif node_value and node_value[1] in nodes:
            nodes[node_value[1]]["n"] = node_value[2]
        else:
            cause = f'not DIMACS: expected "e", and two vertices, not {shown(line)}'
            raise BadInput(f"line {line_at(text, found.start())}: {cause}")
        check_limit(lines_read - len(nodes), MAX_EDGES, "edges")  # each node may have a line too

    # `census.rows` has the number of edges with and without repeats, and `census.parts` their ends.
    census = Census.of(edges)
    # Writers differ on whether an edge counts once or in each direction.
    if declared_edges not in (*census.rows, 2 * min(census.rows)):
        raise census.refusal(f'the "p" line declares {declared_edges} edges')
    if is_weighted:
        note("the weights of the edges are not read")
    (ends,) = census.parts
    if "0" in ends and str(len(nodes)) not in ends:
        note("the vertices are taken to be numbered from 0")
        nodes = {str(v): nodes.get(str(v), {}) for v in range(len(nodes))}
    return Listing(list(nodes.items()), edges)
