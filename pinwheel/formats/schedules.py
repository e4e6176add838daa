"""Reading what a file given to `verify` claims: which problem, which periods and which schedule.

JSON keys, labelled lines and the columns of a table all become fields, which are then keyed by
their roles (see `labels`). Each field is used, or is known to carry no meaning, or is named in a
refusal. Nothing here checks whether a schedule is valid.

*Fields* are keys with their values, and the *role* of a key is its meaning: "offset" and "phase"
both have the role "residue". A *reading* is one way to understand the schedule, since a label such
as 2 may stand for several tasks. The *problem* is packing, covering or exact. `given` and `asked`
are the periods and the problem that the user named apart from the file, or None. The file's *own*
periods are those that it lists itself. A *certificate* is the JSON that `solve` writes.
"""

import re
from collections import deque
from collections.abc import Sequence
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

# The start of a JSON object: a brace, and then a quote, a comment, or a bare key of two letters or
# more. So {A, B} and {A: 0} are left to the readers of text.
_OBJECT = re.compile(r"""\{\s*+(?:["'}\u201c]|//|/\*|\Z|[^\W\d]\w++\s*+:)""")
# The word "covering", or "exact" at the end of a line or a string, where it is hardly an adjective.
_PROBLEM_HINT = re.compile(r'\b(?:covering\b|exact(?=\W*$|"))', re.M)
_OPENING = 1000  # characters, in which a title or a comment may name the problem
# The key that `solve` writes for each role in a certificate.
_CERTIFICATE_KEYS = {"residue": "residues", "word": "cycle", "cuts": "cuts", "slot": "slots"}


class Expected(Periods):
    """Periods that a program expects a file to be for, as opposed to those that a user gives.

    Their order says nothing about the file, so a file that lists them keeps its own order.
    """


class Claim(NamedTuple):
    """The claim that a schedule solves a problem for some periods.

    `line` is 0 unless each line of the file has a schedule. Claims with the same `line` are rival
    readings of one schedule.
    """

    periods: Periods
    schedule: Word | Congruences | Certified
    problem: Problem
    line: int = 0

    @property
    def instance(self) -> Instance:
        return self.periods.instance


def document_in(text: str) -> Fields | None:
    """Return the JSON object that the text holds, perhaps in a code block, or None if it has none.

    Several objects in a row are taken as the rows of one schedule.
    """
    if not _OBJECT.match(text, past_comments(text)):
        text = plain(text, unheard)
        if not _OBJECT.match(text, past_comments(text)):
            return None
    document = parse_json(text)
    if isinstance(document, dict):
        return document
    # These are several objects. If the first is a whole claim, they are no rows of one schedule.
    if any(role(key) in ("word", "schedule") or key == "periods" for key in document[0]):
        raise BadInput("expected one JSON object; check each by itself")
    return {"schedule": document}


def parse_claims(
    text: str, given: Periods | None = None, asked: Problem | None = None, note: Note = unheard
) -> list[Claim]:
    """Return the claims of a text that is not a JSON object: one for each best reading.

    If each line has its own periods and schedule, there are claims for each line.
    """
    check_limit(len(text), MAX_CHARACTERS, "characters in a written schedule")
    claims = []
    for line, section in sections(text, note):
        try:
            found = claims_of(fields_in(section, given, note), given, asked, note)
        except BadInput as error:
            if not line:
                raise
            raise BadInput(f"line {line}: {str(error).removeprefix('line 1: ')}") from None
        claims += [claim._replace(line=line) for claim in found]
    return claims


def claims_of(
    document: Fields, given: Periods | None, asked: Problem | None, note: Note = unheard
) -> list[Claim]:
    """Return a claim for each reading of the document's schedule that fits the tasks best.

    `given` and `asked` are the periods and the problem that the user named apart from the file.
    """
    names = set(map(folded, given.names if given else ()))
    if not names.isdisjoint(map(folded, document)) and "periods" not in document:
        fields = {"schedule": document}  # its keys are tasks, whatever else they could mean
    else:
        check_heading(fields_of(document))
        fields = _by_role(document, given)
    problem = _problem(fields.pop("problem", None), given, asked)
    best = best_of(_readings(fields, given, note), lambda reading: reading.misfit)
    return [Claim(reading.periods, reading.schedule, problem) for reading in best]


