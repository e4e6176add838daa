"""The *outline* of a no: the rules that lead to it, without the long proofs that some of them need.

The rules are those of docs/certificates.md. Each proves a *claim*, such as that some tasks have no
schedule, either outright or by reducing it to further claims. For the periods 2 3 6 the outline is
"rigidity" (at density one each task keeps to a residue class) and then "coloring" (2 and 3 are
coprime, so their classes meet).

An outline costs next to nothing, so every no carries one, as its `argument`. The `certifying`
package adds the long proofs when a certificate is asked for.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

# A placeholder, and not a rule of the certificate format. In an outline it stands for the `branch`
# steps that `certifying.exact_covers` will find. Its field `weights` is the input of that search.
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
    """Build a step that uses this rule, as in `step("cut", modulus=6)`.

    Further positional arguments are the outlines of the step's cases, one for each.
    """
    return Step({"rule": rule, **fields}, cases)
