"""Names for the members of three parts, as users write them. No answer may depend on a name."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from random import Random

from hypothesis import strategies as st

Parts = Sequence[Sequence[str]]

SEEDS = st.integers(0, 255)

_WORDS = "x y z r b X None nan True 0 -1 1.0 1e3 Ann O'Neil edges é <b> a,b a-b a:b #1 (1,2) %s {}"


def plain_names(n: int, letters: str) -> Parts:
    return [[f"{letter}{i}" for i in range(n)] for letter in letters]


def _of_other_parts(random: Random, letters: str) -> Iterator[str]:
    return (f"{letter}{i}" for i in count() for letter in letters)


def _numerals(random: Random, letters: str) -> Iterator[str]:
    """Some start others, and as text they sort otherwise than as numbers."""
    return (str(i) for low in count(1) for i in (low, 11 * low, 10 * low))


def _nearly_equal(random: Random, letters: str) -> Iterator[str]:
    for i in count(1):
        for s in random.sample(letters, 3):
            others = [f"{s.upper()}{i}", f"{s} {i}", f"{s}0{i}", f"{s}_{i}", f"{s}{i}'", f"{s}{i}0"]
            yield from (f"{s}{i}", *random.sample(others, random.randint(1, 5)))


def _of_gadgets(random: Random, letters: str) -> Iterator[str]:
    """What Appendix A's vertices are called, and what they are called if that is taken."""
    for i in count():
        for role, part in random.sample([(role, part) for role in "auv" for part in "rby"], 4):
            yield from (f"{role}{i}{part}" + "'" * k for k in range(random.randint(1, 3)))


def _words(random: Random, letters: str) -> Iterator[str]:
    """Some look like syntax, and the long ones differ only at one end."""
    yield from random.sample(_WORDS.split(), 12)
    for i in count():
        yield from (f"{'a long name, ' * 3}{i}", f"{i}{', a long name' * 3}")


_STYLES: list[Callable[[Random, str], Iterator[str]]] = [
    _of_other_parts,
    _numerals,
    _nearly_equal,
    _nearly_equal,
    _of_gadgets,
    _words,
]


def odd_names(random: Random, n: int, letters: str) -> Parts:
    """Of one style, dealt to the parts at random or else row by row."""
    names: dict[str, None] = {}
    supply = random.choice(_STYLES)(random, letters)
    while len(names) < 3 * n:
        names |= dict.fromkeys(islice(supply, 3 * n - len(names)))
    dealt = random.sample([*names], 3 * n) if random.random() < 0.8 else [*names]
    return [dealt[k::3] for k in random.sample(range(3), 3)]


def names(seed: int, n: int, letters: str) -> Parts:
    """For one of `SEEDS`. The low ones, toward which a failure shrinks, give the plain names."""
    return odd_names(Random(seed), n, letters) if seed >= 64 else plain_names(n, letters)