def check_order(text: str, claim: Claim) -> None:
    """Refuse offsets that were matched by position, if the text has the names in another order.

    In "# fan pump" above "offsets: 0 1", the comment may well say which offset is whose.
    """
    if not claim.periods.names or not claim.schedule.form.endswith(BY_POSITION):
        return
    names = list(map(folded, claim.periods.names))
    known = set(names)
    mentioned = [word for word in map(folded, re.findall(r"\w+", text)) if word in known]
    last_mentioned = mentioned[-len(names) :]  # earlier ones may be in the list of periods
    if last_mentioned != names and sorted(last_mentioned) == sorted(names):
        order = listed(last_mentioned)
        raise BadInput(f"the offsets could be in the order {order}; give each its name")


def hinted_claims(text: str, claims: list[Claim]) -> list[Claim]:
    """Return copies of the claims for each other problem that the start of the text mentions.

    A title such as "a covering schedule" may mean that packing is not the problem, so both are to
    be checked. The result is empty if nothing is mentioned, or if the problem is settled: the
    claims are for another problem already, or the text says "packing" or was written by `solve`.
    """
    opening = text[:_OPENING].lower()
    if claims[0].problem != "packing" or re.search(f"packing|{FORMAT}", opening):
        return []
    hints = sorted(set(_PROBLEM_HINT.findall(opening)))
    return [claim._replace(problem=hint) for hint in hints for claim in claims]


def refutation_in(document: Fields, given: Periods | None, asked: Problem | None) -> Fields:
    """Return a certificate that there is no schedule, with its "periods" and "problem" filled in.

    They come from the document, or else from what the user has `given` and `asked`. The proof
    itself is under "steps", and is left to its checker. Any other field is refused, unless it is a
    remark.
    """
    document = fields_of(document)
    fields = _by_role({key: value for key, value in document.items() if key != "steps"})
    if others := sorted(fields.keys() - {"period", "problem"}):
        raise BadInput(f"the certificate of a no cannot hold a {others[0]}")
    own = parse_named_periods(fields["period"]) if "period" in fields else None
    periods = _possible_periods(own, given)[0]  # their order plays no part in a no
    if periods:
        document |= to_document(periods.instance)
    return document | {"problem": _problem(fields.get("problem"), given, asked)}


def _problem(named: object, given: Periods | None, asked: Problem | None) -> Problem:
    """Return the problem that the file has `named`, or else the user's, or else packing.

    The user's is the one `asked` for with --problem, or else the one that the file of --periods
    states. If it differs from the one that is named, the file is refused.
    """
    if not asked and given:
        asked = given.problem
    return problem_of({"problem": problem_named(named) or named}, asked)


def _by_role(document: Fields, periods: Periods | None = None) -> Fields:
    """Key the fields by their roles, drop the remarks, and refuse any that is unknown or doubled.

    An object that only wraps such fields, as "result" may, is opened. If no key has a role, the
    whole document is the schedule: each task with its offset, or each slot with its task.

    `periods` serves only to recognise a list of the tasks' names under any key.
    """
    fields: Fields = {}
    written_as: dict[str, str] = {}  # the file's own key for each of those
    pending = deque(document.items())
    while pending:
        key, value = pending.popleft()
        kind = _role_of_field(key, value, periods)
        if _is_wrapper(key, value):
            pending.extend(value.items())
        elif kind in fields:
            both = listed([written_as[kind], key])
            raise BadInput(f"{both} could each be the {kind}; keep only one")
        elif kind != "remark":
            fields[kind or key] = value  # a key with no role stands for itself
            written_as[kind or key] = key
    if document and len(fields) == len(document) and not fields.keys() & USED_ROLES:
        return {"schedule": document}
    unknown = [written_as[kind] for kind in fields if kind not in USED_ROLES]
    if unknown:
        raise BadInput(
            f"{listed(unknown)} could change what the schedule means; "
            'remove whatever does not, or call it "note"'
        )
    return fields


def _role_of_field(key: str, value: Any, periods: Periods | None) -> str:
    """Return the role of a key, corrected for the cases in which its value shows another."""
    kind = role(key)
    if isinstance(value, Table):
        return "schedule"
    if kind == "remark" and periods and _lists_names(value, periods.names):
        return "task"  # names count under any heading, such as "title"
    if kind == "task" and isinstance(value, int):
        return "size"  # "tasks": 3
    if kind == "task" and isinstance(value, str) and is_descriptive(key.lower()):
        return "remark"  # "name": "my schedule"
    if kind == "problem" and value in ("schedule", "pinwheel"):
        return "remark"  # "type": "schedule"
    return "period" if kind == "window" else kind


