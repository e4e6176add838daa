"""Claims and checks pair up."""

import json

import pytest

from pinwheel.engine import edits
from pinwheel.engine.claims import claim
from pinwheel.engine.claims.records import Passed, Record
from pinwheel.engine.claims.registry import all_properties
from pinwheel.engine.reports import conclusion, kernel
from pinwheel.engine.reports.ledger import compact, ledger
from pinwheel.engine.variants import Choice
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, state
from properties.claims import CLAIMS, THEOREM, foundations, in_order
from tests.conftest import ROOT


@pytest.fixture
def no_audit(monkeypatch):
    """As on a machine where Coq has never checked the proofs."""
    for module in ("ledger", "conclusion"):
        monkeypatch.setattr(f"pinwheel.engine.reports.{module}.last_audit", lambda: None)


def test_every_claim_has_a_check_but_cook_and_levins_theorem():
    unchecked = [
        entry.claim
        for entry in ledger()
        if not (entry.properties or kernel.theorems_for(entry.claim.label))
    ]
    assert [(c.place, bool(c.literature)) for c in unchecked] == [("Cook and Levin", True)]


def test_every_check_has_a_claim():
    sources = [path.read_text() for path in (ROOT / "properties").glob("test_*.py")]
    # A local lemma is written once, and tried in two ways.
    written = sum(text.count("\ndef test_") + text.count("\n@local_claim") for text in sources)
    assert written == len(all_properties())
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


def record_of(label, **counts):
    """A record in which so many cases of each origin passed. The keys repeat between records."""
    passed = {
        f"{origin} {number}": Passed(origin, 4, True, "")
        for origin, count in counts.items()
        for number in range(count)
    }
    return Record("a", [label], passed=passed)


def test_the_compact_ledger_holds_only_what_ran_and_counts_no_case_twice(no_audit):
    records = [record_of("prop:density", enumerated=3, fixed=2, generated=n) for n in (4, 5)]
    density, cited, missing = compact(records)
    assert density.endswith(" 3 enumerated, 2 fixed, 5 generated")
    assert "Cook 1971" in cited
    assert missing.startswith(f"{len(CLAIMS) - 2} of {len(CLAIMS)} claims were not checked")
    assert (records[0].exhaustive, records[0].sampled) == (3, 6)


def test_a_partial_run_does_not_pass_for_a_whole_one(no_audit):
    ending = conclusion.Ending("the paper's construction", other_failures=1, is_interrupted=True)
    said = dict(conclusion.paragraphs([record_of("prop:density", generated=5)], None, ending))
    assert "checked only 1 of" in said[""] and "interrupted" in said[""]
    assert "Other tests failed" in said[""]
    assert said["Proved"].startswith("Nothing by Coq here")
    assert "Cook and Levin" in said["Trusted"] and "not even that" in said["Trusted"]


def test_the_list_of_claims_is_narrow_and_its_places_are_true(pinwheel):
    assert max(map(len, pinwheel("claims").stdout.splitlines())) <= 100
    listed = json.loads(pinwheel("claims", "--json").stdout)
    checks = [
        c for row in listed for k in ("properties", "obligations", "theorems") for c in row[k]
    ]
    assert len(checks) > 150
    for check in checks:
        lines = (ROOT / check["file"]).read_text("utf-8").splitlines()
        name = check["name"].removesuffix("_for_any_markers")
        assert name in "".join(lines[check["line"] - 1 :][:12]), check


def test_the_shipped_construction_does_not_count_as_edited():
    """After a change to pinwheel/reductions/, put the digests on the left into edits.py."""
    assert {name: edits.digest_of(name) for name in edits.SHIPPED} == edits.SHIPPED


def test_an_edited_construction_is_not_called_the_papers(monkeypatch):
    monkeypatch.setitem(edits.SHIPPED, "markers.py", "another")
    edits.edited_files.cache_clear()
    try:
        assert str(Choice()) == "the construction as edited in markers.py"
    finally:
        edits.edited_files.cache_clear()
