"""A graph or 3DM instance, in any of its forms."""

import re
from collections.abc import Callable

from pinwheel.formats.charsets import ascii_numerals
from pinwheel.formats.dimacs import parse_dimacs
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.gml import parse_gml
from pinwheel.formats.graph_files import parse_graphml
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import plain
from pinwheel.formats.recognition import Form, past_comments, recognise
from pinwheel.formats.reporting import Note, located, unheard
from pinwheel.formats.source_data import source_of
from pinwheel.formats.source_rows import source_in_rows
from pinwheel.formats.source_text import written_out
from pinwheel.problems import Graph, ThreeDM

__all__ = ["MAX_SOURCE_BYTES", "Source", "is_json", "parse_source", "read_source", "source_of"]

Source = Graph | ThreeDM

MAX_SOURCE_BYTES = 16 << 20

_READERS: dict[Form, Callable[[str, Note], Source]] = {
    Form.DATA: lambda text, note: source_of(parse_json(text), note),
    Form.GRAPHML: parse_graphml,
    Form.GML: parse_gml,
    Form.DIMACS: parse_dimacs,
    Form.ROWS: source_in_rows,
}
# Brackets that would be a plain list of periods, but here can only hold triples or edges.
_GROUPS = re.compile(r"(?:\w+ *+[:=]\s*+)?(?:\{|\([^()\n]*+\)[ ,;]*+\(|\[[^][]*+\][\s,;]*+\[)")


def read_source(path: str, note: Note | None = None) -> Source:
    text = read_text(path, MAX_SOURCE_BYTES, note)
    with located(name_of(path)):
        return parse_source(text, note or unheard)


def parse_source(text: str, note: Note) -> Source:
    if "\uff0c" in text and not re.search("[,;\t<]", text):
        text = ascii_numerals(text)  # typed in full width throughout, and not just in its names
    text = plain(text, note)
    form = recognise(text)
    if form in (Form.ROWS, Form.DATA) and (document := written_out(text)):
        return source_of(document, note)
    if form is Form.ROWS and _GROUPS.match(text, past_comments(text)):
        form = Form.DATA
    return _READERS[form](text, note)


def is_json(text: str) -> bool:
    """Whether the text opens as a JSON object does, or as a list that holds more than names."""
    return bool(re.match(r'\s*+(?:\{\s*+["}]|\[\s*+[\[\]{])', text))
