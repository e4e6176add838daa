"""The proofs can fail, and a second solver agrees with those that do not."""

import pytest

from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation, Outcome, prove, prover
from proofs_smt.lemmas.obligations import Lemma
from properties.mutants import MUTANTS
from tests.conftest import ROOT, ask_cvc5

BY_NAME = {obligation.name: obligation for obligation in OBLIGATIONS}


def attempt(body):
    return prove(Obligation("attempt", __name__, "", (), body), Construction())


def test_cvc5_confirms_the_exported_obligations(pinwheel, tmp_path):
    pinwheel("prove", "--smt2", "out")
    scripts = {path.stem: path.read_text() for path in (tmp_path / "out").iterdir()}
    assert scripts.keys() == BY_NAME.keys()
    assert all(script.startswith(f"; {name}:") for name, script in scripts.items())
    answers = [ask_cvc5(script, milliseconds=1000) for script in scripts.values()]
    assert "sat" not in answers
    assert answers.count("unsat") >= 0.8 * len(answers)


@pytest.mark.parametrize(
    ("mutant", "name"),
    [
        ("one-cell-too-many", "a_block_has_density_one_over_3n"),
        ("cell-period-lcm", None),
        ("marker-sum", "every_marker_divides_its_marker_product"),
        ("shared-label", "two_witnesses_are_disjoint"),
        ("regions-are-crosses", "the_regions_partition_the_grid"),
        ("regions-are-rows", "the_witness_lies_in_its_own_region"),
        ("projection-one-column-short", "a_stretch_of_3p_phases_meets_no_point_twice"),
        ("split-in-two", "a_witness_misses_its_own_cells"),
        ("global-phase-unscaled", "different_colors_never_meet"),
        ("central-path", "a_gadget_has_two_modes"),
    ],
)
def test_a_broken_step_reaches_the_proofs(mutant, name):
    obligation = BY_NAME[name or "a_block_has_density_one_over_3n"]
    result = prove(obligation, MUTANTS[mutant].construction())
    if name:
        assert result.outcome is Outcome.REFUTED
        assert max(map(abs, result.values.values())) <= 16
    else:  # lcm needs concrete numbers
        assert result.outcome is Outcome.NOT_PROVED


def test_a_step_that_branches_is_not_proved():
    class Branching(Construction):
        def in_region(self, label, p, row, column):
            return column == label or (column >= 3 and row == label)

    result = prove(BY_NAME["the_regions_partition_the_grid"], Branching())
    assert result.outcome is Outcome.NOT_PROVED
    assert "symbolically" in result.detail


def test_terms_divide_as_python_does():
    class Roundabout(Construction):
        def project(self, p, s):
            return -(-s % -3), s % p

    result = prove(BY_NAME["a_stretch_of_3p_phases_meets_no_point_twice"], Roundabout())
    assert result.outcome is not Outcome.REFUTED


def test_contradictory_hypotheses_prove_nothing():
    def body(s, _):
        (x,) = s.integers("x")
        s.given(x > 0)
        s.needs(x < 0)
        return x == 7

    assert "satisfy its hypotheses" in attempt(body).detail


@pytest.mark.parametrize("neighbor", [False, True])
def test_an_obligation_needs_a_false_neighbor(neighbor):
    def body(s, _):
        (x,) = s.integers("x")
        if neighbor:
            s.needs(x > 0)
        return x * x >= 0

    assert "nearby false statement" in attempt(body).detail


def test_a_hint_must_come_from_a_proved_lemma():
    def wishful(_, x):
        return x > 0, x > 1

    def using(fact):
        def body(s, _):
            (x,) = s.integers("x")
            s.needs(x > 0)
            s.hint(fact, x)
            return x > 1

        return attempt(body)

    assert using(Lemma(wishful)).detail == "its hint wishful is not proved"
    assert "must be an instance" in using(wishful).detail


def test_unknown_is_a_failure(monkeypatch):
    monkeypatch.setattr(prover, "RLIMIT", 1)
    assert (
        prove(BY_NAME["two_witnesses_are_disjoint"], Construction()).outcome is Outcome.NOT_PROVED
    )


def test_assumptions_are_named():
    result = prove(BY_NAME["a_common_prime_factor_is_a_common_marker"], Construction())
    assert "Euclid's lemma" in result.assumptions


def test_the_proofs_run_alone_and_take_a_mutant(run):
    done = run(
        "pytest", ROOT / "proofs_smt", "-k", "block_has", "--mutant=one-cell-too-few", status=1
    )
    assert "refuted: false at n = " in done.stdout
