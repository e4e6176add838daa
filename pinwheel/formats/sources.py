"""Reading a source instance, which is what a reduction starts from: a graph, 3DM or a formula.

3DM is 3-dimensional matching, whose instance is a list of triples. *Rows* are those triples, or the
edges of a graph. *Fields* are the keys of a JSON object with their values. The function `note`
tells the user what was assumed.
"""

import re
from typing import Any, NamedTuple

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
# A brace, or two brackets side by side, perhaps after a name. `recognise` takes these for a plain
# list of periods, but here they can only hold triples or edges.
_BRACKETED_ROWS = re.compile(
    r"(?:\w+ *+[:=]\s*+)?(?:\{|\([^()\n]*+\)[ ,;]*+\(|\[[^][]*+\][\s,;]*+\[)"
)
_OPENING = 2_000  # characters, by which a text that was refused is judged to be a formula
# What separates the names in a row that is one string, such as "a c e" or "a-b".
_BETWEEN_NAMES = re.compile(rf"\s?(?:{source_rows.LINK}|,)\s?|\s+")

TRIPLES_KEYS = ("triples", "triplets")
EDGES_KEYS = ("links", "edges")
# Keys whose rows may be triples or edges, and keys whose rows are neither.
_ROWS_KEYS = ("tuples", "hyperedges", "m", "t", "e")
_NOT_ROWS_KEYS = ("nodes", "vertices", "parts", "periods", "solution", "matching", "triangles")


class Rows(NamedTuple):
    """Where in the fields of a document the triples or edges stand."""

    fields: Fields
    key: str
    are_edges: bool


def read_source(path: str, note: Note | None = None) -> Source:
    """Read a graph, a 3DM instance or a formula from a file, or for "-" from standard input.

    `note` is told whatever was assumed. A file that cannot be used raises `BadInput`.
    """
    text = read_text(path, MAX_SOURCE_BYTES, note)
    with located(name_of(path)):
        return parse_source(text, note or unheard)


def parse_source(text: str, note: Note) -> Source:
    """Read a graph, a 3DM instance or a formula from a text. The content decides which it is."""
    if is_dimacs(text):
        return parse_formula(text, note)
    try:
        return _parse_other_than_dimacs(text, note)
    except (BadInput, Invalid) as error:
        if _may_be_formula(text):
            raise BadInput(
                'if this is a formula, write it as DIMACS with a header such as "p cnf 3 2", '
                f'or as {{"clauses": [...]}}. As triples or edges it is not valid: {error}'
            ) from None
        raise


def _may_be_formula(text: str) -> bool:
    """Whether the start of a text looks like clauses, so that an error should mention formulas.

    It must have a negative number. It must also hold only integers and their separators, or have
    mostly lines that end in 0.
    """
    opening = ascii_numerals(text[:_OPENING])
    if not re.search(r"(?<![\w-])-\d", opening):
        return False
    closed_lines = len(re.findall(r"(?m)\b0[\s,;]*?$", opening))
    has_only_integers = re.fullmatch(r"[-\][()\s\d,;]*+", opening)
    return bool(has_only_integers) or 2 * closed_lines > opening.count("\n")


def _parse_other_than_dimacs(text: str, note: Note) -> Source:
    """Read a source instance that is no DIMACS formula: a graph file, JSON, or rows of text.

    A graph in DIMACS form is read here too.
    """
    text = without_markup(text, note)
    form = recognise(text)
    if form in _GRAPH_FILES:
        return _GRAPH_FILES[form](text, note)
    if is_bracketed(text, form):
        return source_of(parse_json(text), note)
    return source_of(source_rows.fields_in_rows(text, note), note)


def without_markup(text: str, note: Note) -> str:
    """Take Markdown and LaTeX off a text that holds names."""
    # A full-width comma is part of a name, unless the text has no other separator.
    if "\uff0c" in text and not re.search("[,;\t<]", text):
        text = ascii_numerals(text)
    return plain(text, note, math_may_be_names=True)


def is_bracketed(text: str, form: Form) -> bool:
    """Whether triples or edges are to be read from this text by `parse_json`, and not as rows."""
    has_brackets = form is Form.DATA or bool(_BRACKETED_ROWS.match(text, past_comments(text)))
    return has_brackets and not source_rows.is_rows(text)


def is_json(text: str) -> bool:
    """Whether the text opens as a JSON object does, or as a list of lists or objects, or is "[]".

    Only its first two marks are looked at. A flat list such as [2, 4] does not count.
    """
    return bool(re.match(r'\s*+(?:\{\s*+["}]|\[\s*+[\[\]{])', text))


