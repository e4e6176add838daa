"""The claims by their labels: those that `properties/claims.py` enters, and a user's own."""

from dataclasses import dataclass
from functools import cache

# A *result* is a claim that any right reduction of this kind must meet, however it is built. The
# other claims are steps of the paper's proof, which a right variant may well break.
SOUNDNESS, COMPLETENESS, GADGETS = "prop:soundness", "prop:completeness", "thm:source"
THEOREM, CHAIN = "thm:main", "thm:main/chain"
RINGS, FROM_A_FORMULA = "sat/equivalence", "thm:main/formula"
RESULTS = ("prop:density", SOUNDNESS, COMPLETENESS, GADGETS, THEOREM, CHAIN, RINGS, FROM_A_FORMULA)

NP_COMPLETE = "thm:main/np-complete"  # Theorem 1.1 as the paper states it
OWN_SECTION = "Your own lemmas"


@dataclass(frozen=True)
class Claim:
    """One statement, for which properties and proofs can give evidence."""

    label: str
    place: str  # in the paper, such as "Lemma 4.1"
    title: str
    statement: str
    rests_on: tuple[str, ...]  # the labels of the claims that its proof uses
    literature: str  # the source that is cited for it, if any
    is_own: bool = False  # a user's lemma, whose place is the file that states it
    section: str = OWN_SECTION  # the heading under which the map shows it

    @property
    def name(self) -> str:
        return f"{self.place}, {self.title}"


CLAIMS: dict[str, Claim] = {}


def enter(
    label: str,
    place: str,
    title: str,
    statement: str,
    *rests_on: str,
    literature: str = "",
    section: str = OWN_SECTION,
) -> str:
    """Add a claim after those that it rests on, and return its label."""
    CLAIMS[label] = Claim(label, place, title, statement, rests_on, literature, section=section)
    return label


@cache
def foundations(label: str) -> frozenset[str]:
    """The labels of all the claims that this one rests on, directly or through others."""
    direct = CLAIMS[label].rests_on
    return frozenset(direct).union(*map(foundations, direct))


def in_order(label: str) -> int:
    """A key for sorting labels, so that each claim comes after those that it rests on.

    It is the claim's position in `CLAIMS`, where the claims are entered in such an order.
    """
    return list(CLAIMS).index(label)
