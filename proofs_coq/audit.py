"""Compiling the proofs from nothing, and finding out what each theorem rests on.

An *objection* is a sentence that says why a theorem does not count as kernel-checked. Where there
is none, it is "".
"""

import hashlib
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory
from threading import Event
from typing import TypeVar

from pinwheel.limits import cores, now
from pinwheel.limits.clock import TICK
from proofs_coq import programs
from proofs_coq.development import PAPER, Development, Theorem
from proofs_coq.programs import CoqFailed

TIME_LIMIT = 180

Result = TypeVar("Result")
Progress = Callable[[str], object]

_NO_ASSUMPTIONS = "Closed under the global context"
_MOST_AT_ONCE = 4  # seldom are more files ready to compile, and each takes half a gigabyte


@dataclass(frozen=True)
class Audit:
    """What Coq found when it checked the proofs.

    Attributes:
        version: The release of Coq.
        objections: For each theorem's name, what keeps it from being kernel-checked, or "".
        checked_at: When the check ended, in ISO 8601 with its time zone. It is "" in old records.
        fingerprint: That of the very text which was checked, or "" if it is not known.
    """

    version: str
    objections: dict[str, str]
    checked_at: str = ""
    fingerprint: str = ""

    def accepts(self, theorem: Theorem) -> bool:
        """Return whether the theorem was checked, and nothing was found against it."""
        return self.objections.get(theorem.name) == ""


def fingerprint(development: Development) -> str:
    """Return a digest of all that an audit depends on, the code that makes the audit included."""
    seen = (
        development.snapshot().texts,
        development.theorems,
        development.approved,
        [Path(file).read_text("utf-8") for file in (__file__, programs.__file__)],
    )
    return hashlib.sha256(repr(seen).encode()).hexdigest()[:32]


def check_proofs(
    development: Development = PAPER,
    timeout: float = TIME_LIMIT,
    progress: Progress = lambda step: None,
) -> Audit:
    """Compile the proofs in a temporary folder, and find out which theorems are kernel-checked.

    The files are read once, at the start. The result is about that text, whatever is saved later.

    Args:
        development: The files and their theorems.
        timeout: The limit for the whole check, in seconds.
        progress: Is called with a few words at the start of each step.

    Raises:
        CoqFailed: If Coq does not start. If it is not installed, that is a `NoCoq`.
        TimeoutError: If the time runs out.
    """
    development = development.snapshot()
    seen = fingerprint(development)
    with _building(timeout) as build:
        version = _result(build.threads.submit(build.version))
        programs.command("coqchk")  # if it is missing, say so now and not after the whole build
        uncompiled = _compile_all(build, development, progress)
        objections = {t.name: uncompiled.get(t.file, "") for t in development.theorems}
        if theorems := [t for t in development.theorems if not objections[t.name]]:
            files = [file for file in development.files if file not in uncompiled]
            for name, objection in _examine(build, files, theorems, progress).items():
                objections[name] = objection or _unapproved(development)
    return Audit(version, objections, datetime.now(UTC).isoformat(timespec="seconds"), seen)


def _compile_all(build: "_Build", development: Development, progress: Progress) -> dict[str, str]:
    """Compile each file as soon as those that it needs are done. Return why any of them failed."""
    waiting = {file: _needs(development, file) for file in development.files}
    running: dict[Future[str], str] = {}
    errors: dict[str, str] = {}
    while waiting or running:
        for file, needs in list(waiting.items()):
            if needs <= errors.keys():
                del waiting[file]
                running[build.threads.submit(build.compile, development, file)] = file
        oldest = next(iter(running.values()))
        progress(f"compiling {oldest}.v ({len(errors)} of {len(development.files)} done)")
        for job in _first_done(running):
            errors[running.pop(job)] = job.result()

    uncompiled: dict[str, str] = {}
    for file in development.files:
        if error := errors[file]:
            # A file that needs a broken one has nothing of its own to tell.
            causes = (why for f, why in uncompiled.items() if re.search(rf"\b{f}\b", error))
            uncompiled[file] = next(causes, f"{file}.v does not compile: {error}")
    return uncompiled


def _needs(development: Development, file: str) -> set[str]:
    """Return the earlier files that this one names. A name in a comment only makes it wait."""
    try:
        words = set(re.findall(r"\w+", development.source(file)))
    except FileNotFoundError:
        return set()
    return words.intersection(development.files[: development.files.index(file)])