def _lists_names(value: Any, names: Sequence[str]) -> bool:
    """Whether a value is a list of two or more of these names, and nothing else."""
    if not isinstance(value, list) or not all(isinstance(cell, str) for cell in value[:2]):
        return False
    cells = {folded(str(cell)) for cell in value}
    return len(cells) > 1 and cells <= set(map(folded, names))


def _is_wrapper(key: str, value: Any) -> bool:
    """Whether a field only wraps the fields of a claim, as "result": {"cycle": "ABAC"} does.

    It does if it is an object that holds a schedule, periods or a problem under a key of their own.
    """
    # `solve` writes two objects that have such keys and yet wrap nothing: a "cycle", which has a
    # "word" and "parts", and a "conflict".
    if not isinstance(value, dict) or "parts" in value or key == "conflict":
        return False
    for inner_key, inner_value in value.items():
        if not isinstance(inner_value, list | dict | str):
            continue
        kind = role(inner_key)
        # "offsets" is a list of them, but "offset" or "start" may belong to one task.
        is_list_of_residues = kind == "residue" and inner_key.endswith("s")
        if is_list_of_residues or kind in ("word", "schedule", "classes", "period", "problem"):
            return True
    return False


def _readings(fields: Fields, given: Periods | None, note: Note) -> list[Reading]:
    """Return all readings of fields that are keyed by role, for each likely list of periods."""
    fields = _with_standard_roles(fields)
    own = _take_own_periods(fields, note)
    candidates = _possible_periods(own, given)
    if "residue" in fields and "task" not in fields:
        candidates = candidates[:1]  # bare residues are in the order of the file's own periods
    return all_of(partial(_readings_for, fields, periods, note) for periods in candidates)


def _with_standard_roles(fields: Fields) -> Fields:
    """Return a copy of the fields, in which one that serves in another role is keyed by that role.

    For example, moduli with no residues beside them are the periods.
    """
    fields = dict(fields)
    if "modulus" in fields and not fields.keys() & {"residue", "period"}:
        fields["period"] = fields.pop("modulus")
    # "tasks" is the schedule if nothing else is, and the periods if it does not label rows.
    if "task" in fields and not fields.keys() & SCHEDULE_ROLES:
        fields["schedule"] = fields.pop("task")
    if "task" in fields and "period" not in fields and not _has_columns(fields):
        fields["period"] = fields.pop("task")
    # Objects that each have a period and an offset are both the periods and the schedule.
    if "residue" not in fields and (table := _as_table(fields.get("period"))):
        fields.setdefault("schedule", table)
    return fields


def _has_columns(fields: Fields) -> bool:
    """Whether the fields have residues, slots or classes as a list or a string.

    A list of tasks beside those says which task each of their entries belongs to.
    """
    return any(isinstance(fields.get(kind), list | str) for kind in ("residue", "slot", "classes"))


def _take_own_periods(fields: Fields, note: Note) -> Periods | None:
    """Remove the file's own periods from the fields and return them, or None if it has none.

    If the fields have a list of tasks, it gives the periods their names. That list is removed too,
    unless it also labels the rows of the schedule.
    """
    if "period" not in fields:
        return None
    value, tasks = fields.pop("period"), fields.get("task")
    if not _has_columns(fields):
        fields.pop("task", None)
    if tasks is None:
        return parse_named_periods(value, note)
    names = cells_of(tasks)
    # With a row for each slot, a task and its period are repeated each time that it runs, and an
    # idle slot has no period. Only the distinct rows that have a period are kept.
    if "slot" in fields:
        rows = dict.fromkeys(zip(names, cells_of(value), strict=False))
        names = [name for name, period in rows if period]
        value = [period for _, period in rows if period]
    periods = parse_named_periods(value, note)
    if len(names) != periods.instance.tasks:
        raise BadInput(f"there are {len(names):,} tasks but {periods.instance.tasks:,} periods")
    return periods._replace(names=tuple(names))


