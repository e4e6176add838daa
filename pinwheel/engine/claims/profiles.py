"""How much a run generates, and how that is divided into tests.

A *profile* is a named amount of testing, chosen with --hypothesis-profile. A *shard* is the part of
a property's cases that one pytest item tries. A *family* is one source of generated cases in a
property's domain: a Hypothesis strategy, a sampler, or both. A *round* gives each family one shard.
"""

from math import ceil

from hypothesis import settings

from pinwheel.engine.claims.registry import Property, Shard
from pinwheel.engine.generating import SETTINGS

EXAMPLES = {"quick": 4, "default": 40, "thorough": 2000}
# The most examples that one test draws from its strategy. Short tests keep the workers evenly busy,
# and make pytest's percentage a fair measure of progress.
_MOST_IN_A_TEST = 100


def register_profiles() -> None:
    for name, examples in EXAMPLES.items():
        settings.register_profile(name, max_examples=examples, **SETTINGS)


def shards(prop: Property, examples: int) -> list[Shard]:
    """Divide a property into tests, for a profile with this many `examples`.

    Each family gets one test in each round. A profile with many examples has many rounds.
    """
    domain = prop.domain
    if "max_examples" in domain.settings:  # the lemma's own @settings, which no profile changes
        wanted = examples = domain.settings["max_examples"]
        rounds = 1
    else:
        wanted = ceil(examples * domain.share)
        # With `examples / 4`, a large profile gives more rounds, and so more batches from the
        # samplers, even to a domain that wants few examples from its strategy.
        rounds = ceil(max(wanted, examples / 4) / _MOST_IN_A_TEST)
    # A sampler gives a whole batch in each round, or in a small profile a part of one.
    batch_share = min(1, examples / EXAMPLES["default"])

    found: list[Shard] = []
    for number in range(rounds):
        for family in domain.family_names:
            is_first = not found  # only the first test also tries the enumerated and fixed cases
            each = ceil(wanted / rounds)
            found.append(Shard(prop, family, number, each, is_first, batch_share=batch_share))
    if domain.scale:
        found.append(Shard(prop, "", 0, 0, exhaustive=False, at_size=True))
    return found
