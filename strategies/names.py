"""Names for the members of three parts, as users write them. No answer may depend on a name.

`letters` holds one letter for each part, such as "xyz". The *plain* names are x0, x1, and so on. A
*style* is a function that yields unusual names without end, and may repeat some.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from random import Random

from hypothesis import strategies as st

Parts = Sequence[Sequence[str]]

SEEDS = st.integers(0, 255)

_WORDS = "x y z r b X None nan True 0 -1 1.0 1e3 Ann O'Neil edges é <b> a,b a-b a:b #1 (1,2) %s {}"
# Names that `repr` changes, so that a message which quotes one does not hold it letter for letter.
_ESCAPED = ["$\\alpha$", "no\u00a0break", "both ' and \"", "back\\slash", "zero\u200bwidth"]


def plain_names(n: int, letters: str) -> Parts:
    """Return x0, x1, ... for the first part, and so on for each of the three letters."""
    return [[f"{letter}{i}" for i in range(n)] for letter in letters]


def _of_other_parts(random: Random, letters: str) -> Iterator[str]:
    """Yield the plain names. Once they are dealt at random, x0 may lie in any part."""
    return (f"{letter}{i}" for i in count() for letter in letters)


def _numerals(random: Random, letters: str) -> Iterator[str]:
    """Yield 1, 11, 10, 2, ...: one name starts another, and as text they sort out of order."""
    return (str(i) for low in count(1) for i in (low, 11 * low, 10 * low))


def _nearly_equal(random: Random, letters: str) -> Iterator[str]:
    """Yield names that differ only in case, a space, a leading zero or the last character."""
    for i in count(1):
        for s in random.sample(letters, 3):
            others = [f"{s.upper()}{i}", f"{s} {i}", f"{s}0{i}", f"{s}_{i}", f"{s}{i}'", f"{s}{i}0"]
            yield from (f"{s}{i}", *random.sample(others, random.randint(1, 5)))


def _of_gadgets(random: Random, letters: str) -> Iterator[str]:
    """Yield the names that Appendix A's gadgets would give their vertices, such as a0r and a0r'."""
    for i in count():
        for role, part in random.sample([(role, part) for role in "auv" for part in "rby"], 4):
            yield from (f"{role}{i}{part}" + "'" * k for k in range(random.randint(1, 3)))


def _words(random: Random, letters: str) -> Iterator[str]:
    """Yield names that look like syntax, and then long ones that differ only at one end."""
    yield from random.sample(_ESCAPED, 2)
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
    """Draw 3n distinct names of one unusual style, and deal them to three parts."""
    names: dict[str, None] = {}
    supply = random.choice(_STYLES)(random, letters)
    while len(names) < 3 * n:
        names |= dict.fromkeys(islice(supply, 3 * n - len(names)))
    dealt = random.sample([*names], 3 * n) if random.random() < 0.8 else [*names]
    return [dealt[k::3] for k in random.sample(range(3), 3)]


def names(seed: int, n: int, letters: str) -> Parts:
    """Return the names for one of `SEEDS`.

    The lowest quarter of the seeds give the plain names, so a failure shrinks toward those.
    """
    return odd_names(Random(seed), n, letters) if seed >= 64 else plain_names(n, letters)


def dealt_names(
    random: Random, n: int, letters: str, keeps_order: bool = False
) -> tuple[Parts, Parts]:
    """Draw names for three parts, mostly plain ones, and deal them to the numbers 0 to n - 1.

    Return the same names in two orders. The first is how the instance is to list its parts. In the
    second, entry [k][i] is the name that number i of part k gets. With `keeps_order` the two are
    equal.
    """
    parts = odd_names(random, n, letters) if random.random() < 0.15 else plain_names(n, letters)
    if keeps_order:
        return parts, parts
    if random.random() < 0.15:  # a fault may hang on a numbering that is in order, or reversed
        return parts, [part[:: random.choice([1, -1])] for part in parts]
    return parts, [random.sample(part, n) for part in parts]
