"""Files read the same however they were saved, and a fault is named with its place."""

import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import strategies as generate
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.files import read_text, write_atomically
from pinwheel.formats.networks import from_networkx, to_networkx
from pinwheel.formats.periods import parse_periods
from pinwheel.formats.sources import parse_source, read_source
from pinwheel.formats.text import BadInput, decode
from pinwheel.problems import Instance, Invalid
from tests.conftest import EXAMPLES

GRAPH = read_source(str(EXAMPLES / "graph-yes.json"))
TRIPLES = read_source(str(EXAMPLES / "3dm-yes.csv"))
ROWS = [list(triple) for triple in TRIPLES.triples]


def ignore(_):
    pass


@pytest.mark.parametrize(
    "text",
    [
        "2 4 4",
        "2,4,4\n",
        "2; 4; 4;",
        "\n2\n\n4\t4\n",
        "[2, 4, 4]",
        "(2 4 4)",
        "{2, 4, 4}",
        "2 4x2",
        "2 4 × 2",
        "period\n2\n4\n4",
        "Periods: 2, 4, 4",
        "periods = [2, 4, 4]",
        "My periods\n2 4 4",
        "Export of 3 tasks\n\nperiod\n2\n4\n4",
        '# made by hand\n"2","4","4"',
        "sep=;\n2;4;4",
        "2.0\n4.0\n4.0",
        "period,count\n2,1\n4,2",
        ",period\n0,2\n1,4\n2,4",
        "task;Period;\n7;2;\n8;4;\n9;4;\n;;",
        "a,b,c\n2,4,4",
        "#,period\n1,2\n2,4\n3,4",
        "task,period\n#1,2\n#2,4\nbackup,4",
        "Period (days),Multiplicity\n2,1\n4,2",
        "A = 2 4 4",
        "periods:\n2\n4\n4",
        '{"periods": [2, [4, 2]]}',
        "[[2, 1], [4, 2]]",
    ],
)
def test_periods_in_any_dress(text):
    assert parse_periods(text, ignore) == Instance.of([2, 4, 4])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no periods"),
        ("period\n", "no periods"),
        ("2\n4\n0", "line 3, entry 3: a period must be a positive whole number, not 0"),
        ("2 -4", "entry 2"),
        ("2 4.5", "not '4.5'"),
        ("2 four 4", "not 'four'"),
        ("four 2 4\n4", "line 1, entry 1"),
        ("4x0", "a count must be"),
        ("[2, 4", "not closed"),
        ("[(2, 1), (4, 2)]", "not '(2'"),
        ("2,5;4", "could be a separator"),
        ("2,4,024", "thousands"),
        ("1.000", "thousands"),
        ("1,500 2,500", "could be a separator"),
        ("1\u202f500", "could be a separator"),
        ("period\n2,5\n3,5", "two periods or a fraction"),
        ("period\n2\n#N/A\n4", "line 3, entry 2"),
        ("\u22122\n4", "line 1, entry 1"),
        ("2\n2\nperiods\n4", "line 3, entry 3"),
        ("k: 3\n2\n4", "not 'k:'"),
        ("task,interval\n1,4", 'one column called "period"'),
        ('{"periods": [2, 4], "counts": [2, 1]}', '"counts" is not read'),
        ("1e3", "not '1e3'"),
        ("9" * 101, "100 digits"),
        ("task,period\na,2\nTotal,2", "line 3: this looks like a row of totals"),
        ("a,b\n2,1\n4,2", 'one column called "period"'),
        ("period,count\n2,1\n4,x", "line 3: a count"),
        ('{"periods": [2, true]}', 'entry 2 of "periods"'),
        ('{"periods": [2], "periods": [3]}', "appears twice"),
        ("[" * 5000, "nested"),
        ("[" * 200 + "]" * 200, "nested"),
        ('{"triples": []}', "pinwheel reduce"),
    ],
)
def test_bad_periods(text, message):
    with pytest.raises(BadInput) as error:
        parse_periods(text, ignore)
    assert message in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    assert decode(f"période{end}2{end}".encode(encoding)) == "période\n2\n"


def test_a_code_page_is_not_guessed():
    with pytest.raises(BadInput, match="line 2 is not UTF-8"):
        decode("a\né".encode("cp1252"))


