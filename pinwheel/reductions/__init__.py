"""The chain of reductions as steps that a variant can override, and the base of any other."""

from pinwheel.reductions.direct import Direct
from pinwheel.reductions.gadgets import Diamond, Gadget, GadgetReduction
from pinwheel.reductions.markers import Block, LocalPhases, MarkerReduction, Phases
from pinwheel.reductions.own import Problem, Reduction
from pinwheel.reductions.primes import primes_above
from pinwheel.reductions.rings import Place, RingReduction


class Construction(RingReduction, GadgetReduction, MarkerReduction):
    """The whole chain, from a formula through 3DM and triangle partition to pinwheel packing.

    A variant is a subclass. Every step reaches the others through `self`, so overriding one step
    changes all that is built on it.
    """


# The names that `--reduction` takes.
REDUCTIONS: dict[str, type[Construction | Direct]] = {
    "paper": Construction,
    "direct": Direct,
}

__all__ = [
    "REDUCTIONS",
    "Block",
    "Construction",
    "Diamond",
    "Direct",
    "Gadget",
    "GadgetReduction",
    "LocalPhases",
    "MarkerReduction",
    "Phases",
    "Place",
    "Problem",
    "Reduction",
    "RingReduction",
    "primes_above",
]