def _examine(
    build: "_Build", files: Sequence[str], theorems: Sequence[Theorem], progress: Progress
) -> dict[str, str]:
    """Recheck the compiled files and inspect their theorems. Return each theorem's objection."""
    progress("rechecking with coqchk, and inspecting types and assumptions")
    recheck = build.threads.submit(build.recheck, files)
    # One inspection of all is much quicker than one of each, and enough unless it finds something.
    is_suspect = bool(_result(build.threads.submit(build.inspect, theorems)))
    rejected, assumed = _result(recheck)
    if not is_suspect:
        if assumed:  # no theorem takes the blame, and it must not go unnoticed
            rejected = f"the files hold assumptions, though unused: {', '.join(assumed)}"
        return {theorem.name: rejected for theorem in theorems}

    inspections = {t.name: build.threads.submit(build.inspect, [t]) for t in theorems}
    objections = {}
    for name, inspection in inspections.items():
        progress(f"inspecting {name}")
        objections[name] = _result(inspection) or rejected
    return objections


def _unapproved(development: Development) -> str:
    """Return an objection unless the statements are those that were compared with the paper."""
    try:
        digest = development.statement_digest()
    except OSError as error:
        return f"a statement cannot be read: {error}"
    if digest == development.approved:
        return ""
    files = " or ".join(f"{file}.v" for file in development.statement_files)
    return f"{files} has changed: compare it with the paper, then approve the digest {digest}"


def _first_done(jobs: Collection[Future[Result]]) -> set[Future[Result]]:
    """Wait until a job is done, and return all that are."""
    while True:
        # In short waits, since a signal cannot interrupt a long one on every platform.
        if done := wait(jobs, TICK, FIRST_COMPLETED).done:
            return done


def _result(job: Future[Result]) -> Result:
    _first_done([job])
    return job.result()


@contextmanager
def _building(timeout: float) -> Iterator["_Build"]:
    """Set up a build. However it ends, its programs are ended and then its folder is removed."""
    with TemporaryDirectory(prefix="pinwheel-coq-") as scratch:
        threads = ThreadPoolExecutor(min(cores(), _MOST_AT_ONCE))
        build = _Build(Path(scratch), now() + timeout, threads, Event())
        try:
            yield build
        finally:
            build.abandoned.set()
            threads.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class _Build:
    """The steps of an audit. Each runs one of Coq's programs, and is called in one of `threads`."""

    folder: Path
    deadline: float
    threads: ThreadPoolExecutor
    abandoned: Event

    def run(self, program: str, *arguments: str) -> CompletedProcess[str]:
        return programs.run(
            program,
            *("-Q", ".", "Pinwheel"),
            *arguments,
            seconds=self.deadline - now(),
            folder=self.folder,
            abandoned=self.abandoned,
        )

    def version(self) -> str:
        return programs.version(self.deadline - now(), self.abandoned)

    def coqc(self, file: str, source: str) -> str:
        """Compile this text under this name, and return what Coq prints."""
        (self.folder / f"{file}.v").write_text(source, "utf-8")
        return self.run("coqc", "-q", "-noglob", "-w", "-all", f"{file}.v").stdout

    def compile(self, development: Development, file: str) -> str:
        """Compile one file of the development. Return its error, or "" if it has none."""
        try:
            self.coqc(file, development.source(file))
        except FileNotFoundError:
            return "it is missing"
        except CoqFailed as error:
            return re.sub(r'^File "[^"]*", (line \d+), characters \S+ Error:', r"\1:", str(error))
        return ""

    def recheck(self, files: Sequence[str]) -> tuple[str, list[str]]:
        """Have coqchk check the compiled files. Return its objection, and all that they assume.

        The standard library is taken on trust, since checking it too takes three times as long.
        """
        modules = [word for file in files for word in ("-norec", f"Pinwheel.{file}")]
        try:
            summary = self.run("coqchk", "-silent", "-o", *modules).stderr
        except CoqFailed as error:
            return f"coqchk objects: {error}", []
        return "", sorted(set(re.findall(r"\bPinwheel\.(\S+)", summary)))

    def inspect(self, theorems: Sequence[Theorem]) -> str:
        """Return an objection unless each theorem has its stated type, and assumes nothing."""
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
            # Several inspections may run at once, so each has a file of its own.
            said = self.coqc(f"inspection_{theorems[0].name}", "\n".join(script)).strip()
        except CoqFailed as error:
            return f"it is not proved as stated: {str(error).rpartition('Error: ')[2]}"
        if said == _NO_ASSUMPTIONS:
            return ""
        # An entry starts a line, and its type follows a colon.
        entries = re.findall(r"^(?!Axioms:)(\S.*?)(?: :.*)?$", said, re.MULTILINE)
        return f"it rests on assumptions: {', '.join(entries) or 'Coq did not say which'}"
