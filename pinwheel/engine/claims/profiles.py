"""How much a run generates, and how that is divided into tests."""

from math import ceil

from hypothesis import settings

from pinwheel.engine.claims.registry import Property, Shard
from pinwheel.engine.generating import SETTINGS

EXAMPLES = {"quick": 4, "default": 40, "thorough": 2000}
# Short tests keep workers evenly busy, and make pytest's percentage a fair measure of progress.
_SHARD = 100


def register_profiles() -> None:
    for name, examples in EXAMPLES.items():
        settings.register_profile(name, max_examples=examples, **SETTINGS)


def shards(prop: Property, examples: int) -> list[Shard]:
    each = ceil(examples * prop.domain.share)
    count = ceil(each / _SHARD)
    small = [
        Shard(prop, family, number, ceil(each / count), exhaustive=number == index == 0)
        for number in range(count)
        for index, family in enumerate(prop.domain.families)
    ]
    return small + [Shard(prop, "", 0, 0, exhaustive=False, at_size=True)] * bool(prop.domain.scale)
