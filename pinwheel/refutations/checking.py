"""The loop that checks a certificate, step by step.

A *claim* says that some tasks have no schedule. A *step* names a *rule*, which replaces a claim
with further claims that together imply it: its *cases*. A step with no case closes its claim.
For the periods 2 3 4, the single step {"rule": "density"} does that: 1/2 + 1/3 + 1/4 exceeds one.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.schedules import PROBLEMS
from pinwheel.refutations import arithmetic, clauses, colorings, digits, states
from pinwheel.refutations.claims import Claim, NoCover, NoSchedule, require
from pinwheel.refutations.fields import Fields, Malformed, counted

FORMAT = "pinwheel-refutation"
VERSION = 2  # the newest
# Every claim stays in memory. This bounds their machine words, added up.
MAX_HELD = 50_000_000

# For each rule, its check and the claims that it applies to.
RULES: dict[str, tuple[Callable[[Any, Fields], list[Any]], tuple[str, ...]]] = {
    "density": (arithmetic.density, PROBLEMS),
    "rigidity": (arithmetic.rigidity, ("packing", "covering")),
    "sublist": (arithmetic.sublist, ("packing", "exact")),
    "shorten": (arithmetic.shorten, ("packing", "covering")),
    "cut": (arithmetic.cut, ("exact",)),
    "rescale": (arithmetic.rescale, ("exact",)),
    "coarsen": (arithmetic.coarsen, ("exact",)),
    "confine": (arithmetic.confine, ("exact",)),
    "merge": (arithmetic.merge, ("exact",)),
    "coloring": (colorings.coloring, ("exact",)),
    "idle": (colorings.idle, ("exact",)),
    "branch": (colorings.branch, ("cover",)),
    "flat": (clauses.flat, ("exact",)),
    "digits": (digits.digits, ("exact",)),
    "stretch": (clauses.stretch, ("packing", "covering")),
    "states": (states.states, ("packing", "covering")),
    "holes": (states.holes, ("packing",)),
    "chain": (states.chain, ("covering",)),
}
# The version that brought each rule, if it was not the first.
SINCE = {"idle": 2, "digits": 2, "holes": 2, "chain": 2}


def least_version(steps: Iterable[Fields]) -> int:
    """Return the oldest version of the format that has the rules of all these steps."""
    return max((SINCE.get(step["rule"], 1) for step in steps), default=1)


def check_refutation(document: Fields) -> None:
    """Raise `Invalid` unless the document proves that its periods have no schedule.

    `Malformed` means that it is no certificate, and `TooLarge` that it is past a limit.
    """
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Malformed(f'"format" must be "{FORMAT}"')
    version = document.get("version", 0)
    if version not in range(1, VERSION + 1):
        raise Malformed(f"this release reads versions 1 to {VERSION} only")
    if document.get("verdict", "infeasible") != "infeasible":
        raise Malformed('"verdict" must be "infeasible"')
    problem = document.get("problem", "packing")
    if problem not in PROBLEMS:
        raise Malformed(f'"problem" must be one of {", ".join(PROBLEMS)}')
    steps = document.get("steps")
    if not isinstance(steps, list):
        raise Malformed('"steps" must be a list')
    _check_steps(NoSchedule.of(problem, counted(document, "periods")), enumerate(steps, start=1))
    needed = least_version(steps)
    if needed > version:
        raise Malformed(f"it has version {version}, but uses a rule of version {needed}")


def _check_steps(goal: Claim, steps: Iterator[tuple[int, Fields]]) -> None:
    """Prove the goal depth first, using up one numbered step for each claim that is new."""
    proved: set[Claim] = set()
    # Each entry is a claim, and whether its step has been read. Such an entry lies below its
    # cases, so the claim counts as proved only once they all are, and none can rest on itself.
    pending = [(goal, False)]
    held = 0  # an estimate of the machine words of all claims so far
    while pending:
        claim, is_reduced = pending.pop()
        if is_reduced:
            proved.add(claim)
        elif claim not in proved:
            number, step = next(steps, (0, {}))
            require(number, "the steps end before every case is refuted")
            try:
                cases = apply(claim, step)
            except Invalid as error:
                raise Invalid("step", f"step {number} ({step['rule']}): {error}", number) from None
            except (Malformed, TooLarge) as error:
                raise type(error)(f"step {number}: {error}") from None
            held += sum(map(_size, cases)) + _size_of_new_groups(claim, cases)
            if held > MAX_HELD:
                raise TooLarge(f"step {number}: the claims so far are too many to hold")
            pending += [(claim, True), *((case, False) for case in reversed(cases))]
    require(next(steps, None) is None, "steps are left over after the last case")


def apply(claim: Claim, step: Fields) -> list[Claim]:
    """Check one step, and return its cases: the claims that together imply this one."""
    rule = step.get("rule") if isinstance(step, dict) else None
    if type(rule) is not str or rule not in RULES:
        raise Malformed(f'"rule" must be one of {", ".join(RULES)}')
    check, kinds = RULES[rule]
    kind = "cover" if isinstance(claim, NoCover) else claim.problem
    require(kind in kinds, f'the rule does not apply to a claim of kind "{kind}"')
    return check(claim, step)


def _size(claim: Claim) -> int:
    """Estimate the machine words that a claim takes: some for itself, and some for each period."""
    if isinstance(claim, NoCover):
        return 40 + 4 * len(claim.periods)
    return 80 + sum(20 + (a * count).bit_length() // 64 for a, count in claim.tasks.runs)


def _size_of_new_groups(claim: Claim, cases: list[Claim]) -> int:
    """Estimate the machine words of the groups that a step makes. Later cases only share them."""
    made = [case for case in cases if isinstance(case, NoCover) and isinstance(claim, NoSchedule)]
    return sum(10 + len(group) for case in made for group in case.groups)
