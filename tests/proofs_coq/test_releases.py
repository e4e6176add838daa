"""Any release of Coq is tried, and one that fails is skipped with its reason."""

import shlex
import sys

import pytest

from pinwheel.engine.claims.one_case import judge
from pinwheel.reductions import Construction
from proofs_coq import absence, evaluation, programs
from tests.coq import needs_coq
from tests.proofs_coq.test_comparison import COMPARISONS, fixed_cases

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")

GARBLED = "while read line; do case $line in 'Check tt.') echo '= ?'; echo ': unit';; esac; done"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes shell scripts the only Coq that there is."""

    def write(**scripts):
        for program, script in scripts.items():
            (tmp_path / program).write_text(f"#!/bin/sh\n{script}\n", "utf-8")
            (tmp_path / program).chmod(0o755)
        monkeypatch.setenv("COQBIN", str(tmp_path))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
        monkeypatch.delenv("PINWHEEL_REQUIRE_COQ", raising=False)

    return write


def compare():
    return judge(COMPARISONS[0], Construction(), fixed_cases(COMPARISONS[0])[0])


@pytest.mark.parametrize(
    ("coqc", "coqtop", "reason"),
    [
        ("echo 8.11.0 4.08.1", "exit 1", "Coq 8.11.0 is untested"),
        ("echo 9.20 5.4.1", GARBLED, "Rocq 9.20 is untested"),
        ("echo 9.2 5.4.1", "echo Error: no library", "Rocq 9.2 does not work (Error: no library)"),
        ("exit 1", "exit 1", "does not work"),
    ],
)
def test_an_unfit_coq_is_skipped_unless_it_is_required(coqc, coqtop, reason, install, monkeypatch):
    install(coqc=coqc, coqtop=coqtop, coqchk="exit 1")
    assert reason in absence()
    assert compare() is None
    monkeypatch.setenv("PINWHEEL_REQUIRE_COQ", "1")
    assert compare().kind == "undecided"


@needs_coq
def test_an_untested_rocq_without_the_old_programs_is_tried(install):
    coqtop = shlex.join(programs.command("coqtop"))
    install(rocq=f'case $1 in compile) echo 9.99;; repl) shift; exec {coqtop} "$@";; esac')
    assert absence() == ""
    assert compare() == ""


def test_an_untested_release_that_rejects_the_proofs_is_blamed(install, pinwheel, tmp_path):
    install(coqc='[ "$1" = --print-version ] && echo 8.11.0', coqchk="exit 1")
    said = pinwheel("prove", "--coq", status=3).stdout
    assert said.startswith("0 of ") and "Coq 8.11.0 is untested" in said
    assert not (tmp_path / "cache").exists()


def test_a_time_limit_ends_the_child_of_a_launcher_too(install, monkeypatch):
    launcher = "sleep 600; true"
    install(coqc=launcher, coqtop=launcher)
    with pytest.raises(TimeoutError):
        programs.version(0.2)
    monkeypatch.setattr(evaluation, "TIME_LIMIT", 0.2)
    with pytest.raises(programs.CoqFailed, match="no answer"):
        evaluation.marker_bound(1)
