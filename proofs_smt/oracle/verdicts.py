"""The oracle's three answers, which are called *verdicts*: yes, no and unknown.

None of them is true or false, so that `if decide(periods):` cannot mistake an unknown for a no.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from pinwheel.limits import check_timeout, within
from pinwheel.problems.cuts import FEW_TASKS, Cuts, LazyResidues
from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues
from pinwheel.problems.schedules import Problem, check_schedule
from proofs_smt.oracle.shared.arguments import Argument, Step
from proofs_smt.oracle.shared.fillings import has_padding
from proofs_smt.oracle.shared.queries import Query

# *Padding* is the tasks of a period that is a multiple of all the others. They just take the free
# slots, so listing their residues tells a reader nothing. In a list of up to this many tasks they
# are listed anyway, since the oldest version of the file format can hold a schedule only that way.
_MOST_PADDED = 100_000
# A schedule with more residue classes than this finds each residue only when it is asked for.
# Listing a million can take several seconds.
_MOST_UNFOLDED = 250_000


@dataclass(frozen=True)
class _Verdict:
    """The fields that all three verdicts have. The subclasses' docstrings explain them."""

    method: str
    queries: tuple[Query, ...] = field(default=(), kw_only=True, repr=False)
    problem: Problem = field(default="packing", kw_only=True, repr=False)

    def __bool__(self) -> bool:
        raise TypeError("a verdict is not a truth value; use isinstance")


@dataclass(frozen=True)
class Feasible(_Verdict):
    """The verdict that the periods have a schedule. `decide` returns it.

    It cannot be made without a schedule that passes a plain check, so it does not rest on the
    search that found the schedule. Its `word` is "feasible".

    Args:
        method: The names of the methods that found the schedule, with commas between them.
        instance: The periods.
        certificate: The schedule, in the short form in which it was found: a `Cycle` of tasks to
            repeat, or `Cuts` that divide the slots into residue classes. The attribute `schedule`
            has it in the form that is easiest to read.
        queries: The questions to z3 whose answers gave the schedule, if any.
        problem: "packing", "covering" or "exact", as in `decide`.

    Raises:
        Invalid: If the certificate is no schedule for these periods.

    Example:
        The tasks are numbered from 0, in the order of the list.

        >>> from pinwheel import Feasible, decide
        >>> verdict = decide([2, 5])
        >>> isinstance(verdict, Feasible)
        True
        >>> verdict.schedule.slots(6)
        [0, 1, 0, 1, 0, 1]
    """

    word: ClassVar[str] = "feasible"
    instance: Instance = field(repr=False)
    certificate: Cuts | Cycle = field(repr=False)

    def __post_init__(self) -> None:
        check_schedule(self.instance, self.certificate, self.problem)

    @property
    def is_padded(self) -> bool:
        """Whether the list has padding, and too many tasks to be worth listing.

        *Padding* is tasks of one long period that just take the slots which the others leave.
        """
        if not isinstance(self.certificate, Cuts) or self.instance.tasks <= _MOST_PADDED:
            return False
        return self.certificate.has_rest or has_padding(self.instance)

    @cached_property
    def schedule(self) -> Residues | Cycle:
        """The schedule as a cycle of tasks, or as a residue for each task.

        Residues are worked out from the certificate's cuts, and checked again. If they are too
        many to list, each is found only when it is asked for.
        """
        if isinstance(self.certificate, Cycle):
            return self.certificate
        cuts = self.certificate
        if self.is_padded or (cuts.classes > _MOST_UNFOLDED and self.instance.tasks > FEW_TASKS):
            return LazyResidues(cuts, self.instance)
        residues = cuts.unfold(self.instance)
        check_schedule(self.instance, residues, self.problem)
        return residues


