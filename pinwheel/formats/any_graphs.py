"""Reading any undirected graph, for 3-coloring and vertex cover.

The file forms are those of a *source graph*, the graph in three parts from which the paper's
reduction starts. But here a graph needs no parts, and a vertex may occur just once, so a first row
cannot be told from a header by its names alone.

*Sizes* are the numbers of vertices and of edges, where a file declares them. *Fields* are whatever
else a file says, as keys with values. k is the most vertices that a cover may have. A *header* is a
row of headings for the columns, and a *title* is any other line of words above the edges.
"""

import re
from collections import Counter
from decimal import Decimal
from typing import Any, NamedTuple

from pinwheel.formats.declared import SIZE_KEY, flattened
from pinwheel.formats.formulas import is_dimacs
from pinwheel.formats.graph_data import graph_fields
from pinwheel.formats.graph_files import dimacs_listing, gml_listing, graphml_listing
from pinwheel.formats.graphs import Listing, check_counts, with_names
from pinwheel.formats.labels import Fields, note_unread
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import ascii_numerals
from pinwheel.formats.recognition import Form, recognise
from pinwheel.formats.reporting import BadInput, Note, counted, readings, shown
from pinwheel.formats.source_rows import (
    Size,
    checked_names,
    is_weighted,
    named_columns,
    names_in_row,
    refuse_adjacency,
    sizes_in,
    split_rows,
)
from pinwheel.formats.sources import find_rows, instance_fields, is_bracketed, without_markup
from pinwheel.formats.tables import MISSING_VALUE, MOST_TITLES, Row

_GRAPH_FILES = {Form.GRAPHML: graphml_listing, Form.GML: gml_listing, Form.DIMACS: dimacs_listing}

# A line that gives k: "k = 3", "k: 3", or with no sign "k 3". It may end with a remark.
_K_LINE = re.compile(
    r'^[ \t]*+"?k"?(?:[ \t]*+(?P<sign>[:=])|[ \t,;])[ \t,;]*+"?(?P<k>-?[0-9.]{1,18})"?'
    r"[ \t,;]*+(?:#.*)?$",
    re.I | re.M,
)
# The start of a line that is neither blank nor a comment.
_LINE_OF_DATA = re.compile(r"^[ \t]*+(?![#%]|//)[^\s,;]", re.M)
# A heading for one end of the edges, such as "Node 1", "vertex_b" or "tail".
_HEADING_OF_AN_END = re.compile(
    r"(?:node|vertex|end(?:point)?)[ _]?[12abuv]|source|target|from|to|head|tail|left|right"
    r"|first|second|start|end|origin|destination|src|dst",
    re.I,
)
# The keys of sizes that count edges. Any other counts vertices.
_COUNTS_EDGES = re.compile(r"(?:.*\.)?(?:m|\|e\|)|.*(?:edge|link).*")
# Fields that would add a demand to either problem.
_CONSTRAINT_KEY = re.compile(
    r"(?:.*\.)?(?:required|forced|fixed|forbidden|excluded|precolou?r\w*|lists|allowed\w*)"
)
_COLORS_KEY = re.compile(r"(?:.*\.)?(?:k|(?:n|num|number)?[_ ]?(?:of[_ ])?colou?rs)")
# Keys for the weights of vertices. Those of edges play no part in either problem.
_WEIGHT_KEY = re.compile(r"(?!.*edge).*(?:weight|cost)s?(?:\..*)?|w")


class AnyGraph(NamedTuple):
    """A graph as a file gives it. An edge may be listed twice, or join a vertex to itself."""

    vertices: list[str]  # in the order in which the file lists them, or first uses them
    edges: list[tuple[str, str]]


class _Contents(NamedTuple):
    """A graph, and whatever else its file says."""

    listing: Listing
    fields: Fields
    # This is "" unless the first edge could be a header instead, and then a message that says so.
    doubt: str = ""


