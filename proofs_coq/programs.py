"""Finding Coq's programs, and running one."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, CompletedProcess, Popen
from threading import Event

from pinwheel.limits import after
from pinwheel.limits.worker import end_tree

HOW_TO_GET = "install Coq or Rocq with its standard library, as with `apt-get install coq`"
# From release 9 on, Coq is called Rocq, and need not come with the programs of the old names.
SUBCOMMANDS = {"coqc": "compile", "coqtop": "repl", "coqchk": "check"}

_LONGEST_MESSAGE = 300
_SECONDS_TO_START = 30


class CoqFailed(Exception):
    """Coq gave an error, or no answer in time."""


class NoCoq(CoqFailed):
    """One of Coq's programs is not there."""


def locate(program: str) -> str:
    """On the PATH, or in the folder that COQBIN names, as Coq's own makefiles have it."""
    folder = os.environ.get("COQBIN") or None
    if found := shutil.which(program, path=folder):
        return os.path.abspath(found)  # noqa: PTH100 (a link must keep its name)
    place = f"in COQBIN ({folder})" if folder else "on the PATH"
    raise NoCoq(f"there is no {program} {place}; {HOW_TO_GET}")


def command(program: str) -> tuple[str, ...]:
    """The program itself, or else its counterpart in `rocq`."""
    try:
        return (locate(program),)
    except NoCoq:
        with suppress(NoCoq):
            return locate("rocq"), SUBCOMMANDS[program]
        raise


def start(
    program: str, *arguments: str, stdin: int, stderr: int, folder: Path | None = None
) -> Popen[str]:
    try:
        return Popen(
            [*command(program), *arguments],
            cwd=folder,
            stdin=stdin,
            stdout=PIPE,
            stderr=stderr,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise CoqFailed(f"{program} does not start: {error.strerror}") from None


def end(process: Popen[str]) -> None:
    """With its children: the program may be a launcher, whose child holds the pipes open."""
    if process.poll() is None:
        end_tree(process.pid)


def run(
    program: str, *arguments: str, seconds: float, folder: Path | None = None
) -> CompletedProcess[str]:
    """Raises `CoqFailed` unless it succeeds, or `TimeoutError`."""
    overdue = Event()

    def stop() -> None:
        overdue.set()
        end(process)

    with start(program, *arguments, stdin=DEVNULL, stderr=PIPE, folder=folder) as process:
        try:
            with after(max(0, seconds), stop):
                output, errors = process.communicate()
        finally:
            end(process)
    if overdue.is_set():
        raise TimeoutError(f"time ran out in {program}")
    if process.returncode:
        said = " ".join((errors or output).split())[:_LONGEST_MESSAGE]
        raise CoqFailed(said or f"{program} ended with status {process.returncode}")
    return CompletedProcess(process.args, 0, output, errors)


def version(seconds: float = _SECONDS_TO_START) -> str:
    return run("coqc", "--print-version", seconds=seconds).stdout.strip().partition(" ")[0]
