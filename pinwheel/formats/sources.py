"""Reading a source instance, which is what a reduction starts from: a graph, 3DM or a formula."""

import re
from typing import Any

from pinwheel.formats import source_rows
from pinwheel.formats.declared import is_names
from pinwheel.formats.documents import MAX_EDGES
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.formulas import formula_in, is_dimacs, parse_formula
from pinwheel.formats.graph_data import graph_in, is_edge
from pinwheel.formats.graph_files import parse_dimacs, parse_gml, parse_graphml
from pinwheel.formats.labels import Fields, fields_of, first_key, is_descriptive, unwrapped
from pinwheel.formats.literals import parse_json, past_comments
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.recognition import Form, not_read, recognise
from pinwheel.formats.reporting import BadInput, Note, listed, located, shown, unheard
from pinwheel.formats.triples import three_dm_in
from pinwheel.problems import Formula, Graph, Invalid, ThreeDM

__all__ = ["MAX_SOURCE_BYTES", "Source", "is_json", "parse_source", "read_source", "source_of"]

Source = Graph | ThreeDM | Formula

MAX_SOURCE_BYTES = 16 << 20

_GRAPH_FILES = {Form.GRAPHML: parse_graphml, Form.GML: parse_gml, Form.DIMACS: parse_dimacs}
# Brackets that would be a plain list of periods, but here can only hold triples or edges.
_GROUPS = re.compile(r"(?:\w+ *+[:=]\s*+)?(?:\{|\([^()\n]*+\)[ ,;]*+\(|\[[^][]*+\][\s,;]*+\[)")
_TRIPLES = ("triples", "triplets")
_EDGES = ("links", "edges")
_ROWS = ("tuples", "hyperedges", "m", "t", "e")
_BETWEEN = re.compile(rf"\s?(?:{source_rows.LINK}|,)\s?|\s+")
# Nothing but integers and their separators, with a minus sign among them.
_SIGNED_INTEGERS = re.compile(r"[][()\s\d,]*+-\d[-\][()\s\d,]*+")
_NOT_ROWS = ("nodes", "vertices", "parts", "periods", "solution", "matching", "triangles")


def read_source(path: str, note: Note | None = None) -> Source:
    text = read_text(path, MAX_SOURCE_BYTES, note)
    with located(name_of(path)):
        return parse_source(text, note or unheard)


def parse_source(text: str, note: Note) -> Source:
    """Read a graph, a 3DM instance or a formula. The content decides which it is."""
    if is_dimacs(text):
        return parse_formula(text, note)
    try:
        return _parse_other_than_dimacs(text, note)
    except (BadInput, Invalid) as error:
        if _SIGNED_INTEGERS.fullmatch(text) and not re.search(r"\d-\d", text):
            raise BadInput(
                'if this is a formula, write it as DIMACS with a header such as "p cnf 3 2", '
                f'or as {{"clauses": [...]}}. As triples or edges it is not valid: {error}'
            ) from None
        raise


def _parse_other_than_dimacs(text: str, note: Note) -> Source:
    if "\uff0c" in text and not re.search("[,;\t<]", text):
        text = ascii_numerals(text)  # typed in full width throughout, and not just in its names
    text = plain(text, note)
    if (form := recognise(text)) in _GRAPH_FILES:
        return _GRAPH_FILES[form](text, note)
    has_brackets = form is Form.DATA or _GROUPS.match(text, past_comments(text))
    if has_brackets and not source_rows.is_rows(text):
        return source_of(parse_json(text), note)
    return source_of(source_rows.fields_in_rows(text, note), note)


def is_json(text: str) -> bool:
    """Whether the text opens as a JSON object does, or as a list that holds more than names."""
    return bool(re.match(r'\s*+(?:\{\s*+["}]|\[\s*+[\[\]{])', text))


def source_of(document: Any, note: Note = unheard) -> Source:
    fields = unwrapped(_own(_named(document, note)), (*_TRIPLES, *_EDGES, "clauses"), note)
    if "clauses" in fields and not first_key(fields, (*_TRIPLES, *_EDGES)):
        return formula_in(fields, note)
    if not any(isinstance(value, list) for value in fields.values()):
        fields = unwrapped(fields, _ROWS, note)
    triples, edges = first_key(fields, _TRIPLES), first_key(fields, _EDGES)
    if triples and (edges or "nodes" in fields):
        raise BadInput("it has both triples and edges, so it could be either kind of instance")
    if key := triples or edges:
        fields = fields | {key: _spelled_out(fields[key])}
        return (three_dm_in if triples else graph_in)(fields, key, note)
    lists = list(fields.values()) if all(map(is_names, fields.values())) else []
    is_closed = len(lists) > 2 and all(str(v).lower() in fields for row in lists for v in row)
    if "adjacency" in fields or is_closed:
        raise not_read("an adjacency list")
    if len(lists) > 3 and set(map(len, lists)) == {3}:
        note(f"each field, such as {shown(next(iter(fields)))}, is taken as a triple")
        return three_dm_in({"triples": fields}, "triples", note)
    key = _rows_key(fields)
    is_graph = is_edge(fields[key][0])
    note(f"the field {shown(key)} is taken as the {'edges' if is_graph else 'triples'}")
    return (graph_in if is_graph else three_dm_in)(fields, key, note)


def _named(document: Any, note: Note) -> Fields:
    if not isinstance(document, list):
        return fields_of(document, "a graph or a 3DM instance")
    document = _spelled_out(document)
    if len(document) <= MAX_EDGES and all(map(is_names, document)):
        rows = [list(map(str, row)) for row in document]
        source_rows.refuse_adjacency(rows)
        if source_rows.is_weighted(rows, note):
            return {"edges": [row[:2] for row in document]}
    first = document[0] if document else None
    if isinstance(first, dict) and any(isinstance(v, list | dict) for v in first.values()):
        return {"instances": document}
    return {"edges" if is_edge(first) else "triples": document}


def _spelled_out(entries: Any) -> Any:
    """Each entry may be one string: "a c e", or "a-b"."""
    if isinstance(entries, list) and entries and all(isinstance(e, str) for e in entries[:2]):
        some = entries[: MAX_EDGES + 1]
        rows = [_BETWEEN.split(e.strip()) if isinstance(e, str) else e for e in some]
        return rows if len(rows[0]) > 1 else entries
    return entries


def _own(fields: Fields) -> Fields:
    """Of a saved counterexample or the output of `reduce`, the instance alone."""
    if "case" in fields or str(fields.get("format")).startswith("pinwheel-"):
        for holder in (fields, fields.get("case")):
            for key in ("formula", "graph", "source"):
                if isinstance(holder, dict) and isinstance(holder.get(key), dict):
                    return fields_of(holder[key])
    return fields


def _rows_key(fields: Fields) -> str:
    keys = [
        key
        for key, value in fields.items()
        if isinstance(value, list) and value and isinstance(value[0], list | dict)
        if key not in _NOT_ROWS and not is_descriptive(key)
    ]
    keys = [key for key in keys if key in _ROWS] or keys
    if len(keys) > 1:
        raise BadInput(f'call one of the fields {listed(keys)} "triples" or "edges"')
    if keys:
        return keys[0]
    if fields.keys() & {"x", "y", "z", "nodes"}:
        raise BadInput('"edges" is missing')
    raise BadInput(
        'expected a graph ("x", "y", "z", "edges"), a 3DM instance ("triples") '
        'or a formula ("clauses")'
    )
