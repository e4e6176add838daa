"""DIMACS: "p edge 3 3", then "e 1 2" for each edge. PACE's variant leaves out the "e"."""

import re

from pinwheel.formats.declared import Census
from pinwheel.formats.graphs import Node, check_counts, graph_of
from pinwheel.formats.reporting import BadInput, Note, line_at, shown
from pinwheel.problems import Graph

_LINE = re.compile(r"^[ \t]*+(?!c\b|[#%])[^\s,;].*", re.M | re.I)
_NUMBER = r"0*([0-9]{1,18})"
_PROBLEM = re.compile(rf"p (?:\w+ )?{_NUMBER} {_NUMBER}")
_EDGE = re.compile(rf"(?:[ea] )?{_NUMBER} {_NUMBER}( \S+)?")
_VALUE = re.compile(rf"n {_NUMBER} (\S+)")


def parse_dimacs(text: str, note: Note) -> Graph:
    nodes: dict[str, dict[str, str]] = {}
    edges: list[tuple[str, str]] = []
    declared, is_weighted = None, False
    for number, found in enumerate(_LINE.finditer(text)):
        line = " ".join(re.sub("[,;]", " ", found[0][:200].lower()).split())
        if declared is None and (problem := _PROBLEM.fullmatch(line)):
            check_counts(int(problem[1]), declared := int(problem[2]))
            nodes = {str(v): {} for v in range(1, int(problem[1]) + 1)}
        elif edge := _EDGE.fullmatch(line):
            edges.append((edge[1], edge[2]))
            is_weighted |= bool(edge[3])
        elif (value := _VALUE.fullmatch(line)) and value[1] in nodes:
            nodes[value[1]]["n"] = value[2]
        else:
            place = f"line {line_at(text, found.start())}"
            raise BadInput(
                f'{place}: not DIMACS: expected "e", and two vertices, not {shown(line)}'
            )
        check_counts(0, number - len(nodes))
    census = Census.of_edges(edges)
    # Writers differ on whether an edge counts once or in each direction.
    if declared not in (*census.rows, 2 * min(census.rows)):
        raise census.refusal(f'the "p" line declares {declared} edges')
    if is_weighted:
        note("the weights of the edges are not read")
    listed: list[Node] = list(nodes.items())
    if "0" in census.parts[0] and str(len(nodes)) not in census.parts[0]:
        note("the vertices are taken to be numbered from 0")
        listed = [(str(v), {}) for v in range(len(nodes))]
    return graph_of(listed, edges, note)