@dataclass(frozen=True)
class Infeasible(_Verdict):
    """The verdict that the periods have no schedule. `decide` returns it.

    Unlike a yes, this verdict has not been checked. Call `certify` to get a checked proof. The
    attribute `word` is "infeasible".

    Args:
        method: The name of the method that found the answer.
        reason: Why there is no schedule, in a sentence.
        periods: The periods that are to blame, if the reason singles some out.
        modulus: The number modulo which those periods collide, if there is one.
        queries: The questions to z3 whose answers gave the verdict, if any.
        problem: "packing", "covering" or "exact", as in `decide`.
        instance: All the periods, for `certify`.
        argument: The outline of a proof, for `certify`.

    Example:
        >>> from pinwheel import Infeasible, decide
        >>> verdict = decide([2, 3, 6])
        >>> isinstance(verdict, Infeasible), verdict.periods
        (True, (2, 3))
        >>> [step["rule"] for step in verdict.certify()["steps"]]
        ['rigidity', 'coloring', 'branch']
    """

    word: ClassVar[str] = "infeasible"
    reason: str
    periods: tuple[int, ...] = ()
    modulus: int | None = None
    instance: Instance | None = field(default=None, kw_only=True, repr=False, compare=False)
    argument: Argument = field(default=(), kw_only=True, repr=False, compare=False)

    def after(self, *steps: Step) -> Self:
        """Return a copy of this verdict whose proof begins with these steps.

        A method that has reduced a list to a smaller one passes the steps of that reduction. The no
        for the smaller list then becomes a no for the original. `shared/arguments.py` explains
        steps.
        """
        return replace(self, argument=steps + self.argument)

    def certify(self, timeout: float | None = None) -> dict[str, Any]:
        """Find a proof that there is no schedule, and have it checked by code that uses no solver.

        Args:
            timeout: The most seconds to spend. By default there is no limit.

        Returns:
            The certificate, ready to be written as JSON. docs/certificates.md has its format.

        Raises:
            TimeoutError: If the time runs out.
            TooLarge: If the proof outgrows its memory, or one of the checker's limits.
            Invalid: If the verdict turns out to be unfounded, which is a fault of the oracle.
            ValueError: If the verdict did not come from `decide`.
        """
        from proofs_smt.oracle.certifying.documents import certificate  # slow to import

        if self.instance is None:
            raise ValueError("only a verdict from `decide` can be certified")
        work = partial(certificate, self.instance, self.problem, self.argument)
        return work() if timeout is None else within(check_timeout(timeout), work)


class Cause(StrEnum):
    """Why the oracle has no answer."""

    TIME = "time"  # the timeout ran out
    EFFORT = "effort"  # the rounds ran out
    MEMORY = "memory"  # a search outgrew its memory
    REACH = "reach"  # no method could do more, however long it ran
    CRASH = "crash"  # the solver's process died


@dataclass(frozen=True)
class Unknown(_Verdict):
    """The verdict that the oracle could not tell whether there is a schedule. `decide` returns it.

    It is no evidence for either answer. Its `word` is "unknown".

    Args:
        method: Always "none".
        reason: Why there is no answer, in a sentence.
        cause: The reason as a `Cause`, for a program to read. After "time" or "effort", a longer
            timeout may help. After "reach" it will not. The other two are "memory" and "crash".
        obstacles: The limits that kept one method or another from its work, in words.
        queries: Always empty.
        problem: "packing", "covering" or "exact", as in `decide`.

    Example:
        >>> from pinwheel import Unknown, decide
        >>> verdict = decide([3, 7, 9, 12, 16, 22, 26, 30, 39, 41, 41, 47], rounds=1)
        >>> isinstance(verdict, Unknown), verdict.cause == "effort"
        (True, True)
    """

    word: ClassVar[str] = "unknown"
    reason: str
    cause: Cause = Cause.REACH
    obstacles: tuple[str, ...] = ()


Verdict = Feasible | Infeasible | Unknown
# One method, ready to run on one list. It returns None if it has no verdict in this round.
Attempt = Callable[[], Feasible | Infeasible | None]

# A plain phrase for each name that can appear in a verdict's `method`. The names are stored in
# users' files, so they cannot change. docs/oracle.md explains each.
_METHODS_IN_WORDS = {
    "bundled flow": "cutting the slots into residue classes",
    "chain": "bounding how many slots in a row can be covered",
    "coloring": "working out which periods can share a residue",
    "cutting flow": "cutting the slots into residue classes",
    "density": "adding up the share of the slots that each task takes",
    "digits": "a search over the digits of the residues",
    "even spacing": "spacing the tasks evenly",
    "flat": "a search over all residues",
    "folding": "letting tasks take turns",
    "forced cuts": "cutting the slots into residue classes",
    "gcd": "comparing two periods",
    "grafting": "scheduling some of the tasks apart from the rest",
    "holes": "placing the short periods first",
    "idle slot": "finding a slot that no task can take",
    "merging": "joining tasks of one period into a task of a shorter one",
    "none": "no method",
    "padding": "giving the free slots to the longest period",
    "reuse": "adapting the schedule of an earlier list",
    "rounding flow": "rounding the periods down until they fit together",
    "state search": "an exhaustive search",
    "tree search": "a search for shorter periods that fit together",
    "unfilled class": "finding a residue class that the tasks cannot fill",
    "windows": "a search slot by slot",
}


def method_in_words(method: str) -> str:
    """Turn a verdict's `method` into a phrase for a newcomer, which can follow the word "by".

    A name that this release does not know is kept as it is.

    >>> method_in_words("flat")
    'a search over all residues'
    >>> method_in_words("folding, state search")
    'letting tasks take turns and an exhaustive search'
    """
    phrases = [_METHODS_IN_WORDS.get(name, name) for name in method.split(", ")]
    # Several names have the same phrase. `dict.fromkeys` drops repeats and keeps the order.
    *others, last = dict.fromkeys(phrases)
    return f"{', '.join(others)} and {last}" if others else last
