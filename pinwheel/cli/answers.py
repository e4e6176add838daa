"""Putting a verdict of the oracle into lines for a terminal, or into the fields of JSON."""

from pinwheel.formats.certificates import schedule_fields
from pinwheel.formats.reporting import Note
from pinwheel.problems import Cuts, Instance, Problem, Residues, Schedule
from pinwheel.problems.schedules import IDLE, first_slots
from pinwheel.problems.written import Periods
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict, method_in_words

# A schedule with more classes than this is written as its recipe of cuts, and not as residues.
MOST_RESIDUES = 20_000_000
_MOST_SHOWN = 24  # residues or slots on a terminal


def problem_to_decide(asked: Problem | None, periods: Periods, note: Note) -> Problem:
    """Return the problem of --problem, or else the one that the periods state, or else packing."""
    if asked and periods.problem and asked != periods.problem:
        note(f"the periods are for {periods.problem}, but --problem asks for {asked}")
    return asked or periods.problem or "packing"


def _schedule_to_show(verdict: Feasible, most_classes: int) -> Schedule:
    """Return the verdict's schedule, with a recipe of cuts unfolded only if that is cheap.

    It is not if the recipe has more than `most_classes` classes, unless so few of them go to tasks
    that each can be looked up. Nor is it if the instance has a great many tasks as padding.
    """
    recipe = verdict.certificate
    if isinstance(recipe, Cuts):
        is_long = recipe.classes > most_classes and verdict.instance.tasks > _MOST_SHOWN
        if is_long or verdict.is_padded:
            return recipe
    return verdict.schedule


def verdict_fields(
    verdict: Verdict, slots: int | None, most_residues: int = MOST_RESIDUES
) -> dict[str, object]:
    """Return the JSON fields for a verdict, with the tasks of the first `slots` slots if asked."""
    fields: dict[str, object] = {"verdict": verdict.word, "method": verdict.method}
    if verdict.problem != "packing":
        fields["problem"] = verdict.problem
    if isinstance(verdict, Feasible):
        schedule = _schedule_to_show(verdict, most_residues)
        fields |= schedule_fields(schedule)
        if slots is not None:
            fields["slots"] = first_slots(verdict.instance, schedule, slots, verdict.problem)
    else:
        fields["reason"] = verdict.reason
    if isinstance(verdict, Infeasible) and verdict.periods:
        fields["conflict"] = {"periods": verdict.periods, "modulus": verdict.modulus}
    if isinstance(verdict, Unknown):
        fields["cause"] = verdict.cause
    return fields


def verdict_lines(instance: Instance, verdict: Verdict, slots: int | None) -> list[str]:
    """Return the lines that `solve` prints: the answer, and then its reason or its schedule."""
    lines = [verdict.word]
    if verdict.problem != "packing":
        lines.append(f"  problem   {verdict.problem}")
    method = verdict.method
    if method_in_words(method) != method:
        method += f" ({method_in_words(method)})"
    lines += [f"  tasks     {instance.tasks:,}", f"  method    {method}"]
    if not isinstance(verdict, Feasible):
        return [*lines, f"  reason    {verdict.reason}"]
    schedule = _schedule_to_show(verdict, _MOST_SHOWN)
    if isinstance(schedule, Residues):
        classes = (f"{' '.join(map(str, schedule[period]))} mod {period}" for period in schedule)
        lines.append(f"  residues  {'; '.join(classes)}")
    elif isinstance(schedule, Cuts):
        lines.append("  schedule  checked; --json gives it in full")
    elif slots is None:  # a cycle is shown by its first slots
        slots = _MOST_SHOWN
    if slots is not None:
        lines.append(f"  slots     {slots_text(verdict, slots)}")
    return lines


def slots_text(verdict: Feasible, count: int) -> str:
    """Return the tasks of the first `count` slots, as "0 1 0 - ...", where - is an idle slot."""
    schedule = _schedule_to_show(verdict, _MOST_SHOWN)
    tasks = first_slots(verdict.instance, schedule, count, verdict.problem)
    return " ".join("-" if task == IDLE else str(task) for task in tasks) + " ..."
