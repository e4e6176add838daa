"""How much a run generates, and how that is divided into tests."""

from math import ceil
from typing import Any

from hypothesis import HealthCheck, Phase, settings

from pinwheel.engine.claims.registry import Property, Shard

EXAMPLES = {"quick": 4, "default": 40, "thorough": 2000}
# Short tests keep workers evenly busy, and make pytest's percentage a fair measure of progress.
_SHARD = 100
# Set in full, since under CI=true a profile would inherit Hypothesis's own `ci` settings.
SETTINGS: dict[str, Any] = {
    "deadline": None,
    "derandomize": False,
    "database": None,
    "print_blob": False,
    "report_multiple_bugs": False,
    "phases": [Phase.generate, Phase.shrink],
    "suppress_health_check": [HealthCheck.too_slow],
}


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
