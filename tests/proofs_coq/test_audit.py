"""The status "kernel-checked" is earned by the real proofs, and lost by every kind of gap."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest

from pinwheel.cli.main import main
from pinwheel.cli.prove import prove
from pinwheel.engine.claims.records import Passed, Record
from pinwheel.engine.reports import kernel
from proofs_coq import PAPER, Audit, Development, Theorem, check_proofs, last_audit, record
from proofs_coq.audit import _Build
from proofs_coq.locations import proof_of, statement_of
from proofs_coq.programs import command
from properties.claims import CLAIMS
from tests.coq import needs_coq

STATEMENT = "Module Claim. Definition neutral := forall n, n + 0 = n. End Claim."
OPENING = "From Pinwheel Require Import statement."
THEOREM = "Theorem neutral : Claim.neutral."
PROOF = f"{THEOREM} Proof. intros n. symmetry. apply plus_n_O. Qed."


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def toy(tmp_path):
    """A development of one theorem, which compiles in a moment."""
    (tmp_path / "statement.v").write_text(STATEMENT)
    (tmp_path / "proof.v").write_text(f"{OPENING} {PROOF}")
    draft = Development(tmp_path, ("statement", "proof"), (Theorem("neutral", "proof"),), "")
    return replace(draft, approved=draft.statement_digest())


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(PAPER.folder, tmp_path / "copy")
    return replace(PAPER, folder=tmp_path / "copy")


def edit(development, file, old, new):
    source = development.source(file)
    assert old in source
    (development.folder / f"{file}.v").write_text(source.replace(old, new, 1))


def run_prove(*arguments):
    return prove.invoke(prove.make_context("prove", list(arguments)))


def statuses(pinwheel):
    listed = json.loads(pinwheel("claims", "--json").stdout)
    return {claim["label"]: " ".join(claim["evidence"]) for claim in listed}


@needs_coq
@pytest.mark.slow  # `make wheel-check` builds the proofs too
def test_the_ledger_says_kernel_checked_only_after_the_proofs_were(pinwheel):
    labels = {label for theorem in PAPER.theorems for label in theorem.labels}
    before = sorted(PAPER.folder.glob("[!_]*"))
    assert not any("kernel-checked" in said for said in statuses(pinwheel).values())
    total = len(PAPER.theorems)
    assert pinwheel("prove", "--coq").stdout.startswith(f"{total} of {total} theorems kernel-")
    assert {k for k, said in statuses(pinwheel).items() if "kernel-checked" in said} == labels
    assert sorted(PAPER.folder.glob("[!_]*")) == before


def test_every_statement_and_file_is_audited():
    for module in {theorem.stated_in for theorem in PAPER.theorems}:
        file, name = module.split(".")
        words = PAPER.source(file).partition(f"Module {name}.")[2].split()
        stated = {words[i + 1] for i, word in enumerate(words) if word == "Definition"}
        assert stated - {"decides"} == {t.name for t in PAPER.theorems if t.stated_in == module}
    assert {path.stem for path in PAPER.folder.glob("*.v")} == {*PAPER.files, "queries"}
    assert {label for t in PAPER.theorems for label in t.labels} | kernel.TIES <= CLAIMS.keys()
    assert {t.tie for t in PAPER.theorems if t.tie} <= CLAIMS.keys()
    assert PAPER.statement_digest() == PAPER.approved


@needs_coq
@pytest.mark.parametrize(
    ("proof", "objection"),
    [
        (f"{THEOREM} Admitted.", "rests on assumptions: proof.neutral"),
        (f"Axiom oops : False. {THEOREM} case oops. Qed.", "rests on assumptions: proof.oops"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking. "
            f"{THEOREM} case (loop 0). Qed.",
            "loop is assumed to be guarded",
        ),
        ("", "not proved as stated: The reference Pinwheel.proof.neutral was not found"),
        ("Theorem neutral : 1 = 2 -> Claim.neutral. discriminate. Qed.", "not proved as stated"),
        (
            f"Module Claim. Definition neutral := True. End Claim. {THEOREM} exact I. Qed.",
            "not proved as stated",
        ),
        (f"{THEOREM} reflexivity. Qed.", "proof.v does not compile: line 1:"),
        (f"{PROOF} Axiom a : False. Lemma b : 0 = 1. Admitted.", "unused: proof.a, proof.b"),
    ],
    ids=["admitted", "axiom", "unguarded", "missing", "hypothesis", "shadowed", "wrong", "unused"],
)
def test_a_gap_in_a_proof_loses_the_status(toy, proof, objection):
    edit(toy, "proof", PROOF, proof)
    audit = check_proofs(toy)
    assert not audit.accepts(toy.theorems[0])
    assert objection in audit.objections["neutral"]


@needs_coq
def test_a_weakened_statement_loses_the_status_although_it_compiles(toy):
    edit(toy, "statement", " ", "\r\n")
    assert check_proofs(toy).objections == {"neutral": ""}
    edit(toy, "statement", "forall n, n + 0 = n", "forall n : nat, 0 + 0 = 0")
    assert check_proofs(toy).objections["neutral"].startswith("statement.v has changed")


@needs_coq
def test_a_missing_file_is_named_as_the_cause(toy):
    (toy.folder / "statement.v").unlink()
    assert check_proofs(toy).objections == {
        "neutral": "statement.v does not compile: it is missing"
    }


@needs_coq
@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a link to `false`")
def test_coqchk_has_a_veto(toy, tmp_path, monkeypatch):
    coqc, *_ = command("coqc")
    (tmp_path / Path(coqc).name).symlink_to(coqc)
    (tmp_path / "coqchk").symlink_to(shutil.which("false"))
    monkeypatch.setenv("COQBIN", str(tmp_path))
    assert check_proofs(toy).objections["neutral"].startswith("coqchk objects")


def test_a_record_lasts_while_the_sources_do(toy, cache):
    assert last_audit(toy) is None
    record(audit := Audit("8.16.1", {"neutral": ""}), toy)
    assert last_audit(toy) == audit
    assert last_audit(replace(toy, approved="other")) is None
    edit(toy, "proof", "Qed", "Admitted")
    assert last_audit(toy) is None
    edit(toy, "proof", "Admitted", "Qed")
    (stored,) = cache.rglob("*.json")
    for damage in (b"", b"[]", b"\xff", b'{"version": "8", "objections": 1}'):
        stored.write_bytes(damage)
        assert last_audit(toy) is None


@needs_coq
def test_text_saved_during_the_check_is_not_recorded_as_checked(toy, monkeypatch, capsys):
    compile_file = _Build.compile

    def compile_and_then_save(build, development, file):
        error = compile_file(build, development, file)
        if file == "statement":  # one file is compiled by now, and the other is not
            edit(toy, "statement", "n + 0 = n", "n + 0 = 1")
            edit(toy, "proof", "Qed", "Admitted")
        return error

    original = toy.snapshot()
    monkeypatch.setattr(_Build, "compile", compile_and_then_save)
    monkeypatch.setattr("proofs_coq.PAPER", toy)
    before = datetime.now(UTC).replace(microsecond=0)
    assert run_prove("--coq") == 0
    assert capsys.readouterr().out.startswith("1 of 1 theorems kernel-checked")
    assert last_audit(toy) is None
    found = last_audit(original)
    assert found.objections == {"neutral": ""}
    assert before <= datetime.fromisoformat(found.checked_at) <= datetime.now(UTC)


def test_a_record_without_a_date_is_still_read(toy, cache):
    record(Audit("8.16.1", {}), toy)
    (stored,) = cache.rglob("*.json")
    stored.write_text('{"version": "8.16.1", "objections": {"neutral": ""}}')
    assert last_audit(toy) == Audit("8.16.1", {"neutral": ""}, checked_at="")


def test_each_statement_and_proof_is_found_at_its_line():
    for theorem in PAPER.theorems:
        path, line, text = statement_of(theorem)
        shown = [row.strip() for row in text.splitlines()]
        rows = [row.strip() for row in path.read_text("utf-8").splitlines()]
        assert rows[line - 1 : line - 1 + len(shown)] == shown
        assert text.count("Definition ") == 1 and f"Definition {theorem.name} :=" in text
        following = rows[line - 1 + len(shown)]
        assert following == "" or following.startswith(("Definition ", "End "))
        assert text.startswith("(**") or path.name != "statement.v"

        path, line = proof_of(theorem)
        assert (
            path.read_text("utf-8").splitlines()[line - 1].startswith(f"Theorem {theorem.name} :")
        )


@pytest.mark.parametrize("find", [statement_of, proof_of])
def test_a_theorem_that_is_not_there_is_named(find):
    with pytest.raises(LookupError, match=r"sound$"):
        find(Theorem("sound", "proof_4_soundness"))


def held(label):
    """The record of a property that passed on one case."""
    return Record(label, [label], passed={"case": Passed("generated", 1, None, "")})


def counts(label, records):
    return kernel.counts(label, records, last_audit())


def test_the_ledger_of_a_run_needs_the_audit_and_the_comparison():
    compared = [held(label) for label in kernel.TIES]
    assert counts("thm:main", compared) == []
    record(Audit("8.16.1", {"partition_iff_feasible": "", "soundness": "it rests on an axiom"}))
    assert counts("thm:main", compared) == ["kernel-checked"]
    assert counts("thm:main", compared[:1]) == []
    assert counts("thm:main", [replace(r, passed={}) for r in compared]) == []
    assert counts("prop:soundness", compared) == ["Coq proof rejected (without the decoder)"]
    assert counts("prop:completeness", compared) == ["Coq proof rejected"]
    for label in ("prop:soundness", "prop:completeness"):
        assert "kernel-checked" not in kernel.evidence(label)[0]


def test_a_theorem_on_the_verifier_needs_the_comparison_of_verifiers():
    record(Audit("8.16.1", {"density_test": ""}))
    label, tie = "sec:model/density-test", "sec:model/verifier-as-in-coq"
    assert counts(label, [held(t) for t in kernel.TIES]) == []
    assert counts(label, [held(tie)]) == ["kernel-checked"]


def test_the_result_is_kept_although_the_reader_closes_the_pipe(monkeypatch):
    audit = Audit("8.16.1", {theorem.name: "" for theorem in PAPER.theorems})
    monkeypatch.setattr("proofs_coq.check_proofs", lambda *given: audit)
    monkeypatch.setattr("click.echo", Mock(side_effect=BrokenPipeError))
    with pytest.raises(BrokenPipeError):
        run_prove("--coq")
    assert last_audit() == audit


@needs_coq
def test_the_time_limit_leaves_no_record(cache, capsys):
    assert run_prove("--coq", "--timeout", "0.2") == 3
    assert capsys.readouterr().out.startswith("nothing was checked: time ran out")
    assert not cache.exists()


def is_compiling(process):
    try:
        return process.cmdline()[-1].endswith(".v")
    except (psutil.Error, IndexError):  # it has just ended
        return False


@needs_coq
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot ask a process to terminate")
def test_a_request_to_terminate_leaves_no_folder_and_no_coq(tmp_path, cache):
    (scratch := tmp_path / "scratch").mkdir()
    words = [sys.executable, "-m", "pinwheel", "prove", "--coq"]
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with psutil.Popen(words, env=environment, stderr=subprocess.PIPE) as process:
        while not (compilers := list(filter(is_compiling, process.children(recursive=True)))):
            assert process.poll() is None
            time.sleep(0.01)
        for compiler in compilers:
            compiler.suspend()  # so that it cannot simply finish
        try:
            assert list(scratch.iterdir())
            process.terminate()
            assert process.wait(60) == 128 + signal.SIGTERM
            assert not psutil.wait_procs(compilers, timeout=5)[1]
        finally:
            for leftover in filter(psutil.Process.is_running, compilers):
                leftover.kill()
        assert process.stderr.read() == b""
    assert not list(scratch.iterdir()) and not cache.exists()


def test_the_tables_fit_100_columns(monkeypatch, capsys):
    objection = "it rests on assumptions: " + "an.axiom, " * 30
    audit = Audit("8.16.1", {theorem.name: objection for theorem in PAPER.theorems})
    monkeypatch.setattr("proofs_coq.check_proofs", lambda *given: audit)
    assert run_prove("--coq") == 3
    assert run_prove("--mutant", "regions-are-rows") == 1
    said = capsys.readouterr().out
    assert "main_theorem" in said and "false at p = 5" in said and "assuming Bezout" in said
    assert max(len(line) for line in said.splitlines() if str(PAPER.folder) not in line) <= 100


@pytest.mark.parametrize(
    "arguments",
    ["--coq --mutant odd-markers", "--coq --smt2 out", "--coq --timeout nan", "--timeout 5"],
)
def test_options_that_do_not_fit_are_refused(arguments, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["pinwheel", "prove", *arguments.split()])
    with pytest.raises(SystemExit) as left:
        main()
    assert left.value.code == 2
    said = capsys.readouterr().err
    assert any(word in said for word in ("variant", "--smt2", "--timeout"))


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "lost"),
    [
        (
            "proof_4_soundness",
            "congruence. Qed.",
            "congruence. Admitted.",
            "soundness partition_iff_feasible matching_iff_feasible any_triangle_order "
            "any_distinct_primes both_answers_occur strong_reduction direct_reduction "
            "both_direct_answers_occur every_part_uses_every_color satisfiable_iff_feasible "
            "both_formula_answers_occur main_theorem language_np_complete",
        ),
        ("proof_5_completeness", "Theorem completeness", "Theorem renamed", "completeness"),
    ],
    ids=["admitted", "missing"],
)
def test_a_gap_in_the_real_proofs_costs_what_rests_on_it(copy, file, old, new, lost):
    edit(copy, file, old, new)
    audit = check_proofs(copy, timeout=900)  # each theorem is inspected alone, beside other tests
    assert {t.name for t in PAPER.theorems if not audit.accepts(t)} == set(lost.split())


@needs_coq
@pytest.mark.slow
def test_an_empty_hypothesis_in_the_real_statement_costs_everything(copy):
    soundness = "Definition soundness := forall G,"
    edit(copy, "statement", soundness, f"{soundness} False ->")
    edit(copy, "proof_4_soundness", "intros G valid. apply sound", "intros G _ valid. apply sound")
    objections = check_proofs(copy).objections.values()
    assert all(objection.startswith("executable.v or statement.v has") for objection in objections)


# A matching of the formula (1) that makes variable 1 false. The true construction has none.
WRONG_MATCHING = r"""
From Coq Require Import List ZArith.
From Pinwheel Require Import statement.
Import ListNotations.

