"""How the cases of a property are given. `properties/domains.py` has those of the paper."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

Case = dict[str, Any]  # a property's arguments, by name


@dataclass(frozen=True)
class Scale:
    """A case for each size. Every run tries the largest, and a failure is traced back from it."""

    case: Callable[[int], Case]
    least: int
    most: int


@dataclass(frozen=True)
class Domain:
    """Each family is a test of its own, and gets `share` of the profile's number of examples."""

    families: Mapping[str, st.SearchStrategy[Case]]
    share: Fraction = Fraction(1)
    exhaustive: Callable[[], Iterable[Case]] = field(default=tuple)
    extent: str = ""  # what `exhaustive` covers, for the ledger
    landmarks: Callable[[], Iterable[Case]] = field(default=tuple)  # tried in every run
    arguments: tuple[str, ...] = ()  # the names in each case, if they are known
    scale: Scale | None = None


def cases(share: int = 1, **arguments: st.SearchStrategy[Any]) -> Domain:
    return Domain({"": st.fixed_dictionaries(arguments)}, Fraction(share), arguments=(*arguments,))


def at_size(name: str, least: int, most: int) -> Domain:
    """For a property that builds its own large case from one number."""
    return Domain({}, arguments=(name,), scale=Scale(lambda size: {name: size}, least, most))
