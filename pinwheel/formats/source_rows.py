"""Reading triples or edges that stand one on each line, as the fields of a document.

The hard part is to tell the first rows of data from titles, a header or sizes above them. In the
paper's problems every name occurs at least twice, and the rules here lean on that.

Triples are an instance of 3-dimensional matching (3DM), whose three sets are called R, B and Y. In
the paper's (2,3)-3DM each element is in two or three triples, and in *plain* 3DM in any number.
*Sizes* are numbers that say how many elements or rows there are. A *header* is a row of headings
for the columns, and a *title* is any other line of words above the data. `width` is the number of
names in a row of data: 2 for edges and 3 for triples.
"""

import re
from itertools import islice
from typing import NamedTuple

from pinwheel.formats.declared import SIZE_KEY, Census, fits
from pinwheel.formats.documents import MAX_EDGES, MAX_TRIPLES, name, three_dm_of
from pinwheel.formats.labels import Fields, note_unread
from pinwheel.formats.literals import parse_json
from pinwheel.formats.recognition import not_read
from pinwheel.formats.reporting import BadInput, Note, check_limit, each, readings, shown
from pinwheel.formats.tables import MOST_TITLES, Row, is_indexed, rows_of, without_comments
from pinwheel.problems import Invalid

# What the two ends of an edge are called, as keys or as headings.
ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2"))
# The sign between two ends: a dash, an arrow such as -> or <->, or a tilde.
LINK = r"(?:<?[-\u2013\u2014]{1,2}>?|[\u2192\u2194~])"

