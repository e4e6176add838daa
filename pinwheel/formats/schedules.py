"""A schedule as a person writes it: a word or congruences, with or without its periods."""

import json
import re
from typing import Any, NamedTuple

from pinwheel.formats import layouts
from pinwheel.formats.alphabets import read_word
from pinwheel.formats.certificates import check_heading, problem_of
from pinwheel.formats.charsets import ascii_numerals
from pinwheel.formats.congruences import has_congruences, parse_congruences
from pinwheel.formats.documents import instance_of, positive
from pinwheel.formats.labels import Fields, fields_of, first_key, note_unread
from pinwheel.formats.literals import MAX_DIGITS, parse_json
from pinwheel.formats.markup import plain
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.period_data import periods_of
from pinwheel.formats.recognition import past_comments
from pinwheel.formats.reporting import BadInput, Note, listed, shown, unheard
from pinwheel.problems import Instance, Problem
from pinwheel.problems.written import Congruences, Word

MAX_CHARACTERS = 32 << 20

_SCHEDULES = (*layouts.WORDS, *layouts.RESIDUES, *layouts.CLASSES)
_OBJECT = re.compile(r"""\{\s*+(?:["'}\u201c]|//|/\*|\Z|[^\W\d]\w++\s*+:)""")
_TYPESET = str.maketrans("₀₁₂₃₄₅₆₇₈₉\u2212\xa0\u2009\u202f", "0123456789-   ")
_NAMED = re.compile(r"\b([^\W\d]\w*+) *+[:=] *+([0-9]++)")


class Periods(NamedTuple):
    instance: Instance
    names: tuple[str, ...] = ()  # of the tasks, if they were given any


class Claim(NamedTuple):
    """That the schedule solves the problem. `line` is 0 unless the file holds several claims."""

    instance: Instance
    schedule: Word | Congruences
    problem: Problem
    line: int = 0


def document_in(text: str) -> dict[str, Any] | None:
    """The JSON object that the text holds, if it does."""
    if not _OBJECT.match(text, past_comments(text)):
        text = plain(text, unheard)
        if not _OBJECT.match(text, past_comments(text)):
            return None
    if not isinstance(document := parse_json(text), dict):
        raise BadInput("expected one JSON object; check each by itself")
    return document


def is_written(document: dict[str, Any]) -> bool:
    """Whether it has a schedule in some form other than those that `solve` writes."""
    return any(
        key.strip().lower() in _SCHEDULES and not isinstance(value, dict)
        for key, value in document.items()
    )


def parse_claims(
    text: str, given: Periods | None = None, asked: Problem | None = None, note: Note = unheard
) -> list[Claim]:
    """Of a text that is not a JSON object."""
    _check_size(text)
    claims = []
    for line, section in layouts.sections(plain(ascii_numerals(text), note)):
        try:
            is_classes = has_congruences(section.translate(_TYPESET))
            fields = layouts.fields_in(section, given is not None, is_classes)
            claims.append(claim_of(fields, given, asked, note)._replace(line=line))
        except BadInput as error:
            cause = str(error).removeprefix("line 1: ")
            raise (BadInput(f"line {line}: {cause}") if line else error) from None
    return claims


def claim_of(
    document: Fields, given: Periods | None, asked: Problem | None, note: Note = unheard
) -> Claim:
    fields = fields_of(document)
    check_heading(fields)
    if isinstance(fields.get("problem"), str):
        fields["problem"] = fields["problem"].strip().lower()
    keys = [key for key in (*_SCHEDULES, "cuts") if key in fields]
    if len(keys) != 1:
        raise BadInput(f"it must hold one schedule, but has {listed(keys) or 'none'}")
    periods = given
    if periods_key := first_key(fields, layouts.PERIODS):
        own = parse_named_periods(fields[periods_key], note)
        check_same(own.instance, given)
        periods = given if given and given.instance == own.instance and not own.names else own
    note_unread((key for key in fields if key not in (*keys, periods_key, "problem")), note)
    schedule = _schedule(keys[0], fields[keys[0]], periods, note)
    if periods:
        return Claim(periods.instance, schedule, problem_of(fields, asked))
    assert isinstance(schedule, Congruences)
    return Claim(schedule.moduli, schedule, problem_of(fields, asked))


def parse_named_periods(value: Any, note: Note = unheard) -> Periods:
    """A list of periods, or names with their periods as in A=2 B=4."""
    if isinstance(value, str):
        if not (pairs := _NAMED.findall(value)) or _NAMED.sub("", value).strip(" \t\n,;()[]{}"):
            return Periods(parse_list(value.strip(), has_lines=False, note=note))
        if len(value := dict(pairs)) < len(pairs):
            raise BadInput("the periods: two tasks have the same name")
    if isinstance(value, dict) and not any(name.strip().isdecimal() for name in value):
        return Periods(instance_of([(positive(a), 1) for a in value.values()]), tuple(value))
    return Periods(periods_of({"periods": value}, note))


def check_same(instance: Instance, given: Periods | None) -> None:
    if given and given.instance.counts != instance.counts:
        raise BadInput("it lists its own periods, and they are not those of --periods")


def _check_size(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise BadInput(f"a written schedule may have at most {MAX_CHARACTERS:,} characters")


def _schedule(key: str, value: Any, periods: Periods | None, note: Note) -> Word | Congruences:
    if not isinstance(value, str | list):
        raise BadInput(f'"{key}" must be a list or a string, not {shown(value)}')
    _check_size(text := value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
    text = text.translate(_TYPESET)
    if has_congruences(text):
        return Congruences(parse_congruences(text))
    if key in layouts.RESIDUES and periods:
        return Congruences(_beside(text, periods.instance))
    if pairs := _pairs(text):
        classes = Congruences(pairs)
        if (
            key in layouts.CLASSES
            or not periods
            or classes.moduli.counts == periods.instance.counts
        ):
            note("each pair is taken as a residue and its modulus")
            return classes
    if key in layouts.CLASSES:
        raise BadInput(f'"{key}" must list classes, as 1 (mod 4) or [1, 4]')
    if not periods:
        raise BadInput(
            "found no certificate, congruences, or word with its periods; "
            'for a word alone, add --periods "2 4 4"'
        )
    return read_word(text, *periods, note)


def _beside(text: str, instance: Instance) -> list[tuple[int, int]]:
    """A residue for each task, in the order of the periods."""
    words = re.findall(r"""[^][\s,;(){}"']+""", text)
    for word in words:
        if not re.fullmatch(rf"-?[0-9]{{1,{MAX_DIGITS}}}", word):
            raise BadInput(f"a residue must be a whole number, not {shown(word)}")
    if len(words) != instance.tasks:
        raise BadInput(f"there are {instance.tasks:,} periods but {len(words):,} residues")
    return list(zip(map(int, words), instance.periods(), strict=True))


def _pairs(text: str) -> list[tuple[int, int]]:
    """If the text is nothing but pairs in brackets, each rising."""
    pair = rf"[(\[] *+([0-9]{{1,{MAX_DIGITS}}}+)[, ]++([0-9]{{1,{MAX_DIGITS}}}+) *+[)\]]"
    pairs = [(int(r), int(m)) for r, m in re.findall(pair, text)]
    is_all = not re.sub(pair, "", text).strip(" \t\n,;()[]{}")
    return pairs if is_all and len(pairs) > 1 and all(r < m for r, m in pairs) else []
