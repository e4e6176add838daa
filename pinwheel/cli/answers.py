"""A verdict in words and as the fields of a JSON document."""

from pinwheel.formats.certificates import schedule_fields
from pinwheel.problems import Cuts, Instance, Residues, Schedule
from pinwheel.problems.schedules import IDLE, first_slots
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict

# With more tasks than this, the certificate stays a recipe of cuts.
MOST_RESIDUES = 20_000_000
_MOST_SHOWN = 24


def _schedule(verdict: Feasible, most_classes: int) -> Schedule:
    if isinstance(recipe := verdict.certificate, Cuts):
        is_long = recipe.classes > most_classes and verdict.instance.tasks > _MOST_SHOWN
        if is_long or verdict.is_padded:
            return recipe
    return verdict.schedule


def verdict_fields(
    verdict: Verdict, slots: int | None, most_residues: int = MOST_RESIDUES
) -> dict[str, object]:
    fields: dict[str, object] = {"verdict": verdict.word, "method": verdict.method}
    if verdict.problem != "packing":
        fields["problem"] = verdict.problem
    if isinstance(verdict, Feasible):
        schedule = _schedule(verdict, most_residues)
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
    lines = [verdict.word, f"  tasks     {instance.tasks:,}", f"  method    {verdict.method}"]
    if verdict.problem != "packing":
        lines.insert(1, f"  problem   {verdict.problem}")
    if not isinstance(verdict, Feasible):
        return [*lines, f"  reason    {verdict.reason}"]
    schedule = _schedule(verdict, _MOST_SHOWN)
    if isinstance(schedule, Residues):
        classes = (f"{' '.join(map(str, schedule[a]))} mod {a}" for a in schedule)
        lines.append(f"  residues  {'; '.join(classes)}")
    elif isinstance(schedule, Cuts):
        lines.append("  schedule  checked; --json gives it in full")
    elif slots is None:
        slots = _MOST_SHOWN
    if slots is not None:
        lines.append(f"  slots     {slots_text(verdict, slots)}")
    return lines


def slots_text(verdict: Feasible, count: int) -> str:
    schedule = _schedule(verdict, _MOST_SHOWN)
    tasks = first_slots(verdict.instance, schedule, count, verdict.problem)
    return " ".join("-" if task == IDLE else str(task) for task in tasks) + " ..."
