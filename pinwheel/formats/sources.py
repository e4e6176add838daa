"""A graph or 3DM instance, in any of its formats. The content decides which, not the file name."""

import re
import warnings
from collections import Counter
from typing import Any

import networkx as nx

from pinwheel.formats.documents import (
    MAX_TRIPLES,
    MAX_VERTICES,
    field,
    from_document,
    name,
    three_dm_of,
)
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.networks import from_networkx
from pinwheel.formats.tables import Note, Row, rows_of
from pinwheel.formats.text import BadInput, located, parse_json, shown
from pinwheel.problems import Graph, ThreeDM

Source = Graph | ThreeDM

MAX_SOURCE_BYTES = 16 << 20


def read_source(path: str, note: Note = lambda _: None) -> Source:
    text = read_text(path, MAX_SOURCE_BYTES)
    with located(name_of(path)):
        return parse_source(text, note)


def is_json(text: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[\[\]\"{0-9])", text))


def parse_source(text: str, note: Note) -> Source:
    if is_json(text):
        return source_of(parse_json(text))
    if re.match(r"\s*<(\?xml|graphml|!)", text):
        return _graphml(text)
    return _table(text, note)


def source_of(document: Any) -> Source:
    if isinstance(document, list):
        document = {"triples": document}
    if len(keys := {key.strip().lower(): value for key, value in document.items()}) < len(document):
        raise BadInput("two keys differ only in case or spaces")
    if "triples" in keys and keys.keys() & {"edges", "nodes"}:
        raise BadInput("it has both triples and edges, so it could be either kind of instance")
    if "triples" in keys:
        return from_document(keys, ThreeDM)
    if "nodes" in keys:
        return _node_link(keys)
    if keys.keys() & {"x", "y", "z", "edges"}:
        return from_document(keys, Graph)
    for holder in (keys, keys.get("case")):  # the output of `reduce`, or a saved counterexample
        if isinstance(holder, dict) and (held := holder.get("graph") or holder.get("source")):
            return source_of(held if isinstance(held, dict) else {})
    raise BadInput('expected a graph ("x", "y", "z", "edges") or a 3DM instance ("triples")')


def _node_link(document: dict[str, Any]) -> Graph:
    key = "links" if "links" in document else "edges"
    nodes, edges = field(document, "nodes", MAX_VERTICES), field(document, key, 6 * MAX_VERTICES)
    for what, entries, needed in (("nodes", nodes, {"id"}), (key, edges, {"source", "target"})):
        for number, entry in enumerate(entries, start=1):
            with located(f'entry {number} of "{what}"'):
                if not isinstance(entry, dict) or not needed <= entry.keys():
                    raise BadInput(f"expected an object with {' and '.join(sorted(needed))}")
                entry.update({k: _node_name(entry[k]) for k in needed})
    _refuse_repeats([node["id"] for node in nodes])
    data = {"nodes": nodes, "edges": edges}
    return from_networkx(nx.node_link_graph(data, multigraph=False, edges="edges"))


def _node_name(value: object) -> str:
    """networkx writes a tuple as a list."""
    return name(str(tuple(value)) if isinstance(value, list) else value)


def _refuse_repeats(nodes: list[str]) -> None:
    """networkx would merge them without a word."""
    for node, uses in Counter(nodes).items():
        if uses > 1:
            raise BadInput(f"the node {shown(node)} is listed {uses} times")


def _graphml(text: str) -> Graph:
    if "<!ENTITY" in text:
        raise BadInput("GraphML with entity declarations is not read")
    if text.count("<node") > MAX_VERTICES:
        raise BadInput(f"it has more than the limit of {MAX_VERTICES:,} nodes")
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise BadInput("it holds several graphs")
    _refuse_repeats([m[2] for m in re.finditer(r"<node\s[^<>]*?\bid=([\"'])(.*?)\1", text)])
    try:
        with warnings.catch_warnings(action="ignore"):
            network = nx.parse_graphml(text.lstrip())
    except Exception as error:  # networkx passes on whatever its parsers raise
        raise BadInput(f"not GraphML: {error}") from None
    return from_networkx(network)


def _is_heading(rows: list[Row]) -> bool:
    """Every element occurs twice or more, so a first row of names that never recur is no triple.

    If they look just like the names below, it is rather a triple with a fault, to be reported.
    """
    top, below = set(rows[0].cells) - {""}, {cell for row in rows[1:] for cell in row.cells}
    shapes = {re.sub(r"\d+", "0", cell) for cell in below}
    return top.isdisjoint(below) and not all(re.sub(r"\d+", "0", c) in shapes for c in top)


def _table(text: str, note: Note) -> ThreeDM:
    rows = rows_of(text)
    if len(rows) > MAX_TRIPLES + 10:
        raise BadInput(f"it has {len(rows):,} rows; the limit is {MAX_TRIPLES:,} triples")
    while len(rows) > 1 and sum(map(bool, rows[0].cells)) != 3 and _is_heading(rows):
        note(f"line {rows.pop(0).line} is taken as a title")
    if not rows:
        raise BadInput("it is empty")
    # A spreadsheet may add empty columns, and a data frame an unnamed column of row numbers.
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    if len(used) == 4 and not rows[0].cells[used[0]]:
        rows = [row._replace(cells=row.cells[used[1] :]) for row in rows]
    if len(rows) > 1 and _is_heading(rows):
        line, cells = rows.pop(0)
        if [cell.lower() for cell in cells if cell] != ["r", "b", "y"]:
            note(f"line {line} is taken as the header")
    triples = []
    for line, cells in rows:
        with located(f"line {line}"):
            if len(filled := [cell for cell in cells if cell]) != 3:
                raise BadInput(f"a triple needs three names, but there are {len(filled)}")
            triples.append(list(map(name, filled)))
    return three_dm_of(triples)
