"""Reductions to and from 3-dimensional matching, as a textbook has them."""

from random import Random

from pinwheel import Construction, Formula, Reduction
from pinwheel.engine.sources import STOCK
from tests.engine.hunting import Hunt


class FromThreeSat(Reduction):
    """A ring for each variable, a pair for each clause, and pairs that take any tip."""

    source, target = "3-SAT", "plain 3DM"
    literals_used = 3

    def instance(self, clauses):
        n, m = max(abs(literal) for clause in clauses for literal in clause), len(clauses)
        triples, tips = [], []
        for v in range(1, n + 1):
            for j in range(m):
                triples.append(((-v, j), ("a", v, j), ("b", v, j)))
                triples.append(((v, j), ("a", v, (j + 1) % m), ("b", v, j)))
                tips += [(v, j), (-v, j)]
        for j, clause in enumerate(clauses):
            triples += [((it, j), ("s", j), ("t", j)) for it in clause[: self.literals_used]]
        return triples + [(tip, ("g", k), ("h", k)) for k in range(m * (n - 1)) for tip in tips]


def test_the_textbook_reduction_survives_and_a_slip_in_it_does_not():
    hunt = Hunt(FromThreeSat())
    assert not hunt.counterexample(sizes=[3], rounds=6, small=60)
    assert hunt.answers.count(True) > 20 and hunt.answers.count(False) > 10

    class Slip(FromThreeSat):
        literals_used = 2

    assert Hunt(Slip()).counterexample(sizes=[3], rounds=50).source_answer is True


def test_the_bounded_problem_is_decided_where_backtracking_gives_out():
    random = Random(0)
    for is_yes in (True, False):
        drawn = (STOCK["3-SAT"].sample(random, 5, is_yes) for _ in range(50))
        clauses = next(one for one in drawn if STOCK["3-SAT"].answer(one).is_yes == is_yes)
        source = Construction().three_dm(Formula(clauses))
        assert source.q > 50
        assert STOCK["3DM"].answer(source).is_yes == is_yes


def test_as_a_source_it_has_elements_in_any_number_of_triples():
    class Unchanged(Reduction):
        source = target = "plain 3DM"

        def instance(self, given):
            return given

    class DropsCrowded(Unchanged):
        def instance(self, given):
            r, b, y, triples = given
            return r, b, y, [t for t in triples if sum(t[0] == u[0] for u in triples) <= 3]

    assert not Hunt(Unchanged()).counterexample(sizes=[3, 6], rounds=5)
    assert Hunt(DropsCrowded()).counterexample(sizes=[3, 6], rounds=50)
