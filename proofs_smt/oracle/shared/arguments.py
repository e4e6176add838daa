"""The *outline* of a no: the rules that lead to it, without the long proofs that some of them need.

The rules are those of docs/certificates.md. For the periods 2 3 6 the outline is "rigidity" (at
density one each task keeps to a residue class) and then "coloring" (2 and 3 are coprime, so their
classes meet). An outline costs next to nothing, so every no carries one. The `certifying` package
fills it in when a certificate is asked for.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

# Not a rule of the format. In an outline it stands for the `branch` steps that
# `certifying.exact_covers` will find, and its field `weights` is what that search starts from.
EXACT_COVER = "exact cover"


class Step(NamedTuple):
    """One use of a rule, which replaces the present claim with further claims, its *cases*.

    `fields` are as in a certificate. If `cases` is given, it has an outline for each case. If it is
    empty, the steps that follow this one are the outline for every case.
    """

    fields: Mapping[str, Any]
    cases: tuple["Argument", ...] = ()


Argument = tuple[Step, ...]  # an outline


def step(rule: str, *cases: Argument, **fields: object) -> Step:
    """Make a step, as in `step("cut", modulus=6)`."""
    return Step({"rule": rule, **fields}, cases)
