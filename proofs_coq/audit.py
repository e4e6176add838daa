"""Compiling the proofs from nothing, and finding out what each theorem rests on."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory

from pinwheel.limits import now
from proofs_coq import programs
from proofs_coq.development import PAPER, Development, Theorem
from proofs_coq.programs import CoqFailed

TIME_LIMIT = 180

_NO_ASSUMPTIONS = "Closed under the global context"


@dataclass(frozen=True)
class Audit:
    """For each theorem, what keeps it from being kernel-checked: "" if nothing does."""

    version: str
    objections: dict[str, str]

    def accepts(self, theorem: Theorem) -> bool:
        return self.objections.get(theorem.name) == ""


def check_proofs(
    development: Development = PAPER,
    timeout: float = TIME_LIMIT,
    progress: Callable[[str], object] = lambda step: None,
) -> Audit:
    """Raises `NoCoq`, `CoqFailed` if Coq does not start, or `TimeoutError`."""
    with TemporaryDirectory(prefix="pinwheel-coq-") as scratch:
        build = _Build(Path(scratch), now() + timeout)
        version = programs.version(build.seconds_left)
        programs.command("coqchk")  # rather now than after the whole build
        uncompiled: dict[str, str] = {}
        for number, file in enumerate(development.files, 1):
            progress(f"compiling {file}.v ({number} of {len(development.files)})")
            if error := build.compile(development, file):
                # A file that needs a broken one has nothing of its own to tell.
                causes = (why for f, why in uncompiled.items() if re.search(rf"\b{f}\b", error))
                uncompiled[file] = next(causes, f"{file}.v does not compile: {error}")
        objections = {t.name: uncompiled.get(t.file, "") for t in development.theorems}
        if compiled := [t for t in development.theorems if not objections[t.name]]:
            progress("rechecking with coqchk")
            rejected, assumed = build.recheck([f for f in development.files if f not in uncompiled])
            progress("inspecting types and assumptions")
            # One inspection of all is much quicker, and enough unless it finds something.
            suspect = build.inspect(compiled)
            if assumed and not suspect:  # no theorem takes the blame, and it must not go unnoticed
                rejected = f"the files hold assumptions, though unused: {', '.join(assumed)}"
            for theorem in compiled:
                own = suspect and build.inspect([theorem])
                objections[theorem.name] = own or rejected or _unapproved(development)
        return Audit(version, objections)


def _unapproved(development: Development) -> str:
    try:
        digest = development.statement_digest()
    except OSError as error:
        return f"a statement cannot be read: {error}"
    if digest == development.approved:
        return ""
    files = " or ".join(f"{file}.v" for file in development.statement_files)
    return f"{files} has changed: compare it with the paper, then approve the digest {digest}"


@dataclass(frozen=True)
class _Build:
    """Each step returns its objection, or "" if it has none."""

    folder: Path
    deadline: float

    @property
    def seconds_left(self) -> float:
        return self.deadline - now()

    def run(self, program: str, *arguments: str) -> CompletedProcess[str]:
        return programs.run(
            program,
            "-Q",
            ".",
            "Pinwheel",
            *arguments,
            seconds=self.seconds_left,
            folder=self.folder,
        )

    def coqc(self, file: str, source: str) -> str:
        (self.folder / f"{file}.v").write_text(source, "utf-8")
        return self.run("coqc", "-q", "-noglob", "-w", "-all", f"{file}.v").stdout

    def compile(self, development: Development, file: str) -> str:
        try:
            self.coqc(file, development.source(file))
        except FileNotFoundError:
            return "it is missing"
        except CoqFailed as error:
            return re.sub(r'^File "[^"]*", (line \d+), characters \S+ Error:', r"\1:", str(error))
        return ""

    def recheck(self, files: Sequence[str]) -> tuple[str, list[str]]:
        """Also all that these files assume. With the standard library it takes thrice as long."""
        modules = [word for file in files for word in ("-norec", f"Pinwheel.{file}")]
        try:
            summary = self.run("coqchk", "-silent", "-o", *modules).stderr
        except CoqFailed as error:
            return f"coqchk objects: {error}", []
        return "", sorted(set(re.findall(r"\bPinwheel\.(\S+)", summary)))

    def inspect(self, theorems: Sequence[Theorem]) -> str:
        # Full names and no Import, so that nothing in a proof file can stand in for a statement.
        files = {file for t in theorems for file in (t.file, t.stated_in.partition(".")[0])}
        proofs = (
            f"(Pinwheel.{t.file}.{t.name} : Pinwheel.{t.stated_in}.{t.name})" for t in theorems
        )
        script = [
            *(f"Require Pinwheel.{file}." for file in sorted(files)),
            f"Definition inspected := (tt, {', '.join(proofs)}).",
            "Print Assumptions inspected.",
        ]
        try:
            said = self.coqc("inspection", "\n".join(script)).strip()
        except CoqFailed as error:
            return f"it is not proved as stated: {str(error).rpartition('Error: ')[2]}"
        if said == _NO_ASSUMPTIONS:
            return ""
        # An entry starts a line, and its type follows a colon.
        entries = re.findall(r"^(?!Axioms:)(\S.*?)(?: :.*)?$", said, re.MULTILINE)
        return f"it rests on assumptions: {', '.join(entries) or 'Coq did not say which'}"
