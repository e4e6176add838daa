"""What stands above rows of triples or edges: titles, sizes and a header."""

import re
from typing import NamedTuple

from pinwheel.formats.declared import SIZE_KEY, Census, check_size, fits
from pinwheel.formats.reporting import BadInput, Note, located, shown, unheard
from pinwheel.formats.tables import Row

MOST_HEADINGS = 20

_NAMED_SIZE = re.compile(r"([^\d:=]{1,40}?) *[:=] *(\d{1,18}) *")


class Sizes(NamedTuple):
    line: int
    keys: list[str]  # empty if the numbers stand alone
    numbers: list[int]

    def check(self, census: Census, note: Note) -> None:
        with located(f"line {self.line}"):
            for key, number in zip(self.keys, self.numbers, strict=False):
                check_size(key, number, census, note)
            if not self.keys and not fits(self.numbers, census):
                raise census.refusal(f"it gives the sizes {shown(self.numbers)}")
        note(f"line {self.line} is taken as sizes, not as data: {census.words}")


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def sizes_in(row: Row) -> Sizes | None:
    """Numbers alone, as in "3 6" or "p 3dm 3 6", or with names, as in "q = 3, m = 6"."""
    text = " ".join(filled(row))[:200]
    if bare := re.fullmatch(r"(?:p \w*[a-zA-Z]\w* )?((?:[0-9]{1,18} ?){1,4}+)", text):
        return Sizes(row.line, [], list(map(int, bare[1].split())))
    pairs = _NAMED_SIZE.findall(text)
    if word_first := re.fullmatch(r"([a-zA-Z_]+) (\d{1,18})", text):
        pairs = [word_first.groups()]
    elif number_first := re.fullmatch(r"(\d{1,18}) ([a-z]{4}[a-z ]*)", text):
        pairs = [(number_first[2].replace(" ", "_"), number_first[1])]
    keys = [key.strip(" ,;").lower() for key, _ in pairs]
    if keys and all(map(SIZE_KEY.fullmatch, keys)):
        return Sizes(row.line, keys, [int(number) for _, number in pairs])
    return None


def below_titles(rows: list[Row], width: int, note: Note) -> tuple[list[Row], list[Sizes]]:
    """The rows from the first that has `width` cells, and the sizes that were declared above."""
    declared = []
    for _ in range(min(MOST_HEADINGS, len(rows) - 1)):
        top, sizes = filled(rows[0]), sizes_in(rows[0])
        is_bare_size = len(top) != width and len(top) != len(filled(rows[-1]))
        if sizes and (is_bare_size or (sizes.keys and not _recurs(top, rows))):
            declared.append(sizes)
        elif len(top) != width and (len(top) < width or width == 2) and is_heading(rows):
            note(f"line {rows[0].line} is taken as a title")
        else:
            break
        rows = rows[1:]
    return rows, declared


def _recurs(top: list[str], rows: list[Row]) -> bool:
    word = next(cell for cell in top if not cell.isdigit())
    return sum(word in row.cells for row in rows) > 1


def note_comments(text: str, census: Census, note: Note) -> None:
    """Some collections keep the sizes in a comment, where they bind nobody."""
    for line, content in enumerate(text.split("\n", MOST_HEADINGS)[:MOST_HEADINGS], start=1):
        if content.startswith(("# ", "% ")) and (sizes := sizes_in(Row(line, [content[2:]]))):
            try:
                sizes.check(census, unheard)
            except BadInput:
                note(f"the comment on line {line} seems to give sizes, but {census.words}")


def is_heading(rows: list[Row]) -> bool:
    """Every element or vertex occurs twice or more, so a first row whose names never recur is not
    data. If they look just like the names below, it is rather data with a fault, to be reported."""
    top, below = set(filled(rows[0])), {cell for row in rows[1:] for cell in row.cells}
    shapes = {re.sub(r"\d+", "0", cell) for cell in below}
    return top.isdisjoint(below) and not all(re.sub(r"\d+", "0", c) in shapes for c in top)