# A set with its name, such as "X = {a, b}" or "Y: c d". The groups are the name and the members.
_DECLARED_SET = r"(\w+) ?[:=] *+[\[({]?([^][(){}:=\n]++)[\])}]?[,;.]? *+"
# Three lines that each declare such a set, and then rows with no colon or equals sign.
_THREE_SETS_ABOVE_ROWS = re.compile(rf"(?:\s*+{_DECLARED_SET}\n){{3}}(?!\s*+\Z)[^:=]++")
# Rows that follow each other without line breaks.
_RUN_ON_ROWS = re.compile(
    r"\s*+(?:"
    r"\[?(?:\w++(?:[ ,]++\w++){1,2}+ *+(?:; *+|\]?\s*+\Z)){3,}+"  # a c e; b d f; a d e
    r"|(?:\w++(?:-++\w++){1,2}+(?:, *+|\s*+\Z)){3,}+"  # a-b, b-c, a-c
    r"|(?=[^\n]*?[>\u27e9][ ,;]*+[<\u27e8])"  # <a, c, e>, <b, d, f>
    r"[{\s]*+(?:[<\u27e8][^<>\u27e9\n]++[>\u27e9][\s,;]*+)++[}.]*+"
    r")\s*+"
)
_LONGEST_WITH_BRACKETS = 200_000  # characters; longer text of that kind was written by a program
# A cell in quotes as Python prints it, in which a backslash protects the next character.
_PYTHON_STRING = r"""(?<![^ ,(\[{<])(?:'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+")(?![^ ,)\]}>])"""
# A line that is one row in brackets: "(a, c, e),", "1. <a, c, e>" or "triple(a,c,e)."
_BRACKETED_ROW = re.compile(
    r"^ *+(?:\d+[.):] ++|[a-z]\w*+(?=\())?"
    rf"[(\[{{<\u27e8]((?:{_PYTHON_STRING}|[^][(){{}}<>\n\u27e9])*+)[])}}>\u27e9]"
    r"[,;.]? *+(?:(?:#|//) .*)?$",
    re.M,
)
# A row with spaces between its cells, and a remark. Where commas separate, "Room # 1" is a name.
_ROW_WITH_REMARK = re.compile(r'^([^,;|\t"#\n]+) # [^,;|\t\n]*$', re.M)
# Lines such as "e 1 2" or "t 1 2 3", as in DIMACS but with no header.
_TAGGED_ROWS = re.compile(r"(?:[et](?: ++\d++){2,3}+\s++){3,}+")
# networkx ends each line of an edge list with the attributes of that edge: {} or {'weight': 2}.
_EDGE_ATTRIBUTES = re.compile(r"[ \t,;]\{('[^{\n]*)?\}[ \t]*+$", re.M)
_WEIGHT = re.compile(r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")


class Size(NamedTuple):
    """A number above the data that says how large something is."""

    key: str  # what it is called, such as "q", or "" if it has no name
    number: int


class _Body(NamedTuple):
    """The rows of data, and what was declared above them."""

    rows: list[Row]
    fields: Fields  # the sets, and the sizes that have names
    bare_sizes: dict[int, list[int]]  # the other sizes, by the number of their line


def is_rows(text: str) -> bool:
    """Whether a text is to be read as rows, although its brackets make it look like JSON.

    That is so for three declared sets, such as "X = {a, b}", above rows. It is also so for rows
    that run on in one line, such as "[a c e; b d f; a d e]".
    """
    if len(text) >= _LONGEST_WITH_BRACKETS:
        return False
    text = without_comments(text)
    return bool(_THREE_SETS_ABOVE_ROWS.fullmatch(text) or _RUN_ON_ROWS.fullmatch(text))


def fields_in_rows(
    text: str, note: Note, may_be_edges: bool = True, names_recur: bool = True
) -> Fields:
    """Read rows of triples or edges as a field "triples" or "edges", with any declared above them.

    Sets and named sizes above the rows become further fields. Sizes with no name are checked here.

    If they `may_be_edges`, the rows are edges when most have two cells, or when the third cell is a
    weight. `names_recur` is false for plain 3DM, in which a name may occur just once.
    """
    rows = split_rows(text, note)
    # In plain 3DM, three rows of zeros and ones may be triples, so no matrix is looked for.
    if names_recur:
        refuse_adjacency([_filled(row.cells) for row in rows])
    rows = named_columns(rows, note) or _without_labels(rows, note)
    rows = [Row(row.line, names_in_row(row.cells)) for row in rows]
    width = 3
    if may_be_edges:
        if 2 * sum(len(row.cells) == 2 for row in rows) > len(rows):
            width = 2
        elif is_weighted([row.cells for row in rows if len(row.cells) > 2], note):
            rows = [Row(row.line, row.cells[:2]) for row in rows]
            width = 2
    if width == 3:
        check_limit(len(rows) - MOST_TITLES, MAX_TRIPLES, "triples")
    body = _body_of(rows, width, names_recur, note)
    names = checked_names(body.rows, width)
    census = Census.of(names)
    for line, numbers in body.bare_sizes.items():
        if not fits(numbers, census):
            raise census.refusal(f"line {line}: it gives the sizes {shown(numbers)}")
    _note_sizes_in_comments(text, census, note)
    return body.fields | {"edges" if width == 2 else "triples": names}


def _note_sizes_in_comments(text: str, census: Census, note: Note) -> None:
    """Tell the user of a comment at the top, such as "# 3 6", that gives sizes that do not fit.

    Some collections keep the sizes in a comment. `census` has the true counts of the rows.
    """
    first_lines = text.split("\n", MOST_TITLES)[:MOST_TITLES]
    for number, line in enumerate(first_lines, start=1):
        if line.startswith(("# ", "% ")):
            sizes = sizes_in([line[2:]])
            if not fits([size.number for size in sizes], census):
                note(f"the comment on line {number} seems to give sizes, but {census.words}")


def split_rows(text: str, note: Note) -> list[Row]:
    """Split a text into rows of cells, without the brackets, tags and remarks around each row."""
    if any(found[1] is not None for found in _EDGE_ATTRIBUTES.finditer(text)):
        note("the attributes of the edges are not read")
    text = _EDGE_ATTRIBUTES.sub("", text)
    data = without_comments(text).replace("\u27e8", "<").replace("\u27e9", ">")
    filled_lines = re.finditer(r"[^\s,;].*", data)
    # This looks for one line past the limit, without splitting a huge text into lines.
    if next(islice(filled_lines, MAX_EDGES + MOST_TITLES, None), None):
        limits = f"{MAX_TRIPLES:,} triples or {MAX_EDGES:,} edges"
        raise BadInput(f"it has too many rows; the limit is {limits}")
    if _RUN_ON_ROWS.fullmatch(data):
        text = _with_a_line_for_each_row(data)
    if _TAGGED_ROWS.fullmatch(text + "\n"):
        text = re.sub("[et]", "", text)
    # A row such as ('a', 'c', 'e') loses its brackets, and its strings get the quotes of CSV.
    text = _BRACKETED_ROW.sub(lambda row: re.sub(_PYTHON_STRING, _as_csv_cell, row[1]), text)
    if " # " in text:
        text = _ROW_WITH_REMARK.sub(r"\1", text)
    rows = rows_of(text)
    if not rows:
        raise BadInput("it is empty")
    if len(rows) == 1 and tuple(map(str.lower, rows[0].cells)) in (("r", "b", "y"), *ENDS):
        raise BadInput("it has a header, but no rows")
    return rows


def _as_csv_cell(string: re.Match[str]) -> str:
    """Rewrite a quoted string as Python prints it, such as 'a', as a cell in the quotes of CSV."""
    try:
        content: str = parse_json(f"[{string[0]}]")[0]
    except BadInput:  # its backslashes are no escapes
        content = string[0][1:-1]
    return '"' + content.replace('"', '""') + '"'


def _with_a_line_for_each_row(text: str) -> str:
    """Rewrite rows that run on, such as "a-b, b-c, a-c", as lines with tabs between the names."""
    if "<" in text:
        row_end, name_pattern = ">", r"[^{}<\s,;'\"]+"
    elif ";" in text:
        row_end, name_pattern = ";", r"\w+"
    else:
        row_end, name_pattern = ",", r"\w+"
    rows = [re.findall(name_pattern, piece.rstrip(".\n")) for piece in text.split(row_end)]
    return "\n".join("\t".join(names) for names in rows)


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def named_columns(rows: list[Row], note: Note, may_be_triples: bool = True) -> list[Row]:
    """Look for a header that names the columns r, b and y, or the two ends of an edge.

    Return any rows above it, and those columns of the rows below it. If there is no such header,
    return an empty list.
    """
    for at, row in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        headings = [cell.lower().strip("$") for cell in row.cells]
        wanted = _known_headings(headings)
        if not wanted:
            continue
        below = rows[at + 1 :]
        if set(_filled(row.cells)) <= {cell for other in below for cell in other.cells}:
            continue  # these names recur, so this is data, such as an edge from u to v
        # pandas prints a number before each row, with no heading above it.
        shift = 1 if is_indexed(below, len(headings)) else 0
        columns = [headings.index(heading) + shift for heading in wanted]
        below = [Row(line, [cells[k] for k in columns if k < len(cells)]) for line, cells in below]
        # Three columns such as u, v and w may as well be triples.
        has_three_sets = len(_filled(headings)) == 3 and "weight" not in headings
        if len(wanted) == 2 and may_be_triples and has_three_sets and _columns_could_be_sets(below):
            continue
        unread = [heading for heading in _filled(headings) if heading not in wanted]
        note_unread(unread, note, " of the table")
        return rows[:at] + below
    return []


def _known_headings(headings: list[str]) -> tuple[str, ...]:
    """Return ("r", "b", "y") or a pair from `ENDS`, if each is there just once. Else return ()."""
    for wanted in (("r", "b", "y"), *ENDS):
        if all(headings.count(heading) == 1 for heading in wanted):
            return wanted
    return ()


def _columns_could_be_sets(rows: list[Row]) -> bool:
    """Whether the first two columns hold the same names or share none, as two sets of 3DM do.

    The two ends of the edges of a graph with triangles usually share some names, but not all.
    """
    first = {row.cells[0] for row in rows if row.cells}
    second = {row.cells[1] for row in rows if len(row.cells) > 1}
    return first == second or first.isdisjoint(second)


def _without_labels(rows: list[Row], note: Note) -> list[Row]:
    """Drop a first column in which nothing recurs, since it only labels the rows.

    That is done for four columns, or for three if a header leaves the first without a heading. Any
    other rows come back as they are.
    """
    filled = [Row(row.line, _filled(row.cells)) for row in rows]
    width = len(filled[-1].cells)
    labels = [row.cells[0] for row in filled if len(row.cells) == width]
    are_distinct = len(labels) > 1 and len(set(labels)) == len(labels)
    is_unheaded = any(not row.cells[0] and len(_filled(row.cells)) == width - 1 for row in rows)
    if not are_distinct or not (width == 4 or (width == 3 and is_unheaded)):
        return rows
    if not is_unheaded:
        note("the first of the four columns is taken as labels of the triples")
    return [Row(line, cells[1:] if len(cells) == width else cells) for line, cells in filled]


def names_in_row(cells: list[str]) -> list[str]:
    """Return the cells of a row that hold names: not empty ones, nor the dash of "a -- b"."""
    cells = _filled(cells)
    if len(cells) == 1:
        joined = re.fullmatch(rf"(\w+) ?{LINK} ?(\w+);?", cells[0])
        if joined:
            return [joined[1], joined[2]]
    if len(cells) == 3 and re.fullmatch(LINK, cells[1]):
        return [cells[0], cells[2]]
    return cells


def checked_names(rows: list[Row], width: int) -> list[list[str]]:
    """Return the names in each row, which must be two for an edge or three for a triple."""

    def names_in(row: Row) -> list[str]:
        if len(row.cells) != width:
            need = "an edge needs two names" if width == 2 else "a triple needs three names"
            raise BadInput(f"{need}, but there are {len(row.cells)}; adjacency lists are not read")
        return list(map(name, row.cells))

    return each(names_in, rows, [row.line for row in rows])


def _body_of(rows: list[Row], width: int, names_recur: bool, note: Note) -> _Body:
    """Take sizes, declared sets, titles and a header off the top of the rows, one by one.

    It stops after a header, or at the first row that is data, and always leaves the last row.
    `names_recur` is false for plain 3DM, where a row that looks like a triple is kept unless it is
    surely none.
    """
    fields: Fields = {}
    bare_sizes: dict[int, list[int]] = {}
    for _ in range(min(MOST_TITLES, len(rows) - 1)):
        line, top = rows[0]
        names_below = {cell for row in rows[1:] for cell in row.cells}
        sizes = sizes_in(top)
        declared = re.fullmatch(_DECLARED_SET, " ".join(top))
        members = re.findall(r"[^\s,;'\"]+", declared[2]) if declared else []
        is_like_data = len(top) == width and not any(mark in "".join(top) for mark in ":=")
        if is_like_data and not names_recur and not _is_surely_above_triples(rows):
            break
        if sizes and _starts_with_sizes(rows, sizes, width, note):
            note(f"line {line} is taken as sizes, not as data")
            bare_sizes[line] = [size.number for size in sizes if not size.key]
            # A size that is declared twice is kept under another key, so that both are checked.
            fields |= {f"outer.{key}" if key in fields else key: n for key, n in sizes if key}
        elif declared and not names_below.isdisjoint(members):
            fields[declared[1]] = members
        elif not is_heading(top, names_below):
            break
        elif len(top) != width:
            note(f"line {line} is taken as a title")
        elif width == 2 and all(map(_is_one_letter, top + rows[1].cells)):
            break  # above the edges "a b" and "b c", a first "p q" is an edge too
        else:
            note(f"line {line} is taken as the header")
            return _Body(rows[1:], fields, bare_sizes)
        rows = rows[1:]
    return _Body(rows, fields, bare_sizes)


def _is_surely_above_triples(rows: list[Row]) -> bool:
    """Whether the first row, of three cells, is a header or sizes and not a triple of plain 3DM.

    Names need not recur there, so the row must differ in kind. It does if it is new words and the
    last row is numbers, if it is numbers and no row below has any, or if the next row has another
    width. Three equal numbers that could be the size of the sets, such as "3 3 3", are refused.
    """
    top, below = rows[0], [row.cells for row in rows[1:]]
    if len(below[0]) != 3:
        return True
    has_numbers = any(cell.isdigit() for cells in below for cell in cells)
    has_only_numbers = all(cell.isdigit() for cell in below[-1])
    if not any(map(str.isdigit, top.cells)):
        return has_only_numbers and not any(cell in cells for cells in below for cell in top.cells)
    if not all(map(str.isdigit, top.cells)):
        return False
    if not has_numbers:
        return True
    columns = Census.of([cells for cells in below if len(cells) == 3]).parts
    size = sizes_in(top.cells)[:1]
    if len(set(top.cells)) == 1 and size and size[0].number >= max(2, *map(len, columns)):
        as_triple = "a triple", "move it to the end"
        raise BadInput(readings(f"line {top.line}", as_triple, ("the sizes", "remove it")))
    return False


def _is_one_letter(cell: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d]", cell))


def is_heading(top: list[str], names_below: set[str]) -> bool:
    """Whether a first row is a title or a header, to judge by its names never recurring below.

    But if they look just like the names below, as r9 does above r0 and r1, the row is data.
    """

    def shape(cell: str) -> str:
        return re.sub(r"\d+", "0", cell)

    looks_like_data = set(map(shape, top)) <= set(map(shape, names_below))
    return names_below.isdisjoint(top) and not looks_like_data


def sizes_in(cells: list[str]) -> list[Size]:
    """Return the sizes that a row could be giving, or an empty list if it cannot be sizes.

    They may be up to four bare numbers, as in "3 6" or "p 3dm 3 6". Or they have names, as in
    "q = 3, m = 6", "q 3" or "6 triples".

    >>> [tuple(size) for size in sizes_in(["q = 3", "m = 6"]) + sizes_in(["3", "6"])]
    [('q', 3), ('m', 6), ('', 3), ('', 6)]
    """
    text = " ".join(cells)[:200]
    if bare := re.fullmatch(r"(?:p \w*[a-zA-Z]\w* )?((?:[0-9]{1,18}+ ?){1,4}+)", text):
        return [Size("", int(number)) for number in bare[1].split()]
    if name_first := re.fullmatch(r"([a-zA-Z_]+) (\d{1,18})", text):
        pairs = [(name_first[1], name_first[2])]
    elif number_first := re.fullmatch(r"(\d{1,18}) ([a-z]{4}[a-z ]*)", text):
        pairs = [(number_first[2].replace(" ", "_"), number_first[1])]
    else:
        pairs = re.findall(r"([^\d:=]{1,40}?) *[:=] *(\d{1,18}) *", text)
    sizes = [Size(key.strip(" ,;").lower(), int(number)) for key, number in pairs]
    return sizes if all(SIZE_KEY.fullmatch(size.key) for size in sizes) else []


def _starts_with_sizes(rows: list[Row], sizes: list[Size], width: int, note: Note) -> bool:
    """Whether the first row, which could be read as `sizes`, is that and not data.

    Bare numbers are sizes if their row is not as wide as the data. Two numbers above edges are
    sizes if they cannot be an edge between two vertices that occur below, and if they fit the
    counts of the rows below, or at least the second counts those rows.
    """
    top = rows[0].cells
    numbers = [size.number for size in sizes]
    below = [row.cells for row in rows[1:] if len(row.cells) == width]
    names_below = {cell for cells in below for cell in cells}
    if sizes[0].key:
        return _are_named_sizes(top, sizes, width, names_below)
    if len(top) != width or not below:
        return len(top) != len(rows[-1].cells)  # then it is unlike the data
    if width == 3:
        return _are_three_sizes(rows[0], numbers, below, note)
    census = Census.of(below)
    could_be_edge = set(top) <= names_below and top[0] != top[1]
    return not could_be_edge and (fits(numbers, census) or numbers[1] in census.rows)


def _are_named_sizes(top: list[str], sizes: list[Size], width: int, names_below: set[str]) -> bool:
    """Whether the row `top`, such as "x: 3" or "n 3", gives sizes, and is neither a set nor data.

    It is a set if it has more numbers than sizes, or if above edges it puts a vertex in x, y or z.
    It is data if its first word is among the names below.
    """
    has_further_numbers = len(re.findall(r"\d+", " ".join(top))) > len(sizes)  # "X: 1 2 3"
    is_one_vertex = width == 2 and sizes[0].key in ("x", "y", "z") and top[-1] in names_below
    first_word = next(cell for cell in top if not cell.isdigit())
    return not has_further_numbers and not is_one_vertex and first_word not in names_below


def _are_three_sizes(top: Row, numbers: list[int], below: list[list[str]], note: Note) -> bool:
    """Whether three numbers above triples are the sizes of the sets, and not one more triple.

    `numbers` are the cells of `top` as integers. If they are the true sizes but could be a triple
    too, they are sizes only if the rows `below` are a valid instance without them. If the instance
    is valid both with and without them, it is refused.
    """
    columns = Census.of(below).parts
    if all(cell not in column for cell, column in zip(top.cells, columns, strict=True)):
        # None of them recurs, so it is no triple. But "0 1 2" or "1 2 3" may number the columns.
        is_header = len(set(numbers)) == 3 and is_heading(top.cells, set().union(*columns))
        return 0 not in numbers and not is_header
    if numbers != list(map(len, columns)):
        return False
    # It fits both readings, so the one that gives a valid instance is taken.
    as_triple, as_sizes = (
        ("a triple", "move it down a line"),
        ("the sizes of the sets", "remove it"),
    )
    both = readings(f"line {top.line}", as_triple, as_sizes)
    if not is_three_dm(below):
        note(f"{both}; it is read as a triple")
        return False
    if is_three_dm([top.cells, *below]):
        raise BadInput(both)
    return True


def is_three_dm(triples: list[list[str]]) -> bool:
    """Whether these triples are a valid instance of (2,3)-3DM."""
    try:
        three_dm_of(triples)
    except (BadInput, Invalid):
        return False
    return True


def is_weighted(rows: list[list[str]], note: Note) -> bool:
    """Whether rows of three cells are edges with a weight, and not triples. If so, note it."""
    if len(rows) < 3 or not all(len(row) == 3 and _WEIGHT.fullmatch(row[2]) for row in rows):
        return False
    first, second, third = map(set, zip(*rows, strict=True))
    # The edges of a triangle put some vertex in both of the first two columns, and no edge has the
    # same vertex at both ends.
    if first.isdisjoint(second) or any(row[0] == row[1] for row in rows):
        return False
    # A third column with a single value is taken as weights. With several values, the rows are
    # triples if the columns draw on the same names, or if they are a valid instance of (2,3)-3DM.
    # That is also tried without the first row, which may be sizes or a header.
    if len(third) > 1:
        columns_are_alike = first == second or third <= first | second
        if columns_are_alike or is_three_dm(rows) or is_three_dm(rows[1:]):
            return False
    note("the third column is taken as weights of edges, and is not read")
    return True


def refuse_adjacency(rows: list[list[str]]) -> None:
    """Refuse rows that are an adjacency matrix or list, which could otherwise pass for triples."""
    if _is_adjacency_matrix(rows):
        raise not_read("an adjacency matrix")
    # A matrix may have the names of the vertices above it and to its left. The corner is then
    # empty, so the first row has one cell fewer than there are rows.
    has_labels = bool(rows) and len(rows[0]) == len(rows) - 1
    if has_labels and _is_adjacency_matrix([row[1:] for row in rows[1:]]):
        raise not_read("an adjacency matrix")
    # In "a: b c", each row starts with another vertex, and each neighbor has a row too.
    vertices = {row[0].removesuffix(":") for row in rows if row[0].endswith(":")}
    if len(vertices) == len(rows) > 2 and all(vertices.issuperset(row[1:]) for row in rows):
        raise not_read("an adjacency list")


def _is_adjacency_matrix(rows: list[list[str]]) -> bool:
    """Whether the rows are a square of zeros and ones. Two rows of two may just be edges."""
    return len(rows) > 2 and all(len(row) == len(rows) and set(row) <= {"0", "1"} for row in rows)
