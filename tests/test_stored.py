"""Files that users have stored must keep opening. Add one for each format version; edit none."""

import pytest

from tests.conftest import ROOT

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("name", ["residues-1", "cycle-1", "cuts-1"])
def test_a_certificate_verifies(pinwheel, name):
    assert pinwheel("verify", STORED / f"{name}.json").stdout.startswith("valid")


def test_a_counterexample_replays(pinwheel):
    arguments = "--replay", STORED / "counterexample-1.json", "--mutant", "repeated-marker"
    assert "z3 found a schedule" in pinwheel("test", *arguments, status=1).stdout


def test_a_reduction_is_read_as_periods_and_as_a_graph(pinwheel):
    assert "1,574" in pinwheel("solve", STORED / "reduction-1.json", status=1).stdout
    assert "1,574" in pinwheel("reduce", STORED / "reduction-1.json").stdout
