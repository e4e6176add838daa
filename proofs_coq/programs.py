"""Finding Coq's programs."""

import os
import shutil

_HOW_TO_GET = "install Coq 8.16, as with `apt-get install coq`"


class NoCoq(Exception):
    """One of Coq's programs is not there."""


class CoqFailed(Exception):
    """Coq gave an error, or no answer in time."""


def locate(program: str) -> str:
    """On the PATH, or in the folder that COQBIN names, as Coq's own makefiles have it."""
    folder = os.environ.get("COQBIN") or None
    if found := shutil.which(program, path=folder):
        return os.path.abspath(found)  # noqa: PTH100 (a link must keep its name)
    place = f"in COQBIN ({folder})" if folder else "on the PATH"
    raise NoCoq(f"there is no {program} {place}; {_HOW_TO_GET}")


def absence() -> str:
    """What is missing and how to get it, or "" if Coq is there."""
    try:
        for program in ("coqc", "coqtop", "coqchk"):
            locate(program)
    except NoCoq as error:
        return str(error)
    return ""
