"""The query behind Lemmas 4.1 and 4.2, against brute force."""

from itertools import combinations, combinations_with_replacement, product
from math import gcd

import pytest

from proofs_smt.solver import Status
from proofs_smt.witnesses import disjoint_with_a_common_color


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_answer_is_about_true_remainders(n):
    for periods in combinations_with_replacement([2, 4, 6], 3):
        wanted = {
            r
            for r in product(*map(range, periods))
            if (r[0] - r[1]) % n == 0
            and all(
                (r[i] - r[j]) % gcd(periods[i], periods[j]) for i, j in combinations(range(3), 2)
            )
        }
        answer = disjoint_with_a_common_color(periods, n, [(0, 1)])
        assert answer.status is (Status.SAT if wanted else Status.UNSAT), periods
        if wanted:
            assert tuple(answer.model.get(f"r{i}", 0) for i in range(3)) in wanted
