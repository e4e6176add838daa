"""A 3DM instance as three columns of text or CSV."""

from pinwheel.formats.declared import Census
from pinwheel.formats.documents import MAX_TRIPLES, name, three_dm_of
from pinwheel.formats.headings import (
    MOST_HEADINGS,
    below_titles,
    filled,
    is_heading,
    sizes_in,
)
from pinwheel.formats.reporting import BadInput, Note, located, readings
from pinwheel.formats.tables import Row, is_indexed
from pinwheel.problems import Invalid, ThreeDM


def triples_of(rows: list[Row], note: Note) -> ThreeDM:
    if len(rows) > MAX_TRIPLES + MOST_HEADINGS:
        raise BadInput(f"it has {len(rows):,} rows; the limit is {MAX_TRIPLES:,} triples")
    if not rows:
        raise BadInput("it is empty")
    rows, declared = below_titles(rows, 3, note)
    if (sizes := sizes_in(rows[0])) and len(rows) > 1 and _is_sizes(rows, sizes.numbers, note):
        rows, further = below_titles(rows[1:], 3, note)
        declared += [sizes, *further]
    triples = list(map(_triple, _below_header(rows, note)))
    if len(triples) > MAX_TRIPLES:
        raise BadInput(f"it has {len(triples):,} triples; the limit is {MAX_TRIPLES:,}")
    for sizes in declared:
        sizes.check(Census.of_triples(triples), note)
    return three_dm_of(triples)


def _triple(row: Row) -> list[str]:
    with located(f"line {row.line}"):
        if len(names := filled(row)) != 3:
            raise BadInput(
                f"a triple needs three names, but there are {len(names)}; "
                "a graph needs two on every line, since adjacency lists are not read"
            )
        return list(map(name, names))


def _is_sizes(rows: list[Row], numbers: list[int], note: Note) -> bool:
    """Whether a first row of three numbers gives the sizes of the sets, and not a triple."""
    if len(filled(rows[0])) != 3:
        return False
    top, *below = triples = [filled(row) for row in rows if len(filled(row)) == 3]
    if top == ["0", "1", "2"] and is_heading(rows):
        return False  # the header of a data frame
    columns = Census.of_triples(below).parts
    if all(cell not in column for cell, column in zip(top, columns, strict=True)):
        return 0 not in numbers and (len(set(numbers)) < 3 or not is_heading(rows))
    if numbers != list(map(len, columns)):
        return False
    as_triple = "a triple", "move it down a line"
    both = readings(f"line {rows[0].line}", as_triple, ("the sizes of the sets", "remove it"))
    with_top, without = is_three_dm(triples), is_three_dm(below)
    if with_top and without:
        raise BadInput(both)
    if not without:
        note(f"{both}; it is read as a triple")
    return without


def is_three_dm(triples: list[list[str]]) -> bool:
    try:
        three_dm_of(triples)
    except (BadInput, Invalid):
        return False
    return True


def _below_header(rows: list[Row], note: Note) -> list[Row]:
    """Cut down to the three columns that hold the elements."""
    if len(rows[0].cells) == 3 and is_indexed(rows[1:], 3):
        rows = [rows[0], *(Row(line, cells[1:]) for line, cells in rows[1:])]
    top = [cell.lower() for cell in rows[0].cells]
    below = {cell for row in rows[1:] for cell in row.cells}
    if all(top.count(key) == 1 for key in "rby") and not set(filled(rows[0])) <= below:
        columns = [top.index(key) for key in "rby"]
        return [
            Row(line, [cells[k] for k in columns if k < len(cells)]) for line, cells in rows[1:]
        ]
    # A spreadsheet may add empty columns. A column in which nothing recurs only labels the rows.
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    if len(used) == 4:
        is_unnamed = not any(top[used[0] : used[1]])
        labels = {filled(row)[0] for row in rows if len(filled(row)) == 4}
        if is_unnamed or len(labels) == len(rows) > 1:
            if not is_unnamed:
                note("the first of the four columns is taken as labels of the triples")
            rows = [Row(line, cells[used[1] :]) for line, cells in rows]
    if len(rows) > 1 and is_heading(rows):
        note(f"line {rows[0].line} is taken as the header")
        return rows[1:]
    return rows
