"""GML, through networkx."""

import re

from pinwheel.formats.graphs import check_counts, graph_of, node, node_name
from pinwheel.formats.reporting import BadInput, Note
from pinwheel.problems import Graph

MAX_WORDS = 1_000_000

_OPENING = re.compile(r'^(?:[^#"\n]|"[^"]*+")*?\bgraph\s*+\[', re.M)


def parse_gml(text: str, note: Note) -> Graph:
    import networkx as nx  # slow to load, and needed for this form alone

    check_counts(*(len(re.findall(rf"\b{what}\s*+\[", text)) for what in ("node", "edge")))
    if len(text.split(maxsplit=MAX_WORDS)) > MAX_WORDS:
        raise BadInput(f"GML may have {MAX_WORDS:,} words")
    # networkx wants ASCII, and refuses an edge listed twice unless it is told of a multigraph.
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    text = _OPENING.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        network = nx.parse_gml([line.strip() or " " for line in text.split("\n")], label="id")
    except Exception as error:  # networkx lets errors of many kinds through
        raise BadInput(f"not GML: {str(error)[:200]}") from None
    nodes = [node(v, attributes) for v, attributes in network.nodes(data=True)]
    return graph_of(nodes, [(node_name(u), node_name(v)) for u, v in network.edges()], note)
