"""Graphs and triples as people and other tools write them."""

import csv
import io
import json
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import strategies as generate
from pinwheel.formats import tripartition
from pinwheel.formats.documents import to_document
from pinwheel.formats.networks import to_networkx
from pinwheel.formats.sources import parse_source, read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Invalid, ThreeDM
from pinwheel.reductions import Construction

ROWS = [["a", "c", "e"], ["b", "d", "f"], ["a", "d", "e"], ["b", "c", "f"]]
TRIPLES = ThreeDM.of(ROWS)
LINES = "a c e\nb d f\na d e\nb c f"
NUMBERED = [[0, 0, 0], [1, 1, 1], [0, 1, 0], [1, 0, 1]]

EDGES = [["x0", "y0"], ["x0", "z0"], ["y0", "z0"], ["x1", "y1"], ["x1", "z1"], ["y1", "z1"]]
EDGES += [["x0", "y1"], ["y1", "z0"]]
GRAPH = Graph(["x0", "x1"], ["y0", "y1"], ["z0", "z1"], EDGES)


def read(text):
    notes = []
    return parse_source(text, notes.append), "\n".join(notes)


def lines(pattern, rows):
    return "".join(pattern.format(*row, k=k) + "\n" for k, row in enumerate(rows, start=1))


def triples(rows=ROWS, **fields):
    return json.dumps({**fields, "triples": rows})


def graph(**fields):
    return json.dumps(to_document(GRAPH) | fields)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (repr(list(map(tuple, ROWS))), ""),
        ("{(a, c, e), (b, d, f), (a, d, e), (b, c, f)}", ""),
        ("{{a,c,e},{b,d,f},{a,d,e},{b,c,f}}", ""),
        ("(a, c, e), (b, d, f),\n(a, d, e), (b, c, f)", ""),
        ("((a c e) (b d f) (a d e) (b c f))", ""),
        (lines("('{}', '{}', '{}')", ROWS), ""),
        (lines("{{{}, {}, {}}}", ROWS), ""),
        (lines('["{}", "{}", "{}"]', ROWS), ""),
        (lines("<{}, {}, {}>", ROWS), ""),
        (lines("{k}. ({}, {}, {})", ROWS), ""),
        (lines("- ({}, {}, {})", ROWS), ""),
        (lines("\uff08{}\uff0c{}\uff0c{}\uff09", ROWS), ""),
        (lines('{{"y": "{2}", "b": "{1}", "r": "{0}"}}', ROWS), ""),
        (triples([{"id": k, "w": w, "x": x, "y": y} for k, (w, x, y) in enumerate(ROWS)]), ""),
        ("| r | b | y |\n|-|-|-|\n" + lines("| {} | {} | {} |", ROWS), ""),
        (f"```\n{LINES}\n```", ""),
        ("// mine\n" + triples()[:-2] + ",],}", ""),
        (triples(q=2, m=4, name="mine"), ""),
        (triples(W=["b", "a"], X=["c", "d"], Y=["e", "f"]), ""),
        (triples(sets=[["a", "b"], ["c", "d"], ["e", "f"]], universe=list("abcdef")), ""),
        (triples(n=4), "the size of a set"),
        (triples(weights=[1, 2, 3, 4]), "'weights' is not read"),
        (json.dumps({"problem": {"instance": json.loads(triples())}}), "'problem.instance'"),
        (json.dumps([json.loads(triples())]), "taken from"),
        (r"$M = \{(a,c,e), (b,d,f), (a,d,e), (b,c,f)\}$", "taken as the triples"),
        ("X = {a,b}\nY = {c,d}\nZ = {e,f}\nT = {(a,c,e),(b,d,f),(a,d,e),(b,c,f)}", "'t'"),
        (lines("t{k} = ({}, {}, {})", ROWS), "taken as a triple"),
        (lines("{k},{},{},{}", ROWS), "labels"),
        (", ".join("<{}, {}, {}>".format(*row) for row in ROWS), ""),
        ("{ ⟨a,c,e⟩ ⟨b,d,f⟩\n⟨a,d,e⟩ ⟨b,c,f⟩ }", ""),
        (LINES.replace("\n", "; "), ""),
        (lines("triple({},{},{}).", ROWS), ""),
        (lines("{} {} {} # number {k}", ROWS), ""),
        ("[" + lines("Triple(r={!r}, b={!r}, y={!r}),", ROWS) + "]", ""),
        (triples(LINES.split("\n")), ""),
        (f"X = {{a, b}}\nY: c d\nZ = [e, f]\n{LINES}", ""),
        (f"Title: Mine\nAuthor: Me\nDate: Monday\n{LINES}", "line 3 is taken as a title"),
        ("   r  b  y\n0  a  c  e\n1  b  d  f\n2  a  d  e\n3  b  c  f", ""),
        (json.dumps({"data": {"q": 2, "M": ROWS}}), "'m' is taken as the triples"),
        (triples(m=2), "the number of triples"),
        (f"# q = 3\n{LINES}", "the comment on line 1"),
        (f"q 2\n4 triples\n{LINES}", "line 2 is taken as sizes"),
        (f"2\n{LINES}", "line 1 is taken as sizes"),
        (f"2 4\n{LINES}", "line 1 is taken as sizes"),
        (f"2\n4\n{LINES}", "line 2 is taken as sizes"),
        (f"2 2 2\n{LINES}", "line 1 is taken as sizes"),
        (f"2 2 2 4\n{LINES}", "line 1 is taken as sizes"),
        (f"2 2 2\n4\n{LINES}", "line 2 is taken as sizes"),
        (f"p 3dm 2 4\n{LINES}", "line 1 is taken as sizes"),
        (f"Rehearsals\nq = 2\n{LINES}", "line 2 is taken as sizes"),
        ("4,,\n" + lines("{},{},{}", ROWS), "line 1 is taken as sizes"),
        ("u,v,w\n" + lines("{},{},{}", ROWS), "header"),
        ("0,1,2\n" + lines("{},{},{}", ROWS), "header"),
    ],
)
def test_triples(text, said):
    source, notes = read(text)
    assert source == TRIPLES
    assert said in notes if said else not notes