def table(rows, separator=",", end=""):
    return "".join(separator.join(row) + end + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        table(ROWS),
        table(ROWS, "  "),
        table(ROWS, "\t"),
        table(ROWS, " ; ", ";;"),
        table([[f'"{name}"' for name in row] for row in ROWS]),
        "Rehearsals, all of them\n\n" + table([["who", "what", "when"], *ROWS]) + ",,\n",
        table([["", "R", "B", "Y"], *([str(i), *row] for i, row in enumerate(ROWS))]),
        table([["y", "note", "b", "r"], *([y, "fine", b, r] for r, b, y in ROWS)]),
        "".join(f"({', '.join(row)})\n" for row in ROWS),
        json.dumps({"Triples": ROWS}),
        json.dumps(ROWS),
    ],
)
def test_triples_in_any_dress(text):
    assert parse_source(text, ignore) == TRIPLES


def test_commas_between_three_digit_periods_are_separators():
    assert parse_periods("2,100,100\n", ignore) == Instance.of([2, 100, 100])


def test_a_long_list_is_read_across_its_pieces():
    assert parse_periods("1234567 " * 400_000, ignore) == Instance({1234567: 400_000})


def test_a_dropped_line_is_mentioned():
    notes = []
    parse_source(table([["who", "what", "when"], *ROWS]), notes.append)
    assert notes == ["line 1 is taken as the header"]


def test_a_name_in_several_columns_is_several_elements():
    source = parse_source("0 0 0\n0 1 1\n1 0 1\n1 1 0", ignore)
    assert source.triples[1] == ("R:0", "B:1", "Y:1")


@pytest.mark.parametrize(
    "write",
    [
        lambda network: "\n".join(nx.generate_graphml(network)),
        lambda network: json.dumps(nx.node_link_data(network, edges="edges")),
        lambda network: json.dumps(nx.node_link_data(network.to_directed(), edges="links")),
    ],
)
def test_networkx_formats(write):
    assert parse_source(write(to_networkx(GRAPH)), ignore) == GRAPH


@given(generate.source_graphs(max_n=5) | generate.three_dms() | generate.pinwheel_instances())
def test_documents_round_trip(problem):
    assert from_document(json.loads(json.dumps(to_document(problem))), type(problem)) == problem


def test_parts_may_be_numbered():
    network = to_networkx(GRAPH)
    nx.set_node_attributes(network, {v: GRAPH.part(v) for v in network}, "part")
    assert from_networkx(network) == GRAPH


def changed(**fields):
    return json.dumps(to_document(GRAPH) | fields)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "empty"),
        ("{}", "expected a graph"),
        ('{"x": [1,\n}', "line 2, column 1"),
        (changed(x=["Ada"]), "equally large"),
        (changed(x="Ada"), "must be a list"),
        (changed(x=["Ada", None, "Cy"]), "null is no name"),
        (changed(x=["Ada", "\x1b[2J", "Cy"]), "control character"),
        (changed(edges=[["Ada"]]), 'entry 1 of "edges"'),
        (changed(edges=[["Ada", "Ben"]]), "stays in one part"),
        (changed(triples=[]), "either kind"),
        (changed(x=["a"] * 10_001), "the limit is 10,000"),
        ("a,b,c\na,b\na,b,d", "line 2: a triple needs three names"),
        ("r9,b9,y9\nr0,b0,y0\nr0,b1,y1\nr1,b0,y1\nr1,b1,y0", "'r9' occurs in 1"),
        ('{"nodes": [{"id": 1}], "edges": []}', 'no "part"'),
        ('{"nodes": [{"id": 1}, {"id": 1}], "edges": []}', "listed 2 times"),
        (table(ROWS).replace("Ada", "ADA", 1), "'ADA' occurs only once"),
        ("// mine\n{]", "line 2, column 2: not JSON"),
        ("<graphml><graph", "not GraphML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entity"),
    ],
)
def test_bad_sources(text, message):
    with pytest.raises((BadInput, Invalid)) as error:
        parse_source(text, ignore)
    assert message in str(error.value)


@given(st.text('0123456789 ,;\n\t"[]{}:x.-#periodcount=<', max_size=40))
def test_no_text_crashes_a_reader(text):
    for parse in (parse_periods, parse_source):
        try:
            assert to_document(parse(text, ignore))
        except (BadInput, Invalid) as refusal:
            assert str(refusal)


def test_a_file_past_the_limit_is_refused(tmp_path):
    (path := tmp_path / "large").write_bytes(b"2" * (2 << 20))
    with pytest.raises(BadInput, match="limit of 1 MiB"):
        read_text(str(path), 1 << 20)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield b"new"
        raise KeyboardInterrupt

    (path := tmp_path / "page").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_atomically(path, pieces())
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("page", "old")]
