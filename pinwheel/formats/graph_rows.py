"""An edge list: two names on each line, and perhaps a weight."""

import re

from pinwheel.formats.declared import Census, fits
from pinwheel.formats.documents import name
from pinwheel.formats.graphs import ends_of, graph_of
from pinwheel.formats.headings import (
    MOST_HEADINGS,
    below_titles,
    filled,
    is_heading,
    sizes_in,
)
from pinwheel.formats.reporting import BadInput, Note, listed, located
from pinwheel.formats.tables import Row
from pinwheel.formats.triple_rows import is_three_dm
from pinwheel.problems import Graph

ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2"))

LINK = re.compile(r"<?[-\u2013\u2014]{1,2}>?|[\u2192\u2194~]")
_JOINED = re.compile(rf"(\w+) ?(?:{LINK.pattern}) ?(\w+);?")
_WEIGHT = re.compile(r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")


def edge_rows(rows: list[Row], note: Note) -> list[Row] | None:
    """The rows cut down to the two ends of each edge, or None if they are not edges."""
    for at, (_, cells) in enumerate(rows[:MOST_HEADINGS]):
        top = [cell.lower() for cell in cells]
        ends = next((pair for pair in ENDS if set(pair) <= set(top)), None)
        if ends and is_heading(rows[at:]) and _is_edge_header(top, ends, rows[at + 1 :]):
            if others := [cell for cell in top if cell and cell not in ends]:
                note(f"of the columns, only {listed(ends)} are read, and not {listed(others)}")
            columns = [top.index(end) for end in ends]
            below = [Row(n, [row[k] for k in columns if k < len(row)]) for n, row in rows[at + 1 :]]
            return rows[:at] + below
    rows = [Row(row.line, _ends(filled(row))) for row in _without_index(rows)]
    if 2 * sum(len(row.cells) == 2 for row in rows) > len(rows):
        return rows
    if is_weighted([row.cells for row in rows if len(row.cells) > 2], note):
        return [Row(line, cells[:2]) for line, cells in rows]
    return None


def graph_in_rows(rows: list[Row], note: Note) -> Graph:
    rows, declared = below_titles(rows, 2, note)
    if len(rows) > 1:
        sizes, below = sizes_in(rows[0]), Census.of_edges([row.cells for row in rows[1:]])
        is_edge = set(rows[0].cells) <= below.parts[0] and len(set(rows[0].cells)) == 2
        if (
            sizes
            and not is_edge
            and (fits(sizes.numbers, below) or sizes.numbers[-1] in below.rows)
        ):
            rows, declared = rows[1:], [*declared, sizes]
        elif is_heading(rows) and not _is_lettered(rows):
            note(f"line {rows[0].line} is taken as the header")
            rows = rows[1:]
    edges = []
    for line, cells in rows:
        with located(f"line {line}"):
            if len(ends := list(filter(None, cells))) != 2:
                raise BadInput(f"an edge needs two names, but there are {len(ends)}")
            edges.append(list(map(name, ends)))
    nodes = ends_of(edges)
    for sizes in declared:
        sizes.check(Census.of_edges(edges), note)
    return graph_of(nodes, edges, note)


def _is_edge_header(top: list[str], ends: tuple[str, str], below: list[Row]) -> bool:
    """Three columns such as u, v and w may as well be triples, but a graph has odd cycles."""
    if len([cell for cell in top if cell]) != 3 or "weight" in top:
        return True
    u, v = ({cell for row in below for cell in row.cells[top.index(end) :][:1]} for end in ends)
    return u != v and not u.isdisjoint(v)


def _without_index(rows: list[Row]) -> list[Row]:
    """A data frame numbers its rows in a column that has no heading."""
    has_index = rows and len(rows[0].cells) == 3 and not rows[0].cells[0]
    if has_index and len({row.cells[0] for row in rows}) == len(rows):
        return [Row(line, cells[1:]) for line, cells in rows[1:]]
    return rows


def _ends(cells: list[str]) -> list[str]:
    """Without the dash of "a -- b"."""
    if len(cells) == 1 and (joined := _JOINED.fullmatch(cells[0])):
        return [joined[1], joined[2]]
    return cells[::2] if len(cells) == 3 and LINK.fullmatch(cells[1]) else cells


def is_weighted(rows: list[list[str]], note: Note) -> bool:
    """Whether the third column holds numbers that cannot well be the set Y of a 3DM instance."""
    if len(rows) < 3 or not all(len(row) == 3 and _WEIGHT.fullmatch(row[2]) for row in rows):
        return False
    u, v, weights = map(set, zip(*rows, strict=True))
    if u.isdisjoint(v) or any(row[0] == row[1] for row in rows):
        return False
    if len(weights) > 1 and (
        u == v or weights <= u | v or is_three_dm(rows) or is_three_dm(rows[1:])
    ):
        return False
    note("the third column is taken as weights of edges, and is not read")
    return True


def _is_lettered(rows: list[Row]) -> bool:
    """Among the edges "a b" and "b c", a first "p q" is an edge too."""
    return all(len(cell) == 1 and cell.isalpha() for row in rows[:2] for cell in row.cells)
