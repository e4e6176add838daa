"""What a file given to `verify` claims: which problem, which periods and which schedule.

JSON keys, labelled lines and the columns of a table all become fields. Each field is used, or is
known to carry no meaning, or is named in a refusal.
"""

import re
from functools import cache, partial
from typing import Any, NamedTuple

from pinwheel.formats.alphabets import BY_POSITION, Misfit, Reading, all_of, best_of
from pinwheel.formats.certificates import FORMAT, certificate_of, check_heading, problem_of
from pinwheel.formats.documents import positive, to_document
from pinwheel.formats.labels import (
    SCHEDULE_ROLES,
    USED_ROLES,
    Fields,
    fields_of,
    folded,
    is_descriptive,
    problem_named,
    role,
)
from pinwheel.formats.literals import parse_json, past_comments
from pinwheel.formats.markup import plain
from pinwheel.formats.periods import parse_named_periods
from pinwheel.formats.reporting import BadInput, Note, check_limit, counted, listed, unheard
from pinwheel.formats.schedule_text import fields_in, sections
from pinwheel.formats.tables import Table
from pinwheel.formats.timetables import MAX_CHARACTERS, Reader, cells_of
from pinwheel.problems import Instance, Problem
from pinwheel.problems.written import Certified, Congruences, Periods, Word

_OBJECT = re.compile(r"""\{\s*+(?:["'}\u201c]|//|/\*|\Z|[^\W\d]\w++\s*+:)""")

_PROBLEM_HINT = re.compile(r'\b(?:covering\b|exact(?=\W*$|"))', re.M)


class Expected(Periods):
    """Periods that a program expects a file to be for, as opposed to those that a user gives.

    Their order says nothing about the file, so a file that lists them keeps its own order.
    """


class Claim(NamedTuple):
    """That the schedule solves the problem. `line` is 0 unless each line has a schedule.

    Claims with the same `line` are rival readings of one schedule.
    """

    periods: Periods
    schedule: Word | Congruences | Certified
    problem: Problem
    line: int = 0

    @property
    def instance(self) -> Instance:
        return self.periods.instance


def document_in(text: str) -> Fields | None:
    """The JSON object that the text holds, if it does."""
    if not _OBJECT.match(text, past_comments(text)):
        text = plain(text, unheard)
        if not _OBJECT.match(text, past_comments(text)):
            return None
    if isinstance(document := parse_json(text), dict):
        return document
    if any(role(key) in ("word", "schedule") or key == "periods" for key in document[0]):
        raise BadInput("expected one JSON object; check each by itself")
    return {"schedule": document}


def parse_claims(
    text: str, given: Periods | None = None, asked: Problem | None = None, note: Note = unheard
) -> list[Claim]:
    """Of a text that is not a JSON object."""
    check_limit(len(text), MAX_CHARACTERS, "characters in a written schedule")
    claims = []
    for line, part in sections(text, note):
        try:
            found = claims_of(fields_in(part, given, note), given, asked, note)
        except BadInput as error:
            cause = str(error).removeprefix("line 1: ")
            raise (BadInput(f"line {line}: {cause}") if line else error) from None
        claims += [claim._replace(line=line) for claim in found]
    return claims


def claims_of(
    document: Fields, given: Periods | None, asked: Problem | None, note: Note = unheard
) -> list[Claim]:
    """The readings that fit the tasks best. Whether a schedule is valid plays no part."""
    names = set(map(folded, given.names if given else ()))
    if document and not names.isdisjoint(map(folded, document)) and "periods" not in document:
        fields = {"schedule": document}  # its keys are tasks, whatever else they could mean
    else:
        check_heading(fields_of(document))
        fields = _by_role(document, given)
    problem = _problem(fields, given, asked)
    best = best_of(_readings(fields, given, note), lambda reading: reading.misfit)
    return [Claim(periods, schedule, problem) for _, periods, schedule in best]


def check_order(text: str, claim: Claim) -> None:
    """Offsets do not go by position if a comment or a remark has the names in another order."""
    if claim.periods.names and claim.schedule.form.endswith(BY_POSITION):
        names = list(map(folded, claim.periods.names))
        said = list(filter(set(names).__contains__, map(folded, re.findall(r"\w+", text))))
        if sorted(said := said[-len(names) :]) == sorted(names) and said != names:
            raise BadInput(f"the offsets could be in the order {listed(said)}; give each its name")


