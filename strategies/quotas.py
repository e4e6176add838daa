"""Drawing instances so that every shape is met, whatever the seed.

A *shape* is a feature that the definition of a problem allows, such as "every degree is 6". A
*band* is a range of sizes. A *quota* asks for an instance of one shape, with one answer, in one
band. Hypothesis gives no control over how often it draws what, so the quotas are filled from a
plain seed.

A *whole* shape describes the entire instance, and a *local* one only some place in it. A *light*
instance has as little as possible beside its shape.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from random import Random
from typing import Generic, NamedTuple, TypeVar

Value = TypeVar("Value")

# A shape that is hard to build fails on most attempts, but an attempt takes under a millisecond.
_ATTEMPTS = 2_000
# A shape of the whole instance is seldom met by chance, so its quota is for more than one.
_OF_A_WHOLE_SHAPE = 2


@dataclass(frozen=True)
class Shape(Generic[Value]):
    """A shape, and a way to build instances that have it.

    `attempt(random, size, answer, is_light)` tries once. It may return None, or an instance that
    turns out to have another shape or answer. With `is_light`, it adds as little as it can beside
    the shape. `least_yes` and `least_no` are the sizes from which it is tried for that answer.
    They are None where the shape rules the answer out.
    """

    name: str
    attempt: Callable[[Random, int, bool, bool], Value | None]
    least_yes: int | None
    least_no: int | None
    is_whole: bool = False  # it describes the whole instance, and not one spot in it

    def sizes(self, band: range, answer: bool) -> range:
        """The sizes of the band at which this shape can be built with this answer."""
        least = self.least_yes if answer else self.least_no
        return range(0) if least is None else range(max(least, band.start), band.stop)


class Quota(NamedTuple):
    shape: str
    answer: bool
    band: range


class Drawn(NamedTuple, Generic[Value]):
    """An instance, its answer, and the names of its shapes. The most telling name is the first."""

    instance: Value
    answer: bool
    shapes: tuple[str, ...]


@dataclass(frozen=True)
class Catalogue(Generic[Value]):
    """All the shapes of one problem, and what is needed to fill their quotas."""

    shapes: tuple[Shape[Value], ...]
    shapes_of: Callable[[Value], Collection[str]]  # read from the instance, however it was built
    answer_of: Callable[[Value], bool]
    # `sample(random, size, answer, is_light)` draws an instance for no shape in particular. It aims
    # for `answer`, unless that is None. It supplies the rest once the quotas are filled.
    sample: Callable[[Random, int, bool | None, bool], Value]

    def described(self, instance: Value, first: str = "") -> Drawn[Value]:
        """Find the answer and the shapes of an instance. `first` is the one it was built for."""
        found = self.shapes_of(instance)
        names = [shape.name for shape in self.shapes if shape.name in found]
        names.sort(key=lambda name: name != first)
        return Drawn(instance, self.answer_of(instance), tuple(names))

    def any_shape(self, random: Random, size: int, answer: bool | None = None) -> Value | None:
        """Build an instance of this size for a shape chosen at random.

        Return None if no shape fits the size, or the one attempt fails. The instance is likely to
        have `answer`. That is not checked, since the instance may be large.
        """
        if answer is None:
            answer = random.random() < 0.5
        possible = [shape for shape in self.shapes if shape.sizes(range(size, size + 1), answer)]
        whole = [shape for shape in possible if shape.is_whole]
        # Half of the choices go to whole shapes, since an instance has many local ones at once.
        if whole and random.random() < 0.5:
            possible = whole
        return random.choice(possible).attempt(random, size, answer, False) if possible else None


@dataclass(frozen=True)
class Demand(Generic[Value]):
    """What one kind of property wants to be tried on."""

    catalogue: Catalogue[Value]
    counts: Mapping[range, int]  # how many distinct instances to draw in each band
    answers: tuple[bool, ...] = (True, False)
    accepts: Callable[[Value], bool] = lambda _: True
    # Whether a shape has no quota in a band, because such instances would cost too much.
    leaves_out: Callable[[Shape[Value], range], bool] = lambda *_: False
    is_light: bool = False  # ask for instances with little in them beside their shape

    def quotas(self) -> list[Quota]:
        """List a quota for each band, shape and answer that can be built and is not left out."""
        return [
            Quota(shape.name, answer, band)
            for band in self.counts
            for shape in self.catalogue.shapes
            for answer in self.answers
            if shape.sizes(band, answer) and not self.leaves_out(shape, band)
        ]

    def draw(self, random: Random, share: float = 1) -> tuple[list[Drawn[Value]], list[Quota]]:
        """Draw this `share` of the instances. Return them, and the quotas that they leave unmet."""
        drawn: list[Drawn[Value]] = []
        met: Counter[Quota] = Counter()
        for band, count in self.counts.items():
            found: dict[Value, Drawn[Value]] = {}
            for one in self._candidates(random, band, met):
                if one.instance not in found:
                    found[one.instance] = one
                    met.update(Quota(name, one.answer, band) for name in one.shapes)
                if len(found) >= share * count:
                    break
            drawn += found.values()
        return drawn, [quota for quota in self.quotas() if not met[quota]]

    def _candidates(
        self, random: Random, band: range, met: Counter[Quota]
    ) -> Iterator[Drawn[Value]]:
        """Yield an instance for each quota of the band that is still open, and then any others.

        `met` counts the instances that meet each quota. The caller updates it between yields, so a
        quota that an earlier instance met in passing is skipped. The caller also stops when it has
        enough.
        """
        shapes = {shape.name: shape for shape in self.catalogue.shapes}
        quotas = [quota for quota in self.quotas() if quota.band == band]
        random.shuffle(quotas)
        # Whole shapes go first, since their instances meet many of the other quotas in passing.
        quotas.sort(key=lambda quota: not shapes[quota.shape].is_whole)
        for times in range(1, _OF_A_WHOLE_SHAPE + 1):
            for quota in quotas:
                shape = shapes[quota.shape]
                if met[quota] < times and (times == 1 or shape.is_whole):
                    yield from self._built(random, shape, quota)
        only_answer = self.answers[0] if len(self.answers) == 1 else None
        for number in range(_ATTEMPTS * self.counts[band]):
            # Most sizes are small, so the largest of the band is asked for once.
            size = _mostly_small(random, band) if number else band[-1]
            instance = self.catalogue.sample(random, size, only_answer, self.is_light)
            if self.accepts(instance):
                one = self.catalogue.described(instance)
                if one.answer in self.answers:
                    yield one

    def _built(self, random: Random, shape: Shape[Value], quota: Quota) -> Iterator[Drawn[Value]]:
        """Yield one instance that meets the quota, or none if all attempts fail."""
        sizes = shape.sizes(quota.band, quota.answer)
        for _ in range(_ATTEMPTS):
            size = _mostly_small(random, sizes)
            instance = shape.attempt(random, size, quota.answer, self.is_light)
            if instance is None or shape.name not in self.catalogue.shapes_of(instance):
                continue
            if self.accepts(instance):
                one = self.catalogue.described(instance, first=shape.name)
                if one.answer == quota.answer:
                    yield one
                    return


def _mostly_small(random: Random, sizes: range) -> int:
    """Draw a size. A large instance costs more, so one of twice the size is a quarter as likely."""
    return random.choices(sizes, [1 / size**2 for size in sizes])[0]
