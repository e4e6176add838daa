"""Claims and checks pair up."""

import pytest

from pinwheel.engine.claims import claim
from pinwheel.engine.claims.records import Record
from pinwheel.engine.claims.registry import all_properties
from pinwheel.engine.reports.ledger import compact, ledger
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, state
from properties.claims import CLAIMS, THEOREM, foundations, in_order
from tests.conftest import ROOT


def test_every_claim_has_a_check():
    unchecked = [e.claim for e in ledger() if not e.properties]
    assert [(c.label, bool(c.literature)) for c in unchecked] == [("thm:bounded-3dm", True)]


def test_every_check_has_a_claim():
    sources = [path.read_text() for path in (ROOT / "properties").glob("test_*.py")]
    assert sum(source.count("\ndef test_") for source in sources) == len(all_properties())
    hints = {h.obligation.name for o in OBLIGATIONS for h in state(o, Construction()).scope.lemmas}
    for obligation in OBLIGATIONS:
        assert obligation.labels or obligation.name in hints
        assert set(obligation.labels) <= CLAIMS.keys()
    with pytest.raises(KeyError, match="not a label"):
        exec("claim('eq:no-such')", {"claim": claim, "__file__": ROOT / "properties/test_new.py"})


def test_claims_come_after_what_they_rest_on():
    assert all(in_order(k) < in_order(label) for label in CLAIMS for k in foundations(label))
    assert "eq:marker-gcd" in foundations(THEOREM)
    assert "sec:soundness/coprime-to-n" not in foundations(THEOREM)


def test_the_compact_ledger_holds_only_what_ran():
    records = [Record("a", ["prop:density"], exhaustive=3, sampled=n) for n in (4, 5)]
    density, cited, missing = compact(records)
    assert density.endswith(" 6 exhaustive, 9 sampled")
    assert "Dyer and Frieze" in cited
    assert missing.startswith(f"{len(CLAIMS) - 2} of {len(CLAIMS)} claims were not checked")