def parse_graph_to_color(text: str, note: Note) -> AnyGraph:
    """Read a graph that is to be colored with three colors. Any other number of them is refused.

    A first row that could be a header is read as an edge. It shares no vertex with another edge, so
    it cannot change whether the graph can be colored.
    """
    listing, fields, doubt = _contents(text, note)
    if doubt:
        note(f"{doubt}; it is read as an edge, which cannot change the answer")
    for key, value in list(fields.items()):
        if _COLORS_KEY.fullmatch(key) and type(value) is int:
            if value != 3:
                raise BadInput(f"{shown(key)} is {value}, but the problem has 3 colors; remove it")
            del fields[key]
    return _checked_graph(listing, fields, note)


def parse_graph_to_cover(text: str, note: Note) -> tuple[AnyGraph, int]:
    """Read a graph and the bound k of vertex cover. Weights on the vertices are refused.

    So is a first row that could be a header or an edge, since one more edge needs one more vertex
    in the cover.
    """
    listing, fields, doubt = _contents(text, note)
    if doubt:
        raise BadInput(doubt)
    if "k" not in fields:
        raise BadInput('it gives no k; add a first or last line such as "k = 3", or a field "k"')
    k = fields.pop("k")
    if type(k) is not int or k < 0:
        raise BadInput(f"k must be a whole number from 0, not {shown(k)}")
    weights = [key for key in fields if _WEIGHT_KEY.fullmatch(key)]
    for _, attributes in listing.nodes:
        for key, value in attributes.items():
            is_weight = key == "n" or _WEIGHT_KEY.fullmatch(key)  # "n" is a node's value in DIMACS
            if is_weight and str(value) not in ("1", "1.0"):
                weights.append(key)
    if weights:
        raise BadInput(
            f"{shown(weights[0])} gives the vertices weights, which makes it another problem; "
            "here each vertex counts once"
        )
    return _checked_graph(listing, fields, note), k


def _contents(text: str, note: Note) -> _Contents:
    """Read a graph in any form, with k and any declared sizes among the fields."""
    if is_dimacs(text):
        raise BadInput("this is a formula in DIMACS form, not a graph")
    text, k_field = _without_k_line(without_markup(text, note))
    form = recognise(text)
    if form in _GRAPH_FILES:
        contents = _Contents(_GRAPH_FILES[form](text, note), {})
    elif is_bracketed(text, form) or text.strip() == "[]":
        contents = _contents_of_document(parse_json(text), note)
    else:
        contents = _contents_of_rows(text, note)
    if k_field and "k" in contents.fields:
        raise BadInput("it gives k twice; keep only one")
    return contents._replace(fields=contents.fields | k_field)


def _without_k_line(text: str) -> tuple[str, Fields]:
    """Take out a line that gives k, and return the rest with {"k": k}, or with {} if there is none.

    In an edge list, "k 3" with no sign could be an edge, so it counts only as the first or the last
    line. In a JSON object it is left to be read as a field.
    """
    if text.lstrip().startswith("{") and text.rstrip().endswith("}"):
        return text, {}
    form = recognise(text)
    found = []
    for line in _K_LINE.finditer(text):
        is_first = not _LINE_OF_DATA.search(text, 0, line.start())
        is_last = not _LINE_OF_DATA.search(text, line.end())
        if line["sign"] or is_first or is_last or form is Form.DIMACS:
            found.append(line)
    if not found:
        return text, {}
    if len(found) > 1:
        raise BadInput("it gives k twice; keep only one")
    (line,) = found
    # A k such as -1 or 2.5 stays a string, which `parse_graph_to_cover` refuses.
    k = _in_plain_digits(line["k"])
    return text[: line.start()] + text[line.end() :], {"k": int(k) if k.isdigit() else k}