def hinted_claims(text: str, claims: list[Claim]) -> list[Claim]:
    """Return the claims again for each other problem that a title, comment or remark mentions."""
    opening = text[:1000].lower()
    if claims[0].problem != "packing" or re.search(f"packing|{FORMAT}", opening):
        return []
    hints = sorted(set(_PROBLEM_HINT.findall(opening)))
    return [claim._replace(problem=hint) for hint in hints for claim in claims]


def refutation_in(document: Fields, given: Periods | None, asked: Problem | None) -> Fields:
    """With its periods and its problem filled in. The order of the periods plays no part."""
    document = fields_of(document)
    fields = _by_role({key: value for key, value in document.items() if key != "steps"})
    if others := sorted(fields.keys() - {"period", "problem"}):
        raise BadInput(f"the certificate of a no cannot hold a {others[0]}")
    own = parse_named_periods(fields["period"]) if "period" in fields else None
    periods = _reconciled(own, given)[0]
    instance = to_document(periods.instance) if periods else {}
    return document | instance | {"problem": _problem(fields, given, asked)}


def _problem(fields: Fields, given: Periods | None, asked: Problem | None) -> Problem:
    named = fields.pop("problem", None)
    asked = asked or (given.problem if given else None)
    return problem_of({"problem": problem_named(named) or named}, asked)


def _by_role(document: Fields, periods: Periods | None = None) -> Fields:
    """Keyed by role, without the remarks. An object that wraps such fields is opened."""
    keys: dict[str, str] = {}
    fields, pending = {}, list(document.items())
    for key, value in pending:
        kind = _role(key, value, periods)
        if _is_wrapper(key, value):
            pending += value.items()
        elif kind in keys:
            raise BadInput(f"{listed([keys[kind], key])} could each be the {kind}; keep only one")
        elif kind != "remark":
            keys[kind or key], fields[kind or key] = key, value
    if not fields.keys() & USED_ROLES and len(fields) == len(document) > 0:
        return {"schedule": document}  # each task with its offset, or each slot with its task
    if unknown := [key for kind, key in keys.items() if kind not in USED_ROLES]:
        raise BadInput(
            f"{listed(unknown)} could change what the schedule means; "
            'remove whatever does not, or call it "note"'
        )
    return fields


def _role(key: str, value: Any, periods: Periods | None) -> str:
    match role(key), value:
        case _, Table():
            return "schedule"
        case "remark", [str(), str(), *_] if periods and periods.names:
            cells = set(map(folded, map(str, value)))  # names bind under any heading
            if len(cells) > 1 and cells <= set(map(folded, periods.names)):
                return "task"
        case "task", int():
            return "size"
        case "task", str() if is_descriptive(key.lower()):  # the name of the whole
            return "remark"
        case "problem", "schedule" | "pinwheel":
            return "remark"
    return role(key).replace("window", "period")


def _is_wrapper(key: str, value: Any) -> bool:
    if not isinstance(value, dict) or "parts" in value or key == "conflict":
        return False
    return any(
        role(inner) in ("word", "schedule", "classes", "period", "problem")
        or (role(inner) == "residue" and inner.endswith("s"))
        for inner, member in value.items()
        if isinstance(member, list | dict | str)
    )


def _readings(fields: Fields, given: Periods | None, note: Note) -> list[Reading]:
    fields = dict(fields)
    if "modulus" in fields and not fields.keys() & {"residue", "period"}:
        fields["period"] = fields.pop("modulus")
    if "task" in fields and not fields.keys() & SCHEDULE_ROLES:
        fields["schedule"] = fields.pop("task")
    if "task" in fields and "period" not in fields and not _has_columns(fields):
        fields["period"] = fields.pop("task")
    if "residue" not in fields and (table := _as_table(fields.get("period"))):
        fields.setdefault("schedule", table)
    own = _own_periods(fields, note)
    lists = _reconciled(own, given)
    if "residue" in fields and "task" not in fields:
        lists = lists[:1]  # the residues stand beside the file's own periods
    return all_of(partial(_for_periods, fields, periods, note) for periods in lists)


def _has_columns(fields: Fields) -> bool:
    """Whether the tasks, if it lists them, label the rows of the schedule."""
    return any(isinstance(fields.get(k), list | str) for k in ("residue", "slot", "classes"))