@pytest.mark.parametrize(
    ("text", "count", "said"),
    [
        ("2 2 2\n" + lines("{} {} {}", NUMBERED), 4, "taken as sizes"),
        ("2 2 2\n2 2 2\n1 1 1\n1 2 1\n2 1 2", 4, "taken as sizes"),
        ("2 2 2\n1 1 1\n1 2 1\n2 1 2", 4, "it is read as a triple"),
    ],
)
def test_a_first_row_is_sizes_if_only_that_reading_is_valid(text, count, said):
    source, notes = read(text)
    assert len(source.triples) == count
    assert said in notes


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (triples(NUMBERED, universe_size=3), "'universe_size' declares 3"),
        (triples(NUMBERED, universe_size=4), "'universe_size' declares 4"),
        (triples(NUMBERED, q="3"), "declares 3"),
        (triples(NUMBERED, sizes=[2, 2, 3]), "declares 3"),
        (triples(NUMBERED, sizes={"x": 3, "y": 3, "z": 3}), "declares 3"),
        (triples(NUMBERED, X=3, Y=3, Z=3), "declares 3"),
        (triples(NUMBERED, numTriples=5), "declares 5"),
        (triples(NUMBERED, meta={"q": 3}), "declares 3"),
        (json.dumps({"q": 3, "data": {"q": 2, "triples": NUMBERED}}), "declares 3"),
        (triples(NUMBERED, W=[0, 1, 2], X=[0, 1, 2], Y=[0, 1, 2]), "'2', which no triple"),
        (triples(r=["a", "b", "g"]), "'g', which no triple"),
        (triples(boys=["a", "b", "g"], girls=["c", "d", "h"]), "'g', which no triple"),
        (triples(sets={"A": ["a", "b"], "B": ["c", "d", "h"]}), "'h', which no triple"),
        (triples(r=[*"abg"], b=[*"cdh"], y=[*"efi"]), "'g' occurs in 0"),
        (triples(NUMBERED, nx=3), "declares 3"),
        (triples(NUMBERED, shape=[3, 3, 3]), "declares 3"),
        (triples(X=[{"id": e} for e in "abg"]), "'g', which no triple"),
        (f"X: a b g\nY: c d h\nZ: e f i\n{LINES}", "'g', which no triple"),
        (f"3 elements per set\n{LINES}", "declares 3"),
        (json.dumps({"nodes": dict.fromkeys([*GRAPH.vertices, "w"]), "edges": EDGES}), "'w' lies"),
        ("a: b c\nb: a c\nc: a b", "adjacency list"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", "adjacency matrix"),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "adjacency matrix"),
        (triples(required=[["a", "c", "e"]]), "'required' makes it another problem"),
        (triples(X=["a"]), "not what any one place"),
        (json.dumps({"a": json.loads(triples()), "b": json.loads(triples())}), "2 instances"),
        (f"3\n{LINES}", "line 1: it gives the sizes [3]"),
        (f"3 4\n{LINES}", "it gives the sizes"),
        (f"4 4\n{LINES}", "it gives the sizes"),
        (f"3 3 3\n{LINES}", "it gives the sizes"),
        (f"q = 3\n{LINES}", "'q' declares 3"),
        ("2 2 2\n1 1 1\n1 2 2\n2 1 2\n2 2 1", "a triple (move it down a line), or the sizes"),
        ("a c e\nb d f\na d e", "'b' occurs in 1 of the triples, 'c' in 1, 'f' in 1"),
        (f"{LINES}\na c f\na d f", "'a' occurs in 4 of the triples, 'f' in 4; each element"),
        ("a c e", "degree at most 6"),
        (graph(n=3), "'n' declares 3"),
        (graph(vertices=[*GRAPH.vertices, "w"]), "'w', which no part"),
        (json.dumps({"num_vertices": 9, "edges": EDGES}), "declares 9"),
        (json.dumps({"V": [*GRAPH.vertices, "w"], "E": EDGES}), "'w', which no edge"),
        ("9 8\n" + lines("{} {}", EDGES), "it gives the sizes"),
        ("p edge 6 3\ne 1 2\ne 1 3\ne 2 3", "'4' lies in no triangle"),
        ("p edge 3 4\ne 1 2\ne 1 3\ne 2 3", "declares 4 edges"),
        ("p edge 3 3\ne 1 2\ne 1 3\ne 2 4", "not among the nodes"),
        ("p edge 3 3\ne 1 2\nf 1 3", "line 3: not DIMACS"),
        ("p edge 99999999999 3", "limit of 30,000"),
        ("a b\na c\nb c\nb d\nc d", "4 names cannot make three equal parts"),
        ("p q\na b\na c\nb c", "'p' lies in no triangle"),
        ("a b\na c\nb c\nc c", "to itself"),
        ("a b\na c\nb", "line 3: an edge needs two"),
        ("a b\na c\nb c\na d\nb d\nc d\nd e\nd f\ne f", "no three equal parts"),
        ("a b\na c\nb c\nb d\nc d\nb e\nc e\ne f\nc f", "no three equal parts"),
        ("0 1 2\n1 2 0\n2 0 1", "occurs in 1"),
        ("graph G {\n a -- b;\n}", "DOT"),
        ('// by hand\nstrict digraph "g" { a -> b }', "DOT"),
        ("\n".join(nx.generate_gexf(nx.Graph(EDGES))), "GEXF"),
        ("\n".join(nx.generate_pajek(nx.Graph(EDGES))), "Pajek"),
        ("\n".join(nx.generate_adjlist(nx.Graph(EDGES))), "adjacency list"),
        (json.dumps(nx.adjacency_data(nx.Graph(EDGES))), "adjacency list"),
        (json.dumps(nx.to_dict_of_lists(nx.Graph(EDGES))), "adjacency list"),
        (nx.to_graph6_bytes(nx.Graph(EDGES)).decode(), "graph6"),
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "not GML"),
        ("<graphml><graph/><graph/></graphml>", "several graphs"),
        ("<graphml><graph><node/></graph></graphml>", 'has no "id"'),
        ("<graphml><graph><node id='a'/><node id='&#97;'/></graph></graphml>", "listed 2 times"),
    ],
)
def test_a_refusal_names_the_cause(text, said):
    with pytest.raises((BadInput, Invalid)) as error:
        read(text)
    assert said in str(error.value)


