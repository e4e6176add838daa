"""The replay of a proof accepts a line exactly if plain unit propagation does."""

from itertools import product
from random import Random

import pytest

from pinwheel.problems import Invalid
from pinwheel.refutations import Malformed, propagation
from pinwheel.refutations.propagation import replay

UNFINISHED = "the proof ends without a contradiction"
ALL_EIGHT = [list(clause) for clause in product([1, -1], [2, -2], [3, -3])]
PROOFS = [
    ("1 2 0\n1 0\n2 0\n", ""),
    ("1 1 2 0\r\n 1  0\n2 0\nnot read", ""),
    ("1 2 0\n1 0\nd 1 0\n2 0\n", ""),  # a unit stays
    ("d 1 2 3 0\n1 2 0\n1 0\n2 0\n", ""),  # and so does a built clause
    ("1 2 0\nd 2 1 0\n1 0\n", "line 3 of the proof does not follow"),
    ("1 2 0\n1 3 0\nd 1 2 0\nd 1 3 0\n1 0\n", "line 5 of the proof does not follow"),
    ("1 0\n", "line 1 of the proof does not follow"),
    ("1 2 0\n0\n", "line 2 of the proof does not follow"),
    ("1 2 0\n1 0\n", UNFINISHED),
    ("1 2 0\n1 0\n\n2 0\n", UNFINISHED),
    ("1 2 4 0\n", "line 1 has a stray variable"),
    ("1 2 -4 0\n", "line 1 has a stray variable"),
    ("1 0 2 0\n", "line 1 has a stray variable"),
]


def objection(clauses, variables, proof):
    try:
        replay([list(clause) for clause in clauses], variables, proof.encode())
    except Invalid as error:
        return str(error)
    return ""


@pytest.mark.parametrize(("proof", "why"), PROOFS)
def test_proofs(proof, why):
    assert objection(ALL_EIGHT, 3, proof) == why


@pytest.mark.parametrize("line", ["1 2", "1 x 0", "d", "c 0", "1.0 2 0"])
def test_malformed_lines(line):
    with pytest.raises(Malformed, match=r"^a line of the proof must be whole .* end in 0$"):
        objection(ALL_EIGHT, 3, line)


def test_a_line_past_the_limit_is_not_read(monkeypatch):
    monkeypatch.setattr(propagation, "LONGEST_LINE", 4)
    with pytest.raises(Malformed):
        objection(ALL_EIGHT, 3, PROOFS[0][0])


def has_conflict(clauses):
    true = set()
    while True:
        unmet = [
            {x for x in clause if -x not in true} for clause in clauses if not true & {*clause}
        ]
        shortest = min(unmet, key=len, default=None)
        if shortest is None or len(shortest) != 1:
            return shortest == set()
        true |= shortest


def test_random_proofs():
    """Each proof has the random lines that follow. Every other line is refused in its place."""
    random, ends = Random(0), set()

    def clause(*sizes):
        return [random.choice([x, -x]) for x in random.sample(range(1, 8), random.choice(sizes))]

    for _ in range(40):
        built = [clause(2, 3, 3, 3, 3, 4) for _ in range(random.randint(10, 30))] + [clause(1, 2)]
        lines, proof = [], ""
        for line in (clause(1, 2, 2, 3) for _ in range(15)):
            if has_conflict(built + lines):
                break
            text = " ".join(map(str, [*line, "0\n"]))
            if has_conflict(built + lines + [[-x] for x in line]):
                lines, proof = [*lines, line], proof + text
            else:
                why = objection(built, 7, proof + text)
                assert why == f"line {len(lines) + 1} of the proof does not follow"
        ends.add(why := objection(built, 7, proof))
        assert why == ("" if has_conflict(built + lines) else UNFINISHED)
    assert ends == {"", UNFINISHED}
