"""Strategies for pinwheel instances and exact covering systems."""

from fractions import Fraction

from hypothesis import strategies as st

from pinwheel.problems import Instance

from .building import built
from .sizes import check_bounds, sizes

Class = tuple[int, int]  # (residue, modulus)

# Lines in three directions through a 2 × 3 × 5 grid, and the six points that they leave. No
# sequence of cuts builds this system, because its moduli have no common factor.
_LINES = [(0, 6), (4, 6), (1, 10), (3, 10), (5, 10), (7, 10), (14, 15)]
_UNCUTTABLE = _LINES + [(t, 30) for t in range(30) if all(t % a != r for r, a in _LINES)]
# The ways to *cut* a class into smaller ones. Each is itself an exact covering system, with its
# largest modulus last. The cuts into 2 and 3 are listed twice, so that they are drawn more often.
_CUTS = [[(r, q) for r in range(q)] for q in (2, 3, 2, 5, 3, 7)] + [_UNCUTTABLE]


def pinwheel_instances(
    *, min_tasks: int = 1, max_tasks: int = 6, max_period: int = 20
) -> st.SearchStrategy[Instance]:
    """A strategy for lists of periods, of any density and in any order.

    Args:
        min_tasks: The fewest periods in a list.
        max_tasks: The most periods in a list.
        max_period: The longest period.

    Raises:
        InvalidArgument: Unless 1 <= min_tasks <= max_tasks, and 1 <= max_period.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import pinwheel_instances
        >>> find(pinwheel_instances(min_tasks=2), lambda instance: True).tasks
        2
    """
    check_bounds("tasks", min_tasks, max_tasks)
    periods = sizes("period", 1, max_period, least=1)
    # `roomy` draws only longer periods. Without it, nearly every list of several tasks would be too
    # dense to be of interest.
    roomy = st.integers(min(max_tasks, max_period) // 2 + 1, max_period)
    return built(st.lists(periods | roomy, min_size=min_tasks, max_size=max_tasks), Instance.of)


def covering_systems(
    *, max_tasks: int = 40, max_period: int = 1000
) -> st.SearchStrategy[list[Class]]:
    """A strategy for lists of (residue, modulus) in which each integer lies in exactly one class.

    Such a list is a schedule of density one. Most are made by cutting a class into equal parts
    again and again, but some cannot be made that way.

    Args:
        max_tasks: The most classes in a list.
        max_period: The largest modulus.

    Raises:
        InvalidArgument: If either is below 1.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import covering_systems
        >>> find(covering_systems(), lambda system: len(system) > 1)
        [(0, 2), (1, 2)]
    """
    check_bounds("tasks", 1, max_tasks)
    check_bounds("period", 1, max_period)

    def refine(steps: list[tuple[int, list[Class]]]) -> list[Class]:
        """Start from all the integers. Each step picks a class, and cuts it if there is room."""
        system = [(0, 1)]
        for place, cut in steps:
            r, a = system[place % len(system)]
            pieces = [(r + a * s, a * b) for s, b in cut]
            if len(system) + len(cut) - 1 <= max_tasks and pieces[-1][1] <= max_period:
                system.remove((r, a))
                system += pieces
        return system

    steps = st.tuples(st.integers(0, max_tasks), st.sampled_from(_CUTS))
    return built(st.lists(steps, max_size=max_tasks), refine).flatmap(st.permutations)


def dense_instances(*, max_tasks: int = 8, max_period: int = 60) -> st.SearchStrategy[Instance]:
    """A strategy for lists of periods whose density is exactly one, with or without a schedule.

    Args:
        max_tasks: The most periods in a list.
        max_period: The longest period.

    Raises:
        InvalidArgument: If either is below 1.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import dense_instances
        >>> list(find(dense_instances(), lambda instance: instance.tasks > 1).periods())
        [2, 2]
    """
    check_bounds("tasks", 1, max_tasks)
    check_bounds("period", 1, max_period)

    def refine(steps: list[tuple[int, int]]) -> Instance:
        """Start from one task. Each step trades a task for several of the same total density."""
        periods = [1]
        for place, choice in steps:
            a = periods[place % len(periods)]
            # If 1/a - 1/b = c/d, the task can be traded for one of period b and c of period d.
            trades = [
                [b, *[rest.denominator] * rest.numerator]
                for b in range(a + 1, max_period + 1)
                if (rest := Fraction(1, a) - Fraction(1, b)).denominator <= max_period
                and len(periods) + rest.numerator <= max_tasks
            ]
            if trades:
                periods.remove(a)
                periods += trades[choice % len(trades)]
        return Instance.of(periods)

    steps = st.tuples(st.integers(0, max_tasks), st.integers(0, max_period))
    return built(st.lists(steps, max_size=max_tasks), refine)