def network(attribute="part", name=None):
    """With `name`, the ids are numbers, and the names stand in that attribute."""
    made = nx.Graph()
    made.add_nodes_from(
        (v, {attribute: GRAPH.part(v)} if attribute else {}) for v in GRAPH.vertices
    )
    made.add_edges_from(EDGES)
    return nx.convert_node_labels_to_integers(made, label_attribute=name) if name else made


def graphml(made):
    return "\n".join(nx.generate_graphml(made))


def gml(made):
    return "\n".join(nx.generate_gml(made))


def node_link(made):
    return json.dumps(nx.node_link_data(made, edges="links"))


FOUND = "no parts are given"
COMMENT = '<!-- <!ENTITY <graph ><node id="x0"/></graph> --><graph '


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (lines("{} {}", EDGES[::-1]), FOUND),
        (lines("{} -- {}", EDGES), FOUND),
        (lines("{}-{}", EDGES), FOUND),
        (lines("({}, {})", EDGES), FOUND),
        (lines("{} {} 1.0", EDGES), "weights"),
        ("\n".join(nx.generate_edgelist(network())), FOUND),
        (lines("{} {} {{'weight': 2}}", EDGES), "attributes of the edges"),
        ("6 8\n" + lines("{} {}", EDGES), "taken as sizes"),
        ("8\n" + lines("{} {}", EDGES), "taken as sizes"),
        ("My graph\n\nleft,right\n" + lines("{},{}", EDGES), "line 3 is taken as the header"),
        ("Source;Target;Type;Id\n" + lines("{};{};Undirected;{k}", EDGES), "'type' of the table"),
        (",0,1\n" + lines("{k},{},{}", EDGES), FOUND),
        (repr(list(network().edges)), FOUND),
        (repr(list(network().edges(data=True))), FOUND),
        (json.dumps({"vertices": GRAPH.vertices, "edges": EDGES}), FOUND),
        (json.dumps({"parts": GRAPH.parts, "edges": EDGES}), "taken as the parts"),
        (json.dumps({**dict(zip("WXY", GRAPH.parts, strict=True)), "edges": EDGES}), "the parts"),
        (json.dumps({"graph": to_document(GRAPH), "n": 2}), "taken from 'graph'"),
        (repr(network().edges), FOUND),
        (repr([(u, v, 1.5) for u, v in EDGES]), "weights"),
        (", ".join(map("-".join, EDGES)), FOUND),
        (json.dumps({"part": {v: v[0] for v in GRAPH.vertices}, "edges": EDGES}), ""),
        (json.dumps({"nodes": dict(network().nodes), "edges": EDGES}), ""),
        (graph(weights=[1] * 8), "'weights' is not read"),
        (json.dumps(nx.cytoscape_data(network())), "taken from 'elements'"),
        (graphml(network()).replace("<graph ", COMMENT), ""),
        (graphml(network()).replace("xmlns:xsi", "other"), ""),
        (graphml(network()).replace(' xmlns="', ' xmlns:other="'), ""),
        (
            graphml(network())
            .replace('<data key="d0">0</data>', "")
            .replace('for="node"', 'for="all"')
            .replace('"long" />', '"long"><default>0</default></key>'),
            "",
        ),
        *(
            case
            for write in (graphml, gml, node_link)
            for case in [
                (write(network()), ""),
                (write(network().to_directed()), ""),
                (write(network(name="name")), ""),
                (write(network("subset")), "'subset' is taken as the part"),
                (write(network("team")), "'team' is taken as the part"),
                (write(network(None)), FOUND),
            ]
        ),
    ],
)
def test_graphs(text, said):
    source, notes = read(text)
    assert source == GRAPH
    assert said in notes if said else not notes


