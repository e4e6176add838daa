"""Rows of names: triples or edges, whichever they are."""

import re
from itertools import islice

from pinwheel.formats.documents import MAX_EDGES, MAX_TRIPLES
from pinwheel.formats.reading.cells import Row, rows_of, without_comments
from pinwheel.formats.reading.graphs.rows import edge_rows, graph_in_rows
from pinwheel.formats.reading.headings import MOST_HEADINGS, filled
from pinwheel.formats.reading.triples.rows import triples_of
from pinwheel.formats.recognition import not_read
from pinwheel.formats.reporting import BadInput, Note
from pinwheel.problems import Graph, ThreeDM

_CONTENT = re.compile(r"[^\s,;].*")
_TUPLE = re.compile(
    r"^ *+(?:\d+[.):] ++)?[(\[{<\u27e8]([^][(){}<>\n]*)[])}>\u27e9][,;.]? *+$", re.M
)
_QUOTED = re.compile(r"(?<![^ ,])'([^'\"\n]*)'(?![^ ,])")
# networkx ends each line of an edge list with the attributes of that edge.
_ATTRIBUTES = re.compile(r"[ \t,;]\{(?:'[^{\n]*)?\}[ \t]*+$", re.M)


def source_in_rows(text: str, note: Note) -> Graph | ThreeDM:
    if any(len(found[0].rstrip()) > 3 for found in _ATTRIBUTES.finditer(text)):
        note("the attributes of the edges are not read")
    rows = _rows(_ATTRIBUTES.sub("", text))
    if _is_matrix(rows):
        raise not_read("an adjacency matrix")
    edges = edge_rows(rows, note)
    return triples_of(rows, note) if edges is None else graph_in_rows(edges, note)


def parse_triples(text: str, note: Note) -> ThreeDM:
    return triples_of(_rows(text), note)


def _rows(text: str) -> list[Row]:
    if any(islice(_CONTENT.finditer(without_comments(text)), MAX_EDGES + MOST_HEADINGS, None)):
        raise BadInput(
            f"it has too many rows; the limit is {MAX_TRIPLES:,} triples or {MAX_EDGES:,} edges"
        )
    return rows_of(_TUPLE.sub(lambda found: _QUOTED.sub(r'"\1"', found[1]), text))


def _is_matrix(rows: list[Row]) -> bool:
    square = [filled(row) for row in rows]
    return len(rows) > 2 and all(len(r) == len(rows) and set(r) <= {"0", "1"} for r in square)
