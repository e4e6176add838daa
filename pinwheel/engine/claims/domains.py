"""How the cases of a property are given. `properties/domains.py` has those of the paper.

A *case* is one set of arguments for a property, and a *domain* is all that it is tried on. A domain
has up to four kinds of case:

- *enumerated* ones: every case up to some small size;
- *fixed* ones: a few chosen cases that every run tries;
- *generated* ones, which depend on the seed. Hypothesis strategies or samplers draw them;
- one *large* case.

A *shape* is a feature that an instance may have, such as "every degree is 6". A *quota* asks for a
case of one shape, with one answer, in one *band*, which is a range of sizes.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from hypothesis import strategies as st

from pinwheel.reductions import Construction

Case = dict[str, Any]  # a property's arguments, by name


@dataclass(frozen=True)
class Scale:
    """A case for each size. Every run tries the largest, and bisects if that one fails."""

    case: Callable[[int], Case]
    least: int
    most: int


class Described(NamedTuple):
    """A case, with what the statistics say of it."""

    case: Case
    size: int
    answer: bool | None = None  # of the source instance, if there is one
    shapes: Sequence[str] = ()  # the most telling first


class Batch(NamedTuple):
    """What a sampler drew."""

    cases: Sequence[Described]
    quotas: Sequence[str]  # each shape that was asked for, with its answer and its band of sizes
    unmet: Sequence[str]  # those of the quotas that no case meets


@dataclass(frozen=True)
class Sampler:
    """Draws many distinct cases at once from a plain seed, so that every shape is among them.

    A process draws each batch once, and gives it to all the properties that use this sampler.
    """

    name: str  # of its cases, as in "graphs". No two samplers may share a name.
    # Takes the share of the usual number of cases that is wanted, and the construction under test.
    draw: Callable[[Random, float, Construction], Batch]
    reads_construction: bool = False  # if not, one batch serves for every construction
    # For cases that hold no source instance: some that are a step simpler than a failing one.
    simpler: Callable[[Case, Construction], Iterable[Case]] | None = None
    notable_size: int = 0  # if not 0, the ledger also counts the cases of at least this size


@dataclass(frozen=True)
class Domain:
    """What a property is tried on. Each *family* of generated cases is a pytest item of its own.

    A family has a Hypothesis strategy, a sampler, or both.
    """

    families: Mapping[str, st.SearchStrategy[Case]]
    share: Fraction = Fraction(1)  # of the profile's number of examples, for each strategy
    exhaustive: Callable[[], Iterable[Case]] = field(default=tuple)  # the enumerated cases
    extent: str = ""  # how far the enumeration goes, as in "n ≤ 3"
    landmarks: Callable[[], Iterable[Case]] = field(default=tuple)  # the fixed cases
    arguments: tuple[str, ...] = ()  # the names in each case, if they are known
    scale: Scale | None = None  # for the large case
    samplers: Mapping[str, Sampler] = field(default_factory=dict)  # by the name of their family
    # The last three are what a user's lemma asks for with @example, @settings and @seed.
    examples: Sequence[Case] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: str | None = None

    @property
    def family_names(self) -> list[str]:
        """The names of the families of generated cases.

        A domain with no family and no large case gets the one name "", so that there is still a
        test to try its enumerated and fixed cases.
        """
        names = list(dict.fromkeys([*self.families, *self.samplers]))
        return names if names or self.scale else [""]


def cases(share: int = 1, **arguments: st.SearchStrategy[Any]) -> Domain:
    """A domain in which each argument is drawn from the strategy of that name.

    It draws `share` times as many examples as the profile asks for.
    """
    return Domain({"": st.fixed_dictionaries(arguments)}, Fraction(share), arguments=(*arguments,))


def at_size(name: str, least: int, most: int) -> Domain:
    """A domain for a property that builds its own large case from one number, called `name`."""
    return Domain({}, arguments=(name,), scale=Scale(lambda size: {name: size}, least, most))