@pytest.mark.parametrize(
    "text",
    [
        "c one triangle\np edge 3 3\ne 1 2\nc between\ne 1 3\ne 2 3",
        "p col 3 6\ne 1 2\ne 2 1\ne 1 3\ne 3 1\ne 2 3\ne 3 2",
        "p tw 3 3\n1 2\n1 3\n2 3",
        "3 3\n1 2\n1 3\n2 3",
        "P GRAPH 3 3\nE 1 2\nE 1 3\nE 2 3",
        "e 1 2\ne 1 3\ne 2 3",
        "X: 1\nY: 2\nZ: 3\n1 2\n1 3\n2 3",
        "1 2 5\n1 3 7\n2 3 9",
        'Creator "me" graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ]'
        " edge [ source 2 target 1 ] edge [ source 1 target 3 ] edge [ source 2 target 3 ] ]",
    ],
)
def test_one_numbered_triangle(text):
    assert read(text)[0] == Graph("1", "2", "3", ["12", "13", "23"])


def test_triples_whose_first_two_sets_overlap_are_not_weighted_edges():
    assert len(read("a b 1\na d 2\nb d 3\nb e 1\nc e 2\nc b 3")[0].triples) == 6


def test_sets_may_list_their_members_in_any_order():
    source, notes = read("{{a,c,e},{f,d,b},{d,a,e},{b,f,c}}")
    assert list(map(sorted, source.triples)) == ROWS
    assert "unordered" in notes


