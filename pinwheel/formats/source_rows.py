"""Rows of names: triples or edges, whichever they are."""

import re
from itertools import islice

from pinwheel.formats.declared import Census
from pinwheel.formats.documents import MAX_EDGES, MAX_TRIPLES
from pinwheel.formats.graph_rows import edge_rows, graph_in_rows
from pinwheel.formats.headings import MOST_HEADINGS, filled, note_comments
from pinwheel.formats.recognition import not_read
from pinwheel.formats.reporting import BadInput, Note
from pinwheel.formats.tables import Row, rows_of, without_comments
from pinwheel.formats.triple_rows import triples_of
from pinwheel.problems import Graph, ThreeDM

_CONTENT = re.compile(r"[^\s,;].*")
_TUPLE = re.compile(
    r"^ *+(?:\d+[.):] ++|[a-z]\w*+(?=\())?[(\[{<\u27e8]([^][(){}<>\n]*)[])}>\u27e9]"
    r"[,;.]? *+(?:(?:#|//) .*)?$",
    re.M,
)
# Where commas separate, "Room # 1" is a name.
_REMARK = re.compile(r'^([^,;|\t"#\n]+) # [^,;|\t\n]*$', re.M)
_TAGGED = re.compile(r"(?:[et](?: ++\d++){2,3}+\s++){3,}+")
_QUOTED = re.compile(r"(?<![^ ,])'([^'\"\n]*)'(?![^ ,])")
# networkx ends each line of an edge list with the attributes of that edge.
_ATTRIBUTES = re.compile(r"[ \t,;]\{(?:'[^{\n]*)?\}[ \t]*+$", re.M)


def source_in_rows(text: str, note: Note) -> Graph | ThreeDM:
    if any(len(found[0].rstrip()) > 3 for found in _ATTRIBUTES.finditer(text)):
        note("the attributes of the edges are not read")
    rows = _rows(_ATTRIBUTES.sub("", text))
    _refuse_adjacency([filled(row) for row in rows])
    if (edges := edge_rows(rows, note)) is not None:
        graph = graph_in_rows(edges, note)
        note_comments(text, Census.of_edges(graph.edges), note)
        return graph
    three_dm = triples_of(rows, note)
    note_comments(text, Census.of_triples(three_dm.triples), note)
    return three_dm


def parse_triples(text: str, note: Note) -> ThreeDM:
    return triples_of(_rows(text), note)


def _rows(text: str) -> list[Row]:
    if any(islice(_CONTENT.finditer(without_comments(text)), MAX_EDGES + MOST_HEADINGS, None)):
        raise BadInput(
            f"it has too many rows; the limit is {MAX_TRIPLES:,} triples or {MAX_EDGES:,} edges"
        )
    if _TAGGED.fullmatch(text + "\n"):
        text = re.sub("[et]", "", text)
    text = _TUPLE.sub(lambda found: _QUOTED.sub(r'"\1"', found[1]), text)
    return rows_of(_REMARK.sub(r"\1", text) if " # " in text else text)


def _refuse_adjacency(rows: list[list[str]]) -> None:
    if len(rows) < 3:
        return
    labelled = [row[1:] for row in rows[1:]]
    if is_matrix(rows) or (len(rows[0]) == len(labelled) and is_matrix(labelled)):
        raise not_read("an adjacency matrix")
    heads = {row[0].removesuffix(":") for row in rows if row[0].endswith(":")}
    if len(heads) == len(rows) and all(heads.issuperset(row[1:]) for row in rows):
        raise not_read("an adjacency list")


def is_matrix(rows: list[list[str]]) -> bool:
    return len(rows) > 2 and all(len(r) == len(rows) and set(r) <= {"0", "1"} for r in rows)
