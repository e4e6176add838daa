"""Files that users have stored must keep opening. Add one for each format version; edit none."""

import json

import pytest

from pinwheel.refutations.checking import RULES
from tests.conftest import ROOT

STORED = ROOT / "tests" / "stored"
REFUTATIONS = sorted(path.stem for path in STORED.glob("refutation-*.json"))


@pytest.mark.parametrize("name", ["residues-1", "cycle-1", "cuts-1", "cuts-2", *REFUTATIONS])
def test_a_certificate_verifies(verify, name):
    status, said = verify((STORED / f"{name}.json").read_bytes())
    assert (status, said.startswith("valid")) == (0, True)


def test_a_counterexample_replays(pinwheel):
    arguments = "--replay", STORED / "counterexample-1.json", "--mutant", "repeated-marker"
    assert "z3 found a schedule" in pinwheel("test", *arguments, status=1).stdout


def test_a_reduction_is_read_as_periods_and_as_a_graph(pinwheel):
    assert "1,574" in pinwheel("solve", STORED / "reduction-1.json", status=1).stdout
    assert "1,574" in pinwheel("reduce", STORED / "reduction-1.json").stdout


def test_the_stored_refutations_use_every_rule():
    documents = (json.loads((STORED / f"{name}.json").read_text()) for name in REFUTATIONS)
    assert {step["rule"] for document in documents for step in document["steps"]} == set(RULES)


def test_what_a_challenge_saved_replays_and_is_read_as_a_graph(pinwheel):
    saved = STORED / "challenge-1.json"
    done = pinwheel("challenge", "--mutant", "repeated-marker", "--replay", saved, status=1)
    assert done.stdout.startswith("refuted: unsound")
    assert "x0, y0, z0" in pinwheel("reduce", saved).stdout
