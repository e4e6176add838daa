"""The claims by their labels: those that `properties/claims.py` enters, and a user's own."""

from dataclasses import dataclass
from functools import cache

# What any reduction of this kind must achieve, however it is built. The rest are steps.
SOUNDNESS, COMPLETENESS, GADGETS = "prop:soundness", "prop:completeness", "thm:source"
THEOREM, CHAIN = "thm:main", "thm:main/chain"
RESULTS = ("prop:density", SOUNDNESS, COMPLETENESS, GADGETS, THEOREM, CHAIN)


@dataclass(frozen=True)
class Claim:
    label: str
    place: str
    title: str
    statement: str
    rests_on: tuple[str, ...]
    literature: str
    is_own: bool = False  # a user's lemma, whose place is the file that states it

    @property
    def name(self) -> str:
        return f"{self.place}, {self.title}"


CLAIMS: dict[str, Claim] = {}


def enter(
    label: str, place: str, title: str, statement: str, *rests_on: str, literature: str = ""
) -> str:
    CLAIMS[label] = Claim(label, place, title, statement, rests_on, literature)
    return label


@cache
def foundations(label: str) -> frozenset[str]:
    """Everything that a claim rests on, directly or not."""
    direct = CLAIMS[label].rests_on
    return frozenset(direct).union(*map(foundations, direct))


def in_order(label: str) -> int:
    return list(CLAIMS).index(label)
