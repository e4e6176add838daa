"""From a formula to periods and back, by the three commands."""

import json
from itertools import product
from random import Random

import pytest

from tests.conftest import EXAMPLES


def satisfies(literals, clauses):
    return all(set(clause) & set(literals) for clause in clauses)


def random_clauses(random, count, is_yes):
    while True:
        literals = [1, 2, 3, -1, -2, -3]
        clauses = [random.choices(literals, k=random.randint(1, 3)) for _ in range(count)]
        if any(satisfies(row, clauses) for row in product((1, -1), (2, -2), (3, -3))) == is_yes:
            return clauses


@pytest.fixture
def solved(pinwheel):
    def solved(path, reduction, status=0):
        pinwheel("reduce", path, "--reduction", reduction, "--json", "-o", "periods.json")
        pinwheel("solve", "periods.json", "--certificate", "answer.json", status=status)
        return "answer.json"

    return solved


@pytest.mark.parametrize(
    ("reduction", "count", "is_yes", "seed"),
    [
        ("direct", 8, True, 0),
        ("paper", 3, False, 0),
        *(
            pytest.param(*route, is_yes, seed, marks=pytest.mark.slow)
            for route in (("direct", 8), ("paper", 3))
            for is_yes in (True, False)
            for seed in range(1, 6)
        ),
    ],
)
def test_a_formula_comes_back_with_its_answer(
    pinwheel, solved, tmp_path, reduction, count, is_yes, seed
):
    clauses = random_clauses(Random(seed), count, is_yes)
    lines = [f"p cnf 3 {count}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    (tmp_path / "f.cnf").write_text("\n".join(lines))
    status = 0 if is_yes else 1
    answer = solved("f.cnf", reduction, status)
    printed = pinwheel("decode", "f.cnf", answer, "--reduction", reduction, status=status).stdout
    if is_yes:
        verdict, values = printed.splitlines()
        assert verdict == "s SATISFIABLE" and values.startswith("v ") and values.endswith(" 0")
        assert satisfies(list(map(int, values.split()[1:])), clauses)
    else:
        assert printed == "s UNSATISFIABLE\n"


def test_a_matching_is_decoded_and_a_wrong_answer_is_refused(pinwheel, solved, tmp_path):
    path = EXAMPLES / "3dm-yes.csv"
    answer = solved(path, "direct")
    found = json.loads(pinwheel("decode", path, answer, "--reduction=direct", "--json").stdout)
    assert found["answer"] == "yes" and len({e for t in found["matching"] for e in t}) == 6
    assert "--reduction direct?" in pinwheel("decode", path, answer, status=2).stderr

    stored = json.loads((tmp_path / answer).read_text())
    stored["residues"] = {a: [0, *rest] for a, (_, *rest) in stored["residues"].items()}
    (tmp_path / answer).write_text(json.dumps(stored))
    refused = pinwheel("decode", path, answer, "--reduction=direct", status=2)
    assert "is not a right answer" in refused.stderr


def test_a_long_formula_is_checked_as_far_as_its_3dm_instance(pinwheel, without_coq):
    checked = pinwheel("check", "-", stdin="p cnf 4 3\n1 2 3 4 0\n-1 0\n-2 -3 0\n").stdout
    assert "yes, it has a satisfying assignment" in checked
    assert "Only the first link was checked" in checked