def _possible_periods(own: Periods | None, given: Periods | None) -> list[Periods | None]:
    """Return the lists of periods that the schedule could be meant for, the file's `own` first.

    The result is [None] if there is neither list. If there are both, they must have the same
    periods, and if they share a name, the same names for them. Both are returned if they differ in
    order or both have names, since either could be meant. But if `given` is `Expected`, only `own`
    counts.
    """
    if not own or not given:
        return [own or given]
    if isinstance(given, Expected):
        if own.instance.counts != given.instance.counts:
            raise BadInput(f"it is for other periods: {_difference(own.instance, given.instance)}")
        return [own]
    shares_a_name = not set(map(folded, own.names)).isdisjoint(map(folded, given.names))
    names_disagree = shares_a_name and _named_tasks(own) != _named_tasks(given)
    if own.instance.counts != given.instance.counts or names_disagree:
        raise BadInput(
            f"it lists its own periods, {own}, and they are not those of --periods, {given}"
        )
    if own.instance == given.instance and not (own.names and given.names):
        return [own if own.names else given]
    return [own, given]


def _named_tasks(periods: Periods) -> list[tuple[str, int]]:
    """Return each task's folded name with its period, sorted."""
    return sorted(zip(map(folded, periods.names), periods.instance.periods(), strict=False))


def _difference(found: Instance, expected: Instance) -> str:
    """Say in words at which period two instances first differ."""
    periods = sorted({*found.counts, *expected.counts})
    period = next(a for a in periods if found.counts.get(a) != expected.counts.get(a))
    tasks, wanted = found.counts.get(period, 0), expected.counts.get(period, 0)
    return f"it has {counted(tasks, 'task')} of period {period}, where there should be {wanted:,}"


def _readings_for(fields: Fields, periods: Periods | None, note: Note) -> list[Reading]:
    """Return the readings of the schedule in these fields, for one list of periods.

    `periods` is None if none are known. A declared "size" must be the number of tasks. A declared
    "length" must be that of the cycle, except beside a certificate in `solve`'s own form. That
    gives the whole schedule by itself, so a length cannot change the verdict and is not read.
    """
    fields = dict(fields)
    size = positive(fields.pop("size"), "size") if "size" in fields else 0
    length = positive(fields.pop("length"), "length") if "length" in fields else 0
    if periods and size and size != periods.instance.tasks:
        raise BadInput(f"it declares {size:,} tasks, but there are {periods.instance.tasks:,}")

    if certificate := _as_certificate(fields):
        its_periods = to_document(periods.instance) if periods else {}
        instance, build, slots = certificate_of(its_periods | certificate)
        form = f"a certificate with {listed(list(certificate))}"
        # `cache` keeps the schedule from being built again each time that it is asked for.
        schedule = Certified(cache(build), slots, form)
        return [Reading(Misfit(), periods or Periods(instance), schedule)]

    tables = [table for table in map(_as_table, fields.values()) if table]
    if len(fields) == 1 and tables:  # its columns are fields in their turn
        columns = _by_role(tables[0].fields(), periods)
        if length:
            columns = {"length": length} | columns
        return _readings(columns, periods, note)
    return Reader(periods, length).read(fields)


def _as_certificate(fields: Fields) -> Fields:
    """Return the fields under the keys that `solve` writes, or {} if they are not in its form.

    Its forms are residues by period, as in {"4": [1, 3]}, a cycle that is an object, and cuts.
    """
    residues, cycle = fields.get("residue"), fields.get("word")
    has_residues_by_period = isinstance(residues, dict) and all(
        key.isdecimal() and isinstance(value, list) for key, value in residues.items()
    )
    has_nested_cycle = isinstance(cycle, dict) and ("word" in cycle or "parts" in cycle)
    is_our_form = has_residues_by_period or has_nested_cycle or "cuts" in fields
    if is_our_form and fields.keys() <= _CERTIFICATE_KEYS.keys():
        return {_CERTIFICATE_KEYS[kind]: value for kind, value in fields.items()}
    return {}


def _as_table(value: Any) -> Table | None:
    """Return the value as a table with a column for a schedule, or None if it is no such thing.

    It may be a table already, a list of objects, or objects under the names of their tasks.
    """
    names: list[str] = []
    if isinstance(value, dict):
        names, value = list(value), list(value.values())
    if isinstance(value, list) and all(isinstance(row, dict) for row in value):
        value = Table.of_objects(value, "schedule", names)
    return value if isinstance(value, Table) and value.holds_schedule else None
