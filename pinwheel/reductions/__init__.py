"""The chain of reductions as steps that a variant can override, and the base of any other."""

from pinwheel.reductions.direct import Direct
from pinwheel.reductions.gadgets import Diamond, Gadget, GadgetReduction
from pinwheel.reductions.markers import Block, LocalPhases, MarkerReduction, Phases
from pinwheel.reductions.own import Problem, Reduction
from pinwheel.reductions.primes import primes_above
from pinwheel.reductions.rings import Place, RingReduction


class Construction(RingReduction, GadgetReduction, MarkerReduction):
    """The reductions from a formula to 3DM, from 3DM to a graph, and from a graph to periods.

    The last two are the paper's. The class takes no arguments, and each method is one step:

    - `three_dm`, `graph` and `instance` turn an instance of one problem into one of the next.
    - `ring_matching`, `gadget_partition` and `schedule` do the same with a solution.
    - `partition`, `matching` and `assignment` turn a solution back. All six raise `Invalid` if what
      they are given is no solution.

    To try a variant, subclass it and override a step. Every step calls the others through `self`,
    so the change reaches all that is built on it. `docs/variants.md` lists the steps.

    Example:
        >>> from pinwheel import Construction, Graph
        >>> triangle = Graph(["a"], ["b"], ["c"], ["ab", "bc", "ca"])
        >>> paper = Construction()
        >>> paper.instance(triangle).counts
        {5: 3, 15: 6}
        >>> schedule = paper.schedule(triangle, [("a", "b", "c")])
        >>> paper.partition(triangle, schedule)
        (('a', 'b', 'c'),)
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