def source_of(document: Any, note: Note = unheard) -> Source:
    """Make a graph, a 3DM instance or a formula from JSON that is already parsed."""
    fields = instance_fields(document, note)
    if "clauses" in fields and not first_key(fields, (*TRIPLES_KEYS, *EDGES_KEYS)):
        return formula_in(fields, note)
    rows = find_rows(fields, note)
    if rows.are_edges:
        return graph_in(rows.fields, rows.key, note)
    return three_dm_in(rows.fields, rows.key, note)


def instance_fields(document: Any, note: Note) -> Fields:
    """Return the fields of the object that holds the instance, wherever in the document it is."""
    if isinstance(document, list):
        fields = _list_as_fields(document, note)
    else:
        fields = _own(fields_of(document, "a graph or a 3DM instance"))
    fields = unwrapped(fields, (*TRIPLES_KEYS, *EDGES_KEYS, "clauses"), note)
    # If no list has been found yet, the instance may be nested under a vaguer key such as "tuples".
    if not any(isinstance(value, list) for value in fields.values()):
        fields = unwrapped(fields, _ROWS_KEYS, note)
    return fields


def find_rows(fields: Fields, note: Note) -> Rows:
    """Find the triples or edges among the fields: by their key, or else by their shape.

    The fields come back too, since rows that were strings such as "a c e" are split into lists. An
    adjacency list is refused, and so are fields that have no rows.
    """
    triples_key, edges_key = first_key(fields, TRIPLES_KEYS), first_key(fields, EDGES_KEYS)
    if triples_key and (edges_key or "nodes" in fields):
        raise BadInput("it has both triples and edges, so it could be either kind of instance")
    key = triples_key or edges_key
    if key:
        return Rows(fields | {key: _split_strings(fields[key])}, key, are_edges=key == edges_key)

    # Every field may be a list of names: the neighbors of a vertex, or a triple under its name.
    lists = list(fields.values()) if all(map(is_names, fields.values())) else []
    members_are_keys = all(str(v).lower() in fields for members in lists for v in members)
    if "adjacency" in fields or (len(lists) > 2 and members_are_keys):
        raise not_read("an adjacency list")
    if len(lists) > 3 and set(map(len, lists)) == {3}:  # three lists would be the three sets
        note(f"each field, such as {shown(next(iter(fields)))}, is taken as a triple")
        return Rows({"triples": fields}, "triples", are_edges=False)

    key = _key_with_rows(fields)
    are_edges = is_edge(fields[key][0])
    note(f"the field {shown(key)} is taken as the {'edges' if are_edges else 'triples'}")
    return Rows(fields, key, are_edges)


def _list_as_fields(entries: list[Any], note: Note) -> Fields:
    """Put a bare list under the key that suits its entries: "edges", "triples" or "instances".

    "instances" is for objects that hold lists or objects in their turn. Each may be a whole
    instance, and `instance_fields` goes on to look inside them. Edges lose any weights.
    """
    entries = _split_strings(entries)
    if len(entries) <= MAX_EDGES and all(map(is_names, entries)):
        rows = [list(map(str, row)) for row in entries]
        source_rows.refuse_adjacency(rows)
        if source_rows.is_weighted(rows, note):
            return {"edges": [row[:2] for row in entries]}
    first = entries[0] if entries else None
    if isinstance(first, dict) and any(isinstance(v, list | dict) for v in first.values()):
        return {"instances": entries}
    return {"edges" if is_edge(first) else "triples": entries}


def _split_strings(entries: Any) -> Any:
    """Turn a list of rows that are strings, such as ["a c e", ...] or ["a-b", ...], into lists.

    Anything else is returned as it is.
    """
    if not isinstance(entries, list) or not entries:
        return entries
    if not all(isinstance(entry, str) for entry in entries[:2]):
        return entries
    rows = [
        _BETWEEN_NAMES.split(entry.strip()) if isinstance(entry, str) else entry
        for entry in entries[: MAX_EDGES + 1]  # one too many is enough to be refused
    ]
    return rows if len(rows[0]) > 1 else entries


def _own(fields: Fields) -> Fields:
    """Return just the instance from a file of our own: a counterexample, or `reduce`'s output.

    The fields of any other file come back as they are.
    """
    if "case" in fields or str(fields.get("format")).startswith("pinwheel-"):
        for holder in (fields, fields.get("case")):
            for key in ("formula", "graph", "source"):
                if isinstance(holder, dict) and isinstance(holder.get(key), dict):
                    return fields_of(holder[key])
    return fields


def _key_with_rows(fields: Fields) -> str:
    """Return the key of the one field that lists rows, if none is called "triples" or "edges"."""
    keys = []
    for key, value in fields.items():
        lists_rows = isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)
        if lists_rows and key not in _NOT_ROWS_KEYS and not is_descriptive(key):
            keys.append(key)
    keys = [key for key in keys if key in _ROWS_KEYS] or keys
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
