"""Formulas as SATLIB, solvers' users and scripts write them."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
from random import Random

import pytest
from pysat.formula import CNF

from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.files import read_text
from pinwheel.formats.formulas import MAX_CLAUSES, parse_formula
from pinwheel.formats.periods import parse_tasks
from pinwheel.formats.sources import parse_source, read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Formula, Graph, ThreeDM

FORMULA = Formula([[1, -2, 4], [-3, 2], [4]])
BODY = "1 -2 4 0\n-3 2 0\n4 0\n"
DIMACS = f"p cnf 4 3\n{BODY}"


def read(text, parse=parse_source):
    notes = []
    return parse(text, notes.append), "\n".join(notes)


def is_told(said, notes):
    return said in notes if said else not notes


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (DIMACS, ""),
        (f"c one\nc\ncomment with no space\nC capital\n{DIMACS}c the end", ""),
        (f"c costs $3 or $4, \\begin{{x}} [sic]\n{DIMACS}%\n0\n\n", ""),
        (f"c p cnf 9 9\nc 1 2 0\n{DIMACS}%", ""),
        (f"%\n% by hand\n# and this\n{DIMACS}", ""),
        ("p  cnf\t4  3 \n 1 -2\n4 0 -3\nc between\n 2\n0\n\n+4 0", ""),
        ("P CNF 4 3\n1 -2 4 0 -3 2 0 4 0", ""),
        ("p cnf 4 3\n1 -2 4 0 c first\n-3 2 0 # second\n4 0 // third", ""),
        ("p,cnf,4,3\n1,-2,4,0\n-3,2,0,\n4,0,,", ""),
        ('sep=;\n"p";"cnf";"4";"3"\n1;-2;4.0;0\n-3;2;0\n4;0', ""),
        (DIMACS.replace("-", "\u2212").replace(" ", "\xa0"), ""),
        (f"```dimacs\n{DIMACS}%\n0\n```", ""),
        (BODY, ""),
        (f"c no header, seed 0\ncomment\n{BODY}%\n0\n", ""),
        ('{"clauses": [[1, -2, 4], [-3, 2], [4]]}', ""),
        ('{"name": "f", "Clauses": [[1, -2, 4, 0], [-3, 2, 0], [4, 0]], "num_vars": 4}', ""),
        ("n = 4\nclauses = [(1, -2, 4), (-3, 2), (4,)]", ""),
        ('{"cnf": {"clauses": [[1, -2, 4], [-3, 2], [4]]}}', "taken from 'cnf'"),
        ('{"clauses": [[1, -2, 4], [-3, 2], [4]], "model": [1]}', "'model' is not read"),
        (f"My formula\n\n{DIMACS}", "line 1 is taken as a title"),
        (f"p cnf 3 3\n{BODY}", "declares 3 variables, but variable 4 occurs"),
        (DIMACS.removesuffix(" 0\n"), "the last clause has no closing 0"),
        (DIMACS.replace(" 0", ""), "each line is taken as one clause"),
    ],
)
def test_a_formula_is_recognised(text, said):
    for parse in (parse_source, parse_formula):
        formula, notes = read(text, parse)
        assert (formula, is_told(said, notes)) == (FORMULA, True), notes


@pytest.mark.parametrize(
    ("text", "clauses", "variables", "said"),
    [
        ("p cnf 9 1\n2 0", [[2]], 9, ""),
        ("p cnf 0 0", [], 0, ""),
        ("p cnf 2 2\n1 2 0\n0\n%\n0", [[1, 2], []], 2, "clause 2 is empty"),
        ("p cnf 1 2\n0 1 0", [[], [1]], 1, "clause 1 is empty"),
        ("-1 0\n0", [[-1], []], 1, "clause 2 is empty"),
        ("p cnf 2 1\n1 1 -1 2 2 0", [[1, 1, -1, 2, 2]], 2, ""),
        ("1 -2\n0\n2 3\n0", [[1, -2], [2, 3]], 3, ""),
        ("1 -2 0 2 3 0", [[1, -2], [2, 3]], 3, ""),
        ("1 2\n-1 -2", [[1, 2], [-1, -2]], 2, ""),
        ("1\n-1", [[1], [-1]], 1, ""),
        ("2 2 0\n-1 2 0\n-2 0", [[2, 2], [-1, 2], [-2]], 2, ""),
        ("3 2\n1 -2 0\n2 0", [[1, -2], [2]], 3, "numbers of variables and of clauses"),
        ("3\n2\n1 -2 0\n2 0", [[1, -2], [2]], 3, "numbers of variables and of clauses"),
        ("[[1, -2], []]", [[1, -2], []], 2, ""),
    ],
)
def test_odd_formulas_are_kept_as_they_are(text, clauses, variables, said):
    formula, notes = read(text, parse_formula)
    assert (formula, is_told(said, notes)) == (Formula(clauses, variables), True), notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"p cnf 4 4\n{BODY}", "declares 4 clauses, but has 3"),
        (f"p cnf 4 1\n{BODY}", "declares 1 clause, but has 3"),
        (f"{DIMACS}0", "clause 4 is an empty one"),
        (DIMACS.replace("2 0", "2"), "line 3 may lack its closing 0"),
        (f"{DIMACS}%\n0\n1 0", "line 7: there is more after the %"),
        (DIMACS * 2, "line 5: a second formula"),
        (f"p cnf 4\n{BODY}", "the header must be"),
        (f"p cnf 4 3 10\n{BODY}", "the header must be"),
        ("p cnf 2 1\n1 2.5 0", "line 2: it has '2.5' in place of a literal"),
        ("p cnf 2 1\n1 #REF! 0", "'#REF!' in place of a literal"),
        ("p wcnf 2 1 5\n5 1 2 0", "MaxSAT"),
        ("h 1 2 0\n3 -1 0", "MaxSAT"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0", "QDIMACS"),
        ("p cnf 2 1\nx1 -2 0", "XOR"),
        ("p cnf 2 1\nx 1 -2 0", "XOR"),
        ("p cnf+ 2 1\n1 2 <= 1", "cardinality"),
        ("p dnf 2 1\n1 2 0", "disjunctive"),
        ("p edge 2 1\ne 1 2", "a graph"),
        ("* #variable= 2\n+1 x1 +1 x2 >= 1;", "OPB"),
        ("s SATISFIABLE\nv 1 -2 0", "answer of a SAT solver"),
        ("(x1 | ~x2) & (x2)", "signs for and, or and not"),
        ("x1 \u2228 \xacx2", "signs for and, or and not"),
        ("c1 1 -2 0\nc2 2 0", "'c1' in place of a literal"),
        ("0 1 2\n1 -2 0", "variables are numbered from 1"),
        ("1 -2\n3 0\n2 0", "line 1, which has no closing 0, could be"),
        ("3 2\n-1 2\n-3 1", "line 1 could be a clause"),
        ("3 9\n1 2 3\n-1 2 3", "line 1 could be a clause"),
        ("2\n1 2 3\n-1 2 3", "line 1 could be a clause"),
        ("c nothing", "empty"),
        ("[[1, 0, 2]]", 'entry 1 of "clauses": it has 0 in place'),
        ("[[1, true]]", "true in place of a literal"),
        ("[1, -2]", "a clause must be a list"),
        ('{"clauses": [[1]], "xors": [[1]]}', "'xors' makes it another problem"),
        ('{"clauses": [[1]], "num_clauses": 2}', "declares 2 clauses"),
        ("p cnf 1 2001", "limit of 2,000 clauses"),
        ("p cnf 100001 0", "limit of 100,000 variables"),
        pytest.param("-1 0\n" * 2001, "limit of 2,000 clauses", id="many clauses"),
        pytest.param("-1 " * 2003 + "0", "counts as k - 2", id="a long clause"),
    ],
)
def test_a_refusal_names_the_cause(text, cause):
    with pytest.raises(BadInput) as error:
        parse_formula(text)
    assert cause in str(error.value)


def test_the_limit_itself_is_allowed():
    assert len(parse_formula("1 -2 3 0\n" * MAX_CLAUSES).clauses) == MAX_CLAUSES


def test_what_pysat_writes_reads_back():
    random = Random(0)
    for _ in range(50):
        literals = [*range(-9, 0), *range(1, 10)]
        clauses = [random.choices(literals, k=random.randint(1, 6)) for _ in range(8)]
        CNF(from_clauses=clauses).to_fp(file := io.StringIO(), comments=["c drawn"])
        formula, notes = read(file.getvalue())
        assert (formula, notes) == (Formula(clauses), "")
        assert from_document(json.loads(json.dumps(to_document(formula))), Formula) == formula


def test_triples_and_edges_that_hold_zeros_are_no_formula():
    assert isinstance(read("0 0 0\n1 1 -1\n0 1 0\n1 0 -1")[0], ThreeDM)
    assert isinstance(read("1 2 0\n1 3 0\n2 3 0")[0], Graph)


@pytest.mark.parametrize("text", ["1 -2 3\n-1 2 3", "[[1, -2], [2, 3]]", "Mine\n1 -2 3 0\n2 3 4 0"])
def test_what_may_be_a_formula_is_told_how_to_say_so(text):
    with pytest.raises(BadInput, match="if this is a formula"):
        read(text)


def test_the_output_of_reduce_gives_its_formula_back():
    document = {"format": "pinwheel-reduction", "source": {}, "formula": to_document(FORMULA)}
    assert read(json.dumps(document)) == (FORMULA, "")


@pytest.mark.parametrize("text", [DIMACS, BODY, '{"clauses": [[1, 2], [2, 3]]}'])
def test_solve_says_to_reduce_a_formula_first(text):
    with pytest.raises(BadInput, match="pinwheel reduce"):
        read(text, parse_tasks)


@pytest.mark.parametrize(("module", "method"), [(gzip, "gzip"), (bz2, "bzip2"), (lzma, "xz")])
def test_a_compressed_file(tmp_path, module, method):
    path, packed = tmp_path / "formula", module.compress(DIMACS.encode())
    path.write_bytes(packed)
    assert read_source(str(path)) == FORMULA
    path.write_bytes(packed[:-9])
    with pytest.raises(BadInput, match=f"{method}, but damaged"):
        read_source(str(path))
    path.write_bytes(module.compress(b"c" * ((1 << 20) + 1)))
    with pytest.raises(BadInput, match="unpacked, it is larger than the limit"):
        read_text(str(path), 1 << 20)


def test_an_archive_is_named(tmp_path):
    (tmp_path / "f.cnf").write_text(DIMACS)
    with tarfile.open(path := tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "f.cnf", "f.cnf")
    with pytest.raises(BadInput, match="tar archive"):
        read_source(str(path))
    path.write_bytes(b"\x28\xb5\x2f\xfd\x00")
    with pytest.raises(BadInput, match="zstd"):
        read_source(str(path))
