"""Which releases of Coq are tested, and whether the one that is here will do."""

import os
from functools import cache

from proofs_coq import evaluation, programs
from proofs_coq.programs import HOW_TO_GET, CoqFailed, NoCoq

TESTED = ("8.16", "8.20", "9.2")


def name(version: str) -> str:
    """Return a release's full name, such as "Coq 8.16.1" or "Rocq 9.2"."""
    major = version.partition(".")[0]
    return f"{'Rocq' if major.isdecimal() and int(major) >= 9 else 'Coq'} {version}"


def untested(version: str) -> str:
    """Return a sentence that says this release is untested, or "" if it is tested."""
    if ".".join(version.split(".")[:2]) in TESTED:
        return ""
    return f"{name(version)} is untested (tested: {', '.join(TESTED)})"


def absence() -> str:
    """Return why the tests that need Coq are skipped here, and how to get it.

    The answer is "" if nothing is to be skipped: Coq works, or PINWHEEL_REQUIRE_COQ is set.
    """
    if os.environ.get("PINWHEEL_REQUIRE_COQ"):
        return ""
    try:
        return _unfitness(*map(programs.command, programs.SUBCOMMANDS))
    except NoCoq as error:
        return str(error)


@cache
def _unfitness(coqc: tuple[str, ...], *others: tuple[str, ...]) -> str:
    """Return why the installed Coq cannot evaluate our definitions, or "" if it can.

    Such a Coq must not fail a run that never asked for it. The commands are the cache's key.
    """
    try:
        found = programs.version()
    except (CoqFailed, TimeoutError) as error:
        return f"{coqc[0]} does not work ({error}); {HOW_TO_GET}"
    # Rocq's standard library is a package of its own, so even a tested release may lack it.
    if untested(found) or name(found).startswith("Rocq"):
        try:
            evaluation.reduce_graph(1, [((0, 0), (1, 0)), ((0, 0), (2, 0)), ((1, 0), (2, 0))])
            evaluation.accepts([1], [0])
        except CoqFailed as error:
            if untested(found):
                return f"{untested(found)}, and fails here: {error}"
            return f"{name(found)} does not work ({error}); {HOW_TO_GET}"
    return ""
