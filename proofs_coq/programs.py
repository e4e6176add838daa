"""Finding Coq's programs, and running one."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, CompletedProcess, Popen, TimeoutExpired
from threading import Event

from pinwheel.limits import now
from pinwheel.limits.clock import TICK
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
    """Return the path of one of Coq's programs, or raise `NoCoq`.

    It is sought in the folder that COQBIN names, as in Coq's own makefiles, or else on the PATH.
    """
    folder = os.environ.get("COQBIN") or None
    if found := shutil.which(program, path=folder):
        return os.path.abspath(found)  # noqa: PTH100 (a link must keep its name)
    place = f"in COQBIN ({folder})" if folder else "on the PATH"
    raise NoCoq(f"there is no {program} {place}; {HOW_TO_GET}")


def command(program: str) -> tuple[str, ...]:
    """Return the words that run a program: its own path, or else its counterpart in `rocq`."""
    try:
        return (locate(program),)
    except NoCoq:
        with suppress(NoCoq):
            return locate("rocq"), SUBCOMMANDS[program]
        raise


def start(
    program: str, *arguments: str, stdin: int, stderr: int, folder: Path | None = None
) -> Popen[str]:
    """Start one of Coq's programs, with its output on a pipe."""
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
    """End a process and its children. It may be a launcher, whose child holds the pipes open."""
    if process.poll() is None:
        end_tree(process.pid)


def run(
    program: str,
    *arguments: str,
    seconds: float,
    folder: Path | None = None,
    abandoned: Event | None = None,
) -> CompletedProcess[str]:
    """Run one of Coq's programs to its end, and return what it printed.

    Raises:
        CoqFailed: If the program does not start, or fails.
        TimeoutError: After `seconds`, or once another thread sets `abandoned`. The program has
            then been ended.
    """
    deadline = now() + seconds
    with start(program, *arguments, stdin=DEVNULL, stderr=PIPE, folder=folder) as process:
        try:
            while True:
                if now() >= deadline or (abandoned and abandoned.is_set()):
                    raise TimeoutError(f"time ran out in {program}")
                with suppress(TimeoutExpired):
                    output, errors = process.communicate(timeout=TICK)
                    break
        finally:
            end(process)
    if process.returncode:
        said = " ".join((errors or output).split())[:_LONGEST_MESSAGE]
        raise CoqFailed(said or f"{program} ended with status {process.returncode}")
    return CompletedProcess(process.args, 0, output, errors)


def version(seconds: float = _SECONDS_TO_START, abandoned: Event | None = None) -> str:
    """Return the number of the release that is installed, such as "8.16.1"."""
    done = run("coqc", "--print-version", seconds=seconds, abandoned=abandoned)
    return done.stdout.strip().partition(" ")[0]