def _own_periods(fields: Fields, note: Note) -> Periods | None:
    """Takes them from the fields. Where each row has a task and its period, the task has a name."""
    if "period" not in fields:
        return None
    value, tasks = fields.pop("period"), fields.get("task")
    if not _has_columns(fields):
        fields.pop("task", None)
    if tasks is None:
        return parse_named_periods(value, note)
    names = cells_of(tasks)
    if "slot" in fields:  # a task has a row for each of its turns
        turns = dict.fromkeys(zip(names, cells_of(value), strict=False))
        names, value = [n for n, a in turns if a], [a for _, a in turns if a]
    periods = parse_named_periods(value, note)
    if len(names) != periods.instance.tasks:
        raise BadInput(f"there are {len(names):,} tasks but {periods.instance.tasks:,} periods")
    return periods._replace(names=tuple(names))


def _reconciled(own: Periods | None, given: Periods | None) -> list[Periods | None]:
    """Two lists must have the same periods. If their orders differ, either could be meant."""
    if not own or not given:
        return [own or given]
    if isinstance(given, Expected):
        if own.instance.counts != given.instance.counts:
            raise BadInput(f"it is for other periods: {_difference(own.instance, given.instance)}")
        return [own]
    mine, theirs = (
        sorted(zip(map(folded, p.names), p.instance.periods(), strict=False)) for p in (own, given)
    )
    shares_names = not dict(mine).keys().isdisjoint(dict(theirs))
    if own.instance.counts != given.instance.counts or (shares_names and mine != theirs):
        raise BadInput(
            f"it lists its own periods, {own}, and they are not those of --periods, {given}"
        )
    if own.instance == given.instance and not (own.names and given.names):
        return [own if own.names else given]
    return [own, given]


def _difference(listed: Instance, expected: Instance) -> str:
    """Say in words at which period two instances first differ."""
    periods = sorted({*listed.counts, *expected.counts})
    period = next(a for a in periods if listed.counts.get(a) != expected.counts.get(a))
    found, wanted = listed.counts.get(period, 0), expected.counts.get(period, 0)
    return f"it has {counted(found, 'task')} of period {period}, where there should be {wanted:,}"


def _for_periods(fields: Fields, periods: Periods | None, note: Note) -> list[Reading]:
    fields = dict(fields)
    size, length = (positive(fields.pop(k), k) if k in fields else 0 for k in ("size", "length"))
    if periods and size not in (0, periods.instance.tasks):
        raise BadInput(f"it declares {size:,} tasks, but there are {periods.instance.tasks:,}")
    if certificate := _certificate(fields):
        own = to_document(periods.instance) if periods else {}
        instance, build, slots = certificate_of(own | certificate)
        form = f"a certificate with {listed(list(certificate))}"
        return [
            Reading(Misfit(), periods or Periods(instance), Certified(cache(build), slots, form))
        ]
    tables = [table for value in fields.values() if (table := _as_table(value))]
    if len(fields) == len(tables) == 1:
        inner = _by_role(tables[0].fields(), periods)
        return _readings(({"length": length} if length else {}) | inner, periods, note)
    return Reader(periods, length).read(fields)


def _certificate(fields: Fields) -> Fields:
    """Its fields under the names that `solve` gives them, if they are in the form it writes."""
    keys = {"residue": "residues", "word": "cycle", "cuts": "cuts", "slot": "slots"}
    residues, cycle = fields.get("residue"), fields.get("word")
    is_keyed = isinstance(residues, dict) and all(
        key.isdecimal() and isinstance(value, list) for key, value in residues.items()
    )
    is_nested = isinstance(cycle, dict) and cycle.keys() & {"word", "parts"}
    if (is_keyed or is_nested or "cuts" in fields) and fields.keys() <= keys.keys():
        return {keys[kind]: value for kind, value in fields.items()}
    return {}


def _as_table(value: Any) -> Table | None:
    """Objects in a list, or each under the name of its task."""
    names, rows = (list(value), list(value.values())) if isinstance(value, dict) else ([], value)
    if isinstance(rows, list) and all(isinstance(row, dict) for row in rows):
        value = Table.of_objects(rows, "schedule", names)
    return value if isinstance(value, Table) and value.holds_schedule else None
