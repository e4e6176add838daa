"""Plain 3DM, in which an element may be in any number of triples."""

import json

import pytest

from pinwheel.formats.any_triples import parse_any_triples
from pinwheel.formats.text import BadInput


def read(text):
    notes = []
    return parse_any_triples(text, notes.append), "\n".join(notes)


@pytest.mark.parametrize(
    ("text", "triples", "said"),
    [
        ("a b c", ["a b c"], ""),
        ("{(a, b, c), (d, e, f)}", ["a b c", "d e f"], ""),
        ("y,r,b\nc,a,b\nf,d,e", ["a b c", "d e f"], ""),
        ("Mine\na b c\nd e f", ["a b c", "d e f"], "title"),
        ("2 2 2\na b c\nd e f", ["a b c", "d e f"], "sizes"),
        ("who what when\n1 2 3", ["1 2 3"], "header"),
        ("1 1 1\n2 2 2", ["R:1 B:1 Y:1", "R:2 B:2 Y:2"], ""),
        ("0 0 0\n0 1 1\n1 1 0", ["R:0 B:0 Y:0", "R:0 B:1 Y:1", "R:1 B:1 Y:0"], ""),
        ("[[0, 0, 0], [0, 1, 1], [1, 1, 0]]", ["R:0 B:0 Y:0", "R:0 B:1 Y:1", "R:1 B:1 Y:0"], ""),
        ("Ada b c\nADA d e", ["Ada b c", "ADA d e"], "taken as two elements"),
        ("a b c\na b c", ["a b c"], "counts once"),
    ],
)
def test_triples(text, triples, said):
    found, notes = read(text)
    assert list(map(" ".join, found.triples)) == triples
    assert said in notes if said else not notes


def test_an_element_in_no_triple_is_kept():
    document = {"r": ["a", "z"], "b": ["b"], "y": ["c"], "triples": [["a", "b", "c"]]}
    assert read(json.dumps(document)) == ((["a", "z"], ["b"], ["c"], [("a", "b", "c")]), "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 2 2\n0 0 0\n1 1 1", "a triple .*, or the sizes"),
        ("3\n0 0 0\n1 1 1", "it gives the sizes"),
        ('{"r": ["a"], "b": ["b"], "y": ["c"], "triples": [["a", "c", "b"]]}', "does not list"),
        ('{"edges": [[1, 2]]}', "a graph"),
    ],
)
def test_a_refusal_names_the_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        read(text)
