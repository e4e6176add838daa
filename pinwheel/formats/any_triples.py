"""Reading plain 3-Dimensional Matching, in which an element may be in any number of triples.

The file forms are those of (2,3)-3DM, the paper's version of the problem, in which every element is
in two or three triples. The three sets are called R, B and Y.
"""

from typing import NamedTuple

from pinwheel.formats.documents import distinct_elements, names_in
from pinwheel.formats.formulas import is_dimacs
from pinwheel.formats.labels import folded
from pinwheel.formats.literals import parse_json
from pinwheel.formats.recognition import Form, recognise
from pinwheel.formats.reporting import BadInput, Note, shown
from pinwheel.formats.source_rows import fields_in_rows
from pinwheel.formats.sources import find_rows, instance_fields, is_bracketed, without_markup
from pinwheel.formats.triples import checked_triples
from pinwheel.problems import Triple


class AnyTriples(NamedTuple):
    """Three sets that share no name, and distinct triples that have one element from each.

    The sets may be empty or differ in size, and an element may be in no triple.
    """

    r: list[str]
    b: list[str]
    y: list[str]
    triples: list[Triple]


def parse_any_triples(text: str, note: Note) -> AnyTriples:
    """Read a 3DM instance with no bound on how often an element occurs.

    A name that stands in several columns is several elements, such as R:1 and B:1. An element that
    is in no triple must be declared in JSON, under "r", "b" and "y".
    """
    text = without_markup(text, note)
    form = recognise(text)
    # Rows of numbers that end in 0 can be triples here, so a formula must also say "cnf".
    if form not in (Form.DATA, Form.ROWS) or (is_dimacs(text) and "cnf" in text.lower()):
        raise BadInput("this is a graph or a formula, not a 3DM instance")
    if is_bracketed(text, form):
        document = parse_json(text)
        if isinstance(document, list) and all(isinstance(row, list) for row in document):
            document = {"triples": document}  # or they might be taken for a graph
    else:
        document = fields_in_rows(text, note, may_be_edges=False, names_recur=False)
    rows = find_rows(instance_fields(document, note), note)
    if rows.are_edges:
        raise BadInput("this is a graph, not a 3DM instance")

    checked = checked_triples(rows.fields, rows.key, note)
    declared = [names_in(checked, letter) for letter in "rby"] if "r" in checked else None
    sets, listed_triples = distinct_elements(checked["triples"], declared)
    for column, members in enumerate(map(set, sets)):
        for triple in listed_triples:
            if triple[column] not in members:
                element = shown(triple[column])
                raise BadInput(f'a triple has {element}, which "{"rby"[column]}" does not list')
    triples = list(dict.fromkeys((r, b, y) for r, b, y in listed_triples))
    if len(triples) < len(listed_triples):
        note("a triple that is listed more than once counts once")
    r_set, b_set, y_set = (list(dict.fromkeys(members)) for members in sets)
    for elements in (r_set, b_set, y_set):
        _note_similar_names(elements, note)
    return AnyTriples(r_set, b_set, y_set, triples)


def _note_similar_names(elements: list[str], note: Note) -> None:
    """Tell the user of the first two names that differ only slightly, as "Ann" and "ann." do.

    One may be a misspelling of the other. In (2,3)-3DM that would show as an element that is in too
    few triples, but here it would go unseen.
    """
    first_spelling: dict[str, str] = {}
    for element in elements:
        earlier = first_spelling.setdefault(folded(element).rstrip("."), element)
        if earlier != element:
            note(f"{shown(earlier)} and {shown(element)} are taken as two elements")
            return
