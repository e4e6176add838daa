"""Finding Coq's programs, and running one."""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

SERIES = "8.16"

_HOW_TO_GET = f"install Coq {SERIES}, as with `apt-get install coq` on Debian 12"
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
    raise NoCoq(f"there is no {program} {place}; {_HOW_TO_GET}")


def run(
    program: str, *arguments: str, seconds: float, folder: Path | None = None
) -> subprocess.CompletedProcess[str]:
    """Raises `CoqFailed` unless it succeeds, or `TimeoutError`."""
    try:
        done = subprocess.run(
            [locate(program), *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=max(0, seconds),
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError(f"time ran out in {program}") from None
    except OSError as error:
        raise CoqFailed(f"{program} does not start: {error.strerror}") from None
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).split())[:_LONGEST_MESSAGE]
        raise CoqFailed(said or f"{program} ended with status {done.returncode}")
    return done


def version(seconds: float = _SECONDS_TO_START) -> str:
    return run("coqc", "--print-version", seconds=seconds).stdout.strip().partition(" ")[0]


def is_supported(version: str) -> bool:
    return version.startswith(f"{SERIES}.")


def absence() -> str:
    """Why what needs Coq is skipped, and how to get it. It is "" if nothing is to be skipped."""
    if os.environ.get("PINWHEEL_REQUIRE_COQ"):
        return ""
    try:
        return _unfitness(*map(locate, ("coqc", "coqtop", "coqchk")))
    except NoCoq as error:
        return str(error)


@cache
def _unfitness(coqc: str, *others: str) -> str:
    """Another release may not read our files, and that must not fail a run that never asked."""
    try:
        found = version()
    except (CoqFailed, TimeoutError) as error:
        return f"{coqc} does not work ({error}); {_HOW_TO_GET}"
    if is_supported(found):
        return ""
    return f"this is Coq {found}; set PINWHEEL_REQUIRE_COQ=1 to try it, or {_HOW_TO_GET}"