Definition F : formula := [[1%Z]].
Definition C := full_clauses F.
Definition P :=
  three_copies (clause_triple C 0 :: map (fun i => ring_triple C i false) (places C)) ++
  map spare_triple [tip 1 false; tip 2 false].

Lemma real : incl P (triples (I_of F)).
Proof. intros T H. vm_compute in H |- *. repeat (destruct H as [<-|H]; [tauto|]). easy. Qed.

Lemma once : Forall (fun v => exists T, filter (holds v) P = [T]) (vertices (elements (I_of F))).
Proof. repeat constructor; eexists; vm_compute; reflexivity. Qed.

Lemma matching : is_matching (I_of F) P.
Proof.
  split; [exact real|]. intros v Hv. destruct (proj1 (Forall_forall _ _) once v Hv) as [T E].
  exists T. unfold unique. setoid_rewrite <- filter_In. rewrite E. cbn. tauto.
Qed.

Module Opposite. Definition refuted := ~ Claim.matching_gives_assignment. End Opposite.
Theorem refuted : Opposite.refuted.
Proof.
  intros claim. destruct (claim F P matching) as [satisfied _].
  destruct (satisfied [1%Z] (in_eq _ _)) as (l & [<-|[]] & wrong). now vm_compute in wrong.
Qed.
"""


@needs_coq
@pytest.mark.slow
def test_a_flipped_sign_in_the_clause_triples_makes_a_statement_false(copy):
    """The flip keeps every answer, so only the statement on assignments can notice it."""
    copy.path("wrong").write_text(WRONG_MATCHING)
    refuted = Theorem("refuted", "wrong", stated_in="wrong.Opposite")
    draft = Development(copy.folder, ("statement", "wrong"), (refuted,), "")
    refutation = replace(draft, approved=draft.statement_digest())
    assert check_proofs(refutation).objections["refuted"].startswith("wrong.v does not compile")

    edit(copy, "statement", "(0 <? literal_at C i)%Z", "(negb (0 <? literal_at C i)%Z)")
    assert check_proofs(refutation).objections == {"refuted": ""}


@pytest.mark.parametrize(
    ("old", "new"),
    [("(50 * q_of I) ^ 14", "2 ^ (100 * q_of I)"), ("6 * n * bit_length (6 * n)", "2 ^ (6 * n)")],
)
def test_a_weakened_bound_is_not_the_approved_statement(copy, old, new):
    edit(copy, "statement", old, new)
    assert copy.statement_digest() != copy.approved


@needs_coq
@pytest.mark.slow
def test_coqchk_accepts_the_standard_library_too_and_finds_no_axiom(copy):
    def run(program, *arguments):
        words = [*command(program), "-Q", ".", "Pinwheel", *arguments]
        done = subprocess.run(words, cwd=copy.folder, capture_output=True, text=True, check=True)
        return done.stdout + done.stderr

    for file in PAPER.files:
        run("coqc", f"{file}.v")
    modules = (f"Pinwheel.{file}" for file in PAPER.files)
    assert "Axioms: <none>" in run("coqchk", "-silent", "-o", *modules)
