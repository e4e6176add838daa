"""A certificate is a list of steps. Each reduces one open claim to further claims, or to none."""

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
    """The oldest version that has these steps' rules, so that old releases read what they can."""
    return max((SINCE.get(step["rule"], 1) for step in steps), default=1)


def check_refutation(document: Fields) -> None:
    """Raise `Invalid` unless the document proves that its periods have no schedule.

    `Malformed` means that it is no certificate, and `TooLarge` that it is past a limit.
    """
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Malformed(f'"format" must be "{FORMAT}"')
    if (version := document.get("version", 0)) not in range(1, VERSION + 1):
        raise Malformed(f"this release reads versions 1 to {VERSION} only")
    if document.get("verdict", "infeasible") != "infeasible":
        raise Malformed('"verdict" must be "infeasible"')
    if (problem := document.get("problem", "packing")) not in PROBLEMS:
        raise Malformed(f'"problem" must be one of {", ".join(PROBLEMS)}')
    if not isinstance(steps := document.get("steps"), list):
        raise Malformed('"steps" must be a list')
    _check_steps(NoSchedule.of(problem, counted(document, "periods")), enumerate(steps, start=1))
    if (needed := least_version(steps)) > version:
        raise Malformed(f"it has version {version}, but uses a rule of version {needed}")


def _check_steps(goal: Claim, steps: Iterator[tuple[int, Fields]]) -> None:
    proved: set[Claim] = set()
    # A claim counts as proved only once all that it was reduced to are, so none rests on itself.
    pending, held = [(goal, False)], 0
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
            if (held := held + sum(map(_size, cases)) + _groups(claim, cases)) > MAX_HELD:
                raise TooLarge(f"step {number}: the claims so far are too many to hold")
            pending += [(claim, True), *((case, False) for case in reversed(cases))]
    require(next(steps, None) is None, "steps are left over after the last case")


def apply(claim: Claim, step: Fields) -> list[Claim]:
    """The claims that together imply this one, by the step's rule."""
    if not isinstance(step, dict) or type(rule := step.get("rule")) is not str or rule not in RULES:
        raise Malformed(f'"rule" must be one of {", ".join(RULES)}')
    check, kinds = RULES[rule]
    kind = "cover" if isinstance(claim, NoCover) else claim.problem
    require(kind in kinds, f'the rule does not apply to a claim of kind "{kind}"')
    return check(claim, step)


def _size(claim: Claim) -> int:
    if isinstance(claim, NoCover):
        return 40 + 4 * len(claim.periods)
    return 80 + sum(20 + (a * count).bit_length() // 64 for a, count in claim.tasks.runs)


def _groups(claim: Claim, cases: list[Claim]) -> int:
    """The size of the groups, counted where they are made: all later cases share them."""
    made = [case for case in cases if isinstance(case, NoCover) and isinstance(claim, NoSchedule)]
    return sum(10 + len(group) for case in made for group in case.groups)
