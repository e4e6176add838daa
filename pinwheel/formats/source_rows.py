"""Triples or edges with one on each line, restated as the fields of a document."""

import re
from functools import partial
from itertools import islice

from pinwheel.formats.declared import SIZE_KEY, Census, fits
from pinwheel.formats.documents import MAX_EDGES, MAX_TRIPLES, name, three_dm_of
from pinwheel.formats.labels import Fields, note_unread
from pinwheel.formats.recognition import not_read
from pinwheel.formats.reporting import BadInput, Note, check_limit, each, readings, shown
from pinwheel.formats.tables import MOST_TITLES, Row, is_indexed, rows_of, without_comments
from pinwheel.problems import Invalid

ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2"))
LINK = r"(?:<?[-\u2013\u2014]{1,2}>?|[\u2192\u2194~])"

_SET = r"(\w+) ?[:=] *+[\[({]?([^][(){}:=\n]++)[\])}]?[,;.]? *+"
_SETS_ABOVE = re.compile(rf"(?:\s*+{_SET}\n){{3}}(?!\s*+\Z)[^:=]++")
# All on one line: "a c e; b d f; ...", "a-b, b-c, ..." or "<a, c, e>, <b, d, f>".
_RUN_ON = re.compile(
    r"\s*+(?:\[?(?:\w++(?:[ ,]++\w++){1,2}+ *+(?:; *+|\]?\s*+\Z)){3,}+"
    r"|(?:\w++(?:-++\w++){1,2}+(?:, *+|\s*+\Z)){3,}+"
    r"|(?=[^\n]*?[>\u27e9][ ,;]*+[<\u27e8])"
    r"[{\s]*+(?:[<\u27e8][^<>\u27e9\n]++[>\u27e9][\s,;]*+)++[}.]*+)\s*+"
)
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
_WEIGHT = re.compile(r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")


def is_rows(text: str) -> bool:
    """Whether these are rows, for all that they have brackets as data does."""
    text = without_comments(text) if len(text) < 200_000 else ""
    return bool(_SETS_ABOVE.fullmatch(text) or _RUN_ON.fullmatch(text))


def fields_in_rows(text: str, note: Note, may_be_edges: bool = True) -> Fields:
    if any(len(found[0].rstrip()) > 3 for found in _ATTRIBUTES.finditer(text)):
        note("the attributes of the edges are not read")
    rows = _rows(_ATTRIBUTES.sub("", text))
    refuse_adjacency([list(filter(None, cells)) for _, cells in rows])
    rows = _named_columns(rows, note) or _without_labels(rows, note)
    rows = [Row(line, _ends(list(filter(None, cells)))) for line, cells in rows]
    width = 2 if may_be_edges and 2 * sum(len(cells) == 2 for _, cells in rows) > len(rows) else 3
    if may_be_edges and width == 3 and is_weighted([c for _, c in rows if len(c) > 2], note):
        rows, width = [Row(line, cells[:2]) for line, cells in rows], 2
    if width == 3:
        check_limit(len(rows) - MOST_TITLES, MAX_TRIPLES, "triples")
    rows, fields, sizes = _below_headings(rows, width, note)
    names = each(partial(_names, width), (row.cells for row in rows), [row.line for row in rows])
    census = Census.of(names)
    for line, numbers in sizes:
        if not fits(numbers, census):
            raise census.refusal(f"line {line}: it gives the sizes {shown(numbers)}")
    # Some collections keep the sizes in a comment, where they bind nobody.
    for line, content in enumerate(text.split("\n", MOST_TITLES)[:MOST_TITLES], start=1):
        said = _sizes([content[2:]]) if content.startswith(("# ", "% ")) else []
        if not fits([number for _, number in said], census):
            note(f"the comment on line {line} seems to give sizes, but {census.words}")
    return fields | {"edges" if width == 2 else "triples": names}


def _rows(text: str) -> list[Row]:
    bare = without_comments(text).translate({0x27E8: "<", 0x27E9: ">"})
    if any(islice(re.finditer(r"[^\s,;].*", bare), MAX_EDGES + MOST_TITLES, None)):
        limits = f"{MAX_TRIPLES:,} triples or {MAX_EDGES:,} edges"
        raise BadInput(f"it has too many rows; the limit is {limits}")
    if _RUN_ON.fullmatch(bare):
        pieces = re.split(">" if "<" in bare else ";" if ";" in bare else ",", bare)
        names = r"[^{}<\s,;'\"]+" if "<" in bare else r"\w+"
        text = "\n".join("\t".join(re.findall(names, piece.rstrip(".\n"))) for piece in pieces)
    if _TAGGED.fullmatch(text + "\n"):
        text = re.sub("[et]", "", text)
    text = _TUPLE.sub(lambda found: _QUOTED.sub(r'"\1"', found[1]), text)
    if not (rows := rows_of(_REMARK.sub(r"\1", text) if " # " in text else text)):
        raise BadInput("it is empty")
    if len(rows) == 1 and tuple(map(str.lower, rows[0].cells)) in (("r", "b", "y"), *ENDS):
        raise BadInput("it has a header, but no rows")
    return rows


def _named_columns(rows: list[Row], note: Note) -> list[Row]:
    """Cut down to the columns r, b and y, or the two ends of an edge, if a header names them."""
    for at, (_, cells) in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        top, below = [cell.lower() for cell in cells], rows[at + 1 :]
        wanted = next((w for w in ("rby", *ENDS) if all(top.count(key) == 1 for key in w)), None)
        if not wanted or set(filter(None, cells)) <= {cell for row in below for cell in row.cells}:
            continue
        columns = [top.index(key) + is_indexed(below, len(top)) for key in wanted]
        below = [Row(line, [c[k] for k in columns if k < len(c)]) for line, c in below]
        # Three columns such as u, v and w may as well be triples, but a graph has odd cycles.
        u, v = ({cell for row in below for cell in row.cells[k : k + 1]} for k in (0, 1))
        is_three = sum(map(bool, top)) == 3 and "weight" not in top
        if len(wanted) == 3 or not is_three or (u != v and not u.isdisjoint(v)):
            note_unread((h for h in top if h not in ("", *wanted)), note, " of the table")
            return rows[:at] + below
    return []


def _without_labels(rows: list[Row], note: Note) -> list[Row]:
    """A first column in which nothing recurs only labels the rows."""
    filled = [Row(line, list(filter(None, cells))) for line, cells in rows]
    width = len(filled[-1].cells)
    labels = [cells[0] for _, cells in filled if len(cells) == width]
    is_unheaded = any(not cells[0] and sum(map(bool, cells)) == width - 1 for _, cells in rows)
    if len(set(labels)) == len(labels) > 1 and (width == 4 or (width == 3 and is_unheaded)):
        if not is_unheaded:
            note("the first of the four columns is taken as labels of the triples")
        return [Row(line, cells[len(cells) == width :]) for line, cells in filled]
    return rows


def _ends(cells: list[str]) -> list[str]:
    """Without the dash of "a -- b"."""
    if len(cells) == 1 and (joined := re.fullmatch(rf"(\w+) ?{LINK} ?(\w+);?", cells[0])):
        return [joined[1], joined[2]]
    return cells[::2] if len(cells) == 3 and re.fullmatch(LINK, cells[1]) else cells


def _names(width: int, cells: list[str]) -> list[str]:
    if len(cells) != width:
        need = "an edge needs two names" if width == 2 else "a triple needs three names"
        raise BadInput(f"{need}, but there are {len(cells)}; adjacency lists are not read")
    return list(map(name, cells))


def _below_headings(
    rows: list[Row], width: int, note: Note
) -> tuple[list[Row], Fields, list[tuple[int, list[int]]]]:
    """The rows of data, the sets and named sizes above them, and each line of bare sizes."""
    fields: Fields = {}
    bare = []
    for _ in range(min(MOST_TITLES, len(rows) - 1)):
        (line, top), below = rows[0], [cells for _, cells in rows[1:]]
        names, sizes = {cell for cells in below for cell in cells}, _sizes(top)
        declared = re.fullmatch(_SET, " ".join(top))
        members = re.findall(r"[^\s,;'\"]+", declared[2]) if declared else []
        if sizes and _are_sizes(sizes, rows, width, note):
            note(f"line {line} is taken as sizes, not as data")
            bare.append((line, [number for key, number in sizes if not key]))
            fields |= {"outer." * (key in fields) + key: number for key, number in sizes if key}
        elif declared and not names.isdisjoint(members):
            fields[declared[1]] = members
        elif len(top) == width and _is_heading(top, names):
            # Among the edges "a b" and "b c", a first "p q" is an edge too.
            if width == 2 and all(re.fullmatch(r"[^\W\d]", cell) for cell in top + below[0]):
                break
            note(f"line {line} is taken as the header")
            return rows[1:], fields, bare
        elif _is_heading(top, names):
            note(f"line {line} is taken as a title")
        else:
            break
        rows = rows[1:]
    return rows, fields, bare


def _is_heading(top: list[str], names: set[str]) -> bool:
    """Every element or vertex occurs twice or more, so a first row whose names never recur is not
    data. If they look just like the names below, it is rather data with a fault, to be reported."""
    shapes = {re.sub(r"\d+", "0", cell) for cell in names}
    return names.isdisjoint(top) and not all(re.sub(r"\d+", "0", cell) in shapes for cell in top)


def _sizes(cells: list[str]) -> list[tuple[str, int]]:
    """Numbers alone, as in "3 6" or "p 3dm 3 6", or with names, as in "q = 3, m = 6"."""
    text = " ".join(cells)[:200]
    if bare := re.fullmatch(r"(?:p \w*[a-zA-Z]\w* )?((?:[0-9]{1,18}+ ?){1,4}+)", text):
        return [("", int(number)) for number in bare[1].split()]
    pairs = re.findall(r"([^\d:=]{1,40}?) *[:=] *(\d{1,18}) *", text)
    if word_first := re.fullmatch(r"([a-zA-Z_]+) (\d{1,18})", text):
        pairs = [word_first.groups()]
    elif number_first := re.fullmatch(r"(\d{1,18}) ([a-z]{4}[a-z ]*)", text):
        pairs = [(number_first[2].replace(" ", "_"), number_first[1])]
    sizes = [(key.strip(" ,;").lower(), int(number)) for key, number in pairs]
    return sizes if all(SIZE_KEY.fullmatch(key) for key, _ in sizes) else []


def _are_sizes(sizes: list[tuple[str, int]], rows: list[Row], width: int, note: Note) -> bool:
    """Whether the first row gives sizes, and is no triple or edge."""
    top, numbers = rows[0].cells, [number for _, number in sizes]
    below = [cells for _, cells in rows[1:] if len(cells) == width]
    names = {cell for cells in below for cell in cells}
    if sizes[0][0]:
        is_set = len(re.findall(r"\d+", " ".join(top))) > len(sizes)
        is_set = is_set or (width == 2 and sizes[0][0] in ("x", "y", "z") and top[-1] in names)
        return not is_set and next(cell for cell in top if not cell.isdigit()) not in names
    if len(top) != width or not below:
        return len(top) != len(rows[-1].cells)
    census = Census.of(below)
    if width == 2:
        is_edge = set(top) <= names and top[0] != top[1]
        return not is_edge and (fits(numbers, census) or numbers[1] in census.rows)
    if all(cell not in part for cell, part in zip(top, census.parts, strict=True)):
        return 0 not in numbers and (len(set(numbers)) < 3 or not _is_heading(top, names))
    if numbers != list(map(len, census.parts)):
        return False
    choices = ("a triple", "move it down a line"), ("the sizes of the sets", "remove it")
    both = readings(f"line {rows[0].line}", *choices)
    if not is_three_dm(below):
        note(f"{both}; it is read as a triple")
        return False
    if is_three_dm([top, *below]):
        raise BadInput(both)
    return True


def is_three_dm(triples: list[list[str]]) -> bool:
    try:
        three_dm_of(triples)
    except (BadInput, Invalid):
        return False
    return True


def is_weighted(rows: list[list[str]], note: Note) -> bool:
    """Whether the third column holds numbers that cannot well be the set Y of a 3DM instance."""
    if len(rows) < 3 or not all(len(row) == 3 and _WEIGHT.fullmatch(row[2]) for row in rows):
        return False
    u, v, weights = map(set, zip(*rows, strict=True))
    if u.isdisjoint(v) or any(row[0] == row[1] for row in rows):
        return False
    is_like_triples = u == v or weights <= u | v or is_three_dm(rows) or is_three_dm(rows[1:])
    if len(weights) > 1 and is_like_triples:
        return False
    note("the third column is taken as weights of edges, and is not read")
    return True


def refuse_adjacency(rows: list[list[str]]) -> None:
    is_labelled = rows and len(rows[0]) == len(rows) - 1
    for cells in (rows, [row[1:] for row in rows[1:] if is_labelled]):
        if len(cells) > 2 and all(len(r) == len(cells) and set(r) <= {"0", "1"} for r in cells):
            raise not_read("an adjacency matrix")
    heads = {row[0].removesuffix(":") for row in rows if row[0].endswith(":")}
    if len(heads) == len(rows) > 2 and all(heads.issuperset(row[1:]) for row in rows):
        raise not_read("an adjacency list")
