"""The proofs alone. The main job runs them too, and enters them in its ledger."""

import pytest

from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation, Outcome, prove


@pytest.mark.parametrize("obligation", OBLIGATIONS, ids=lambda obligation: obligation.name)
def test_z3_proves(construction: Construction, obligation: Obligation) -> None:
    result = prove(obligation, construction)
    if result.outcome is not Outcome.PROVED:
        pytest.fail(f"{obligation.statement}\n{result.outcome.value}: {result.detail}", False)