def test_an_id_that_the_user_chose_is_kept():
    made = network()
    nx.set_node_attributes(made, {v: v.upper() for v in made}, "label")
    assert read(graphml(made))[0] == GRAPH


def anonymous(source, seed):
    """An edge list whose names and order say nothing of the parts."""
    numbers = random.Random(seed).sample(range(3 * source.n), 3 * source.n)
    number = dict(zip(source.vertices, map(str, numbers), strict=True))
    return [(number[u], number[v]) for u, v in source.edges]


@settings(max_examples=30)
@given(
    generate.source_graphs(max_n=8) | generate.three_dms(max_q=4).map(Construction().graph),
    st.integers(),
)
def test_parts_are_found_whenever_there_are_any(source, seed):
    edges = anonymous(source, seed)
    found, _ = read(lines("{} {}", edges))
    assert set(map(frozenset, found.edges)) == set(map(frozenset, edges))


def test_a_search_that_gives_up_does_not_claim_that_there_are_no_parts(monkeypatch):
    monkeypatch.setattr(tripartition, "_EFFORT", 1)
    with pytest.raises(BadInput, match="within its limit"):
        read(lines("{} {}", anonymous(Construction().graph(TRIPLES), 0)))


ACCENTED = ThreeDM.of([["Zoë" if e == "a" else e for e in row] for row in ROWS])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("text", "source"),
    [
        (lines("{};{};{}", ACCENTED.triples), ACCENTED),
        (repr(ACCENTED.triples), ACCENTED),
        (lines("{}\t{}", EDGES), GRAPH),
        *((write(to_networkx(GRAPH)), GRAPH) for write in (graphml, gml, node_link)),
    ],
)
def test_saved_again_on_windows(tmp_path, encoding, text, source):
    (path := tmp_path / "saved").write_bytes(text.replace("\n", " \r\n").encode(encoding))
    assert read_source(str(path), print) == source


ODD_NAMES = ["$\\alpha$", "no\xa0break", 'o\'clock "x"', "$x_{1,2}$", "a~b%&", "$\\mathbf{a}$"]
ODD_ROWS = [[ODD_NAMES["abcdef".index(letter)] for letter in row] for row in ROWS]


def as_csv(separator):
    csv.writer(file := io.StringIO(), delimiter=separator, lineterminator="\n").writerows(ODD_ROWS)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        *map(as_csv, ",;\t "),
        json.dumps(ODD_ROWS, ensure_ascii=False),
        f"// mine\ntriples = {json.dumps(ODD_ROWS)}",
        repr(ODD_ROWS),
        "\n".join(repr(tuple(row)) for row in ODD_ROWS),
    ],
)
def test_odd_names_are_kept_as_written(text):
    assert read(text)[0] == ThreeDM.of(ODD_ROWS)