def _in_plain_digits(name: str) -> str:
    """Write a whole number such as 01, +1, 1.0 or 1E+00 as 1. Any other name stays as it is."""
    written = ascii_numerals(name)
    if re.fullmatch(r"[0-9](?:\.[0-9]{1,4})?E\+0[0-4]", written):  # from a spreadsheet
        written = format(Decimal(written).normalize(), "f")
    number = re.fullmatch(r"\+?0*([0-9]+)(?:\.0{1,2})?", written)
    return number[1] if number else name


def _contents_of_document(document: Any, note: Note) -> _Contents:
    """Read a graph from parsed JSON, which may also be the pair of a graph and k."""
    k_field = {}
    match document:
        case [list() | dict() as graph, int(k)]:
            document, k_field = graph, {"k": k}
    if document == []:
        document = {"edges": []}
    rows = find_rows(instance_fields(document, note), note)
    if not rows.are_edges:
        raise BadInput('expected edges of two vertices each, or a field "edges" that lists them')
    for key, value in rows.fields.items():
        if value and _CONSTRAINT_KEY.fullmatch(key):
            raise BadInput(f"{shown(key)} makes it another problem, which is not read; remove it")
    nodes, _, edges, others = graph_fields(rows.fields, rows.key, note)
    if rows.fields.get("directed"):
        note("the directions of the edges are not read")
    listing = _listing_of(edges) if nodes is None else Listing(nodes, edges)
    return _Contents(listing, dict(flattened(others)) | k_field)


def _listing_of(edges: list[list[str]]) -> Listing:
    """List the ends of the edges as nodes, in the order in which they first occur."""
    ends = dict.fromkeys(end for edge in edges for end in edge)
    return Listing([(end, {}) for end in ends], edges)


def _contents_of_rows(text: str, note: Note) -> _Contents:
    """Read a graph that has an edge on each line, below any titles, sizes and header.

    A third column of weights is dropped.
    """
    rows = split_rows(text, note)
    refuse_adjacency([list(filter(None, row.cells)) for row in rows])
    rows, fields = _below_titles(_with_cells_split(rows), note)
    rows = [Row(row.line, names_in_row(row.cells)) for row in rows]
    # A first row of two cells may be the sizes, and so need not have a weight as the others do.
    may_start_with_sizes = len(rows[0].cells) == 2
    surely_edges = rows[1:] if may_start_with_sizes else rows
    if is_weighted([row.cells for row in surely_edges], note):
        rows = [Row(row.line, row.cells[:2]) for row in rows]
    edges = [list(map(_in_plain_digits, edge)) for edge in checked_names(rows, width=2)]
    _refuse_missing_values(rows, edges)
    if _starts_with_sizes(rows[0].line, edges):
        note(f"line {rows[0].line} is taken as the numbers of vertices and of edges")
        vertices, edge_count = edges.pop(0)
        fields |= {"n": int(vertices), "m": int(edge_count)}
    elif _may_start_with_header(edges):
        as_edge, as_header = ("an edge", "move it to the end"), ("a header", "put # before it")
        doubt = readings(f"line {rows[0].line}", as_edge, as_header)
        return _Contents(_listing_of(edges), fields, doubt)
    return _Contents(_listing_of(edges), fields)


def _refuse_missing_values(rows: list[Row], edges: list[list[str]]) -> None:
    """Refuse an end such as NaN or #REF! in a list of edges whose vertices are numbers."""
    if any(end.isdigit() for edge in edges for end in edge):
        for row, edge in zip(rows, edges, strict=True):
            for end in edge:
                if MISSING_VALUE.fullmatch(end):
                    raise BadInput(f"line {row.line}: {shown(end)} stands for a missing vertex")


