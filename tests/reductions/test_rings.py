"""The link from formulas to 3DM at a large size, and decoding from the oracle's own answers."""

import pytest

from pinwheel import Construction, Formula, decide
from pinwheel.engine.sources import THREE_DMS
from pinwheel.problems import Cuts, check_assignment
from pinwheel.reductions import Direct


@pytest.mark.parametrize("is_yes", [True, False])
def test_a_long_formula_whose_last_clause_decides(is_yes):
    n = 260
    implications = [[-v, v + 1] for v in range(1, n)]
    formula = Formula([[1], *implications, [n if is_yes else -n]])
    answer = THREE_DMS.answer(Construction().three_dm(formula))
    assert answer.is_yes == is_yes
    if is_yes:
        assert all(Construction().assignment(formula, answer.solution).values())


def test_decoding_never_unfolds_a_schedule(monkeypatch):
    paper, formula = Construction(), Formula([[1, 2, 3], [-1, -2, 3]])
    source = paper.three_dm(formula)
    graph = paper.graph(source)
    monkeypatch.delattr(Cuts, "unfold")
    for instance, backward in [
        (Direct().instance(source), lambda s: Direct().backward(source, s)),
        (paper.instance(graph), lambda s: paper.matching(source, paper.partition(graph, s))),
    ]:
        verdict = decide(instance)
        for schedule in (verdict.certificate, verdict.schedule):
            check_assignment(formula, paper.assignment(formula, backward(schedule)))