def _with_cells_split(rows: list[Row]) -> list[Row]:
    """Split each row whose two ends were left in one cell, such as "1 2" among rows like "2,3".

    That happens if a line has another separator than the rest of the file. Two numbers are always
    split. A name may hold a space, so other names are split only if the last row is a single cell
    too, as when every line is like "a b;".
    """
    ends_with_one_cell = len(names_in_row(rows[-1].cells)) == 1
    name = r"[^\s,;:=]+" if ends_with_one_cell else r"\d+"
    split = []
    for row in rows:
        edge = re.fullmatch(rf"({name})[\s,;]+({name})[\s,;]*", " ".join(row.cells))
        split.append(Row(row.line, [edge[1], edge[2]]) if edge else row)
    return split


def _may_start_with_header(edges: list[list[str]]) -> bool:
    """Whether the first of several edges could be a header, such as "person friend" or "u v".

    Apart from "u v", each of its names must have two letters in a row. It must also be the only
    edge that shares no vertex with another.
    """
    degrees = Counter(v for edge in edges for v in edge)
    isolated = [edge for edge in edges if degrees[edge[0]] == degrees[edge[1]] == 1]
    are_words = all(re.search(r"[^\W\d]{2}", name) for name in edges[0])
    return len(edges) > 1 and isolated == edges[:1] and (are_words or edges[0] == ["u", "v"])


def _below_titles(rows: list[Row], note: Note) -> tuple[list[Row], Fields]:
    """Take the titles, sizes and header off the top of the rows.

    Return the remaining rows, and the sizes as fields such as {"n": 4}. Only rows that are surely
    no edges are taken off, and the last row always stays.
    """
    fields: Fields = {}
    # This is the position of the header, or -1 if there is none.
    header = next((at for at, row in enumerate(rows[:MOST_TITLES]) if _is_header(row)), -1)
    if header == len(rows) - 1:
        raise BadInput("it has a header, but no rows")
    for at, row in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        cells = names_in_row(row.cells)
        sizes = sizes_in(cells)
        if at == header:
            note(f"line {row.line} is taken as the header")
            # With headings that `named_columns` knows, only the columns of the two ends are kept.
            return named_columns(rows[at:], note, may_be_triples=False) or rows[at + 1 :], fields
        if _are_surely_sizes(sizes, cells):
            note(f"line {row.line} is taken as sizes, not as data")
            # A first number with no name may count vertices or edges, and a second counts edges.
            fields |= {key or ("m" if "size" in fields else "size"): n for key, n in sizes}
        elif at < header or _is_title(cells, rows[at + 1 :]):
            note(f"line {row.line} is taken as a title")
        else:
            return rows[at:], fields
    return rows[min(MOST_TITLES, len(rows) - 1) :], fields


def _is_header(row: Row) -> bool:
    """Whether two cells of a row are known headings for the ends of edges, and none is a number."""
    headings = {cell.lower() for cell in row.cells if _HEADING_OF_AN_END.fullmatch(cell)}
    has_number = any(cell.isdigit() for cell in row.cells)
    return len(headings) >= 2 and not has_number


def _are_surely_sizes(sizes: list[Size], cells: list[str]) -> bool:
    """Whether a row gives sizes and cannot be an edge. `sizes` is what `sizes_in` found in it.

    That is so for one number alone. It is also so for named sizes with a sign or a word of four
    letters, as in "n = 4" or "4 nodes". But "n 4" and "4 5" may be edges.
    """
    if not sizes or not sizes[0].key:
        return len(sizes) == 1
    return bool(re.search("[:=]|[a-z]{4}", " ".join(cells)))


def _is_title(cells: list[str], below: list[Row]) -> bool:
    """Whether a row is a title, and not an edge like the rows `below` it.

    If it has a number, it must also have a word of four letters, as "Graph 1" does. None of its
    words may occur below. And it must stand out: either the last row starts with two numbers, or
    this row has neither two cells nor as many as the last row.
    """
    if any(cell.isdigit() for cell in cells) and not re.search(r"[^\W\d_]{4}", " ".join(cells)):
        return False
    names_below = {name for row in below for name in names_in_row(row.cells)}
    if not names_below.isdisjoint(cell for cell in cells if not cell.isdigit()):
        return False
    last_row = names_in_row(below[-1].cells)
    return len(cells) not in (2, len(last_row)) or all(map(str.isdigit, last_row[:2]))


def _starts_with_sizes(line: int, edges: list[list[str]]) -> bool:
    """Whether the first of these edges is rather "n m", the numbers of vertices and of edges.

    Two numbers are sizes if no vertex in the other edges is a number. They are also sizes if they
    fit the other edges, and as an edge would be a loop or a repeat. If they look like sizes but
    could be an edge too, the file is refused. `line` is their line, for that message.
    """
    first, *others = edges
    if not others or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    n, m = map(int, first)
    vertices = {v for edge in others for v in edge}
    distinct = set(map(frozenset, others))
    counts_the_edges = m in (len(others), len(distinct))
    is_loop_or_repeat = n == m or frozenset(first) in distinct
    if not any(map(str.isdigit, vertices)):
        return True
    if counts_the_edges and n >= len(vertices) and is_loop_or_repeat:
        return True
    # The sizes may also stand in the other order, or have the right n with a wrong m. A wrong m
    # shows if as an edge the row would be a loop, or would lead to a new vertex well past n. These
    # tests leave out the smallest graphs, in which a true edge would pass them too often.
    are_swapped = (m, n) == (len(vertices), len(others)) and len(others) > 2
    is_large_loop = n == m >= len(vertices) > 2
    leads_far_out = n == len(vertices) > 2 and m > n + 1 and first[1] not in vertices
    if (counts_the_edges and n >= len(vertices)) or are_swapped or is_large_loop or leads_far_out:
        as_edge = "an edge", "move it to the end"
        as_sizes = "the numbers of vertices and of edges", f'write "p edge {n} {m}"'
        raise BadInput(readings(f"line {line}", as_edge, as_sizes))
    return False


def _checked_graph(listing: Listing, fields: Fields, note: Note) -> AnyGraph:
    """Make the graph from what its file lists, and check any sizes among the fields against it.

    Each vertex is called by its node's name, which need not be its id. The user gets a note about
    the other fields, and about the attributes of the nodes, since they are not read.
    """
    nodes, edges = with_names(*listing, note)
    graph = AnyGraph([v for v, _ in nodes], [(u, v) for u, v in edges])
    unread = []
    for key, value in fields.items():
        if type(value) is int and (SIZE_KEY.fullmatch(key) or key == "v"):
            graph = _with_size(graph, key, value)
        else:
            unread.append(key)
    note_unread(unread, note)
    attributes = dict.fromkeys(key for _, its_attributes in nodes for key in its_attributes)
    note_unread(attributes, note, " of the nodes")
    return graph


def _with_size(graph: AnyGraph, key: str, size: int) -> AnyGraph:
    """Check the size that a file declares under `key`, and return the graph that has this size.

    A number of edges must be right, with repeated edges counted or not. A number of vertices may be
    larger than the graph has, and then isolated vertices are added.
    """
    edge_counts = (len(graph.edges), len(set(map(frozenset, graph.edges))))
    found = f"{counted(len(graph.edges), 'edge')} on {len(graph.vertices):,} vertices"
    if _COUNTS_EDGES.fullmatch(key):
        if size not in edge_counts:
            raise BadInput(f"it declares {counted(size, 'edge')}, but has {found}")
        return graph
    if key == "size" and size in edge_counts:  # this word may mean either count
        return graph
    if size < len(graph.vertices):
        raise BadInput(f"it declares {size:,} vertices, but has {found}")
    check_counts(size, 0)
    # The added vertices get the first numbers that are free, from 0 if that is a vertex.
    known = set(graph.vertices)
    start = 0 if "0" in known else 1
    free = [str(v) for v in range(start, start + size) if str(v) not in known]
    return graph._replace(vertices=graph.vertices + free[: size - len(known)])
