"""Judging what stands beside the periods: the other columns of a table, or fields of an object.

Whatever could change the answer is read or refused. A column of numbers might be counts, deadlines
or durations, so it is refused unless it is known to be harmless. A column of text gets a note.

In the problem itself, one machine runs one task in each time slot, and a task has nothing but its
period. The *role* of a heading is its meaning as `labels.role` gives it, such as "task" or
"remark". `texts` are the cells of a column as strings, with "" for an empty one.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from pinwheel.formats.labels import problem_named, role
from pinwheel.formats.numerals import TIME_UNIT, UNITS_ADVICE
from pinwheel.formats.reporting import BadInput, shown
from pinwheel.formats.tables import is_numbering
from pinwheel.problems import Problem

# The patterns from here to `_SHARE` match a heading as `_words_of` returns it. This one is for how
# long a task runs, or how many tasks can run at once. Any value but 1 makes another problem.
_WORK = re.compile(
    r"(?:(?:n|num|number of) ?)?(?:machines|processors|channels|servers|cores|cpus)"
    r"|(?:duration|length|wcet|(?:execution|processing) ?time)s?"
)
# When a task may run, beyond its period.
_TIMING = re.compile(r".*\b(?:deadline|due|release|offset|phase|jitter|(?:min|max)\w* gap)s?\b.*")
# Headings that may give the number of tasks in a row, such as "amount" or "number of jobs".
_LIKE_A_COUNT = re.compile(
    r"(?:.* )?(?:count|amount|repeat|repetition|multiplicity|mult)s?|how many.*|tasks|jobs|agents"
    r"|(?:(?:n|no|num|number) ?)?(?:of )?(?:tasks|jobs|agents|copies)"
)
# Whether a row counts at all.
_SWITCH = re.compile(
    r"(?:is )?(?:(?:in)?active|(?:en|dis)abled|(?:in|ex)cluded?|optional|skip|use)"
)
# Numbers that play no part in whether a schedule exists.
_HARMLESS = re.compile(
    r"(?:priority|priorities|prio|rank|weights?|costs?|prices?|year|floor|row|timeout|.* ?ids?"
    r"|(?:min|max)\w* period|sum|nodes|states|steps)"
)
_SHARE = re.compile(r".*(?:freq|util|rate|share|load).*|1 .*")  # which may be 1/period
_ONE_OR_NOTHING = {"1", "1.0", ""}
# A number that could be 1/period: 1, 0.25, 0,25 or 1/4.
_FRACTION = re.compile(r"1|0?[.,]\d{1,20}|1/[1-9]\d{0,20}")
# A cell that is a quantity: 3, 2.5, 1/2, x3, 50%, "3 days", or a list of them. But not a date.
_QUANTITY = re.compile(
    rf"(?!\d+[-/.]\d+[-/.]\d+$)[\[(<>=~x× ]*+[-+]?\.?\d[-+\d.,/eE \])]*+(?:[x×%]|{TIME_UNIT})?"
)
# A comment that gives deadlines, or machines or durations other than 1.
_COMMENT_WITH_FIELD = re.compile(
    r"# *(?:deadlines? *[:=]"
    r"|(?:machines|processors|channels|durations?) *[:=](?![\[(, 1]*+[\])]?$))"
    r"[\[( ]*+\d[\d, ]*+[\])]?$",
    re.I | re.M,
)
# What a field called "problem" may say, apart from the name of a problem, for ours to be meant.
_OUR_SUBJECT = re.compile(r".*(?:pinwheel|window|dense|schedul|\d).*|none|", re.I)


def check_comments(text: str) -> None:
    """Refuse a comment such as "# machines: 2", which as a field would change the answer."""
    if "#" in text and (found := _COMMENT_WITH_FIELD.search(text)):
        raise BadInput(
            f"the comment {shown(found[0].strip())} would make it another problem, which is not "
            "read; remove it if it does not matter"
        )


def is_work_or_timing(label: str) -> bool:
    """Whether a label is one of a few, such as "machines" or "deadline", that name no task."""
    return label.lower() in ("machines", "processors", "deadline", "deadlines", "duration")


def check_column(
    heading: str, cells: Sequence[Any], periods: Sequence[int], is_first: bool
) -> bool:
    """Refuse a column that could change the answer. Otherwise return whether it needs a note.

    True means that the user should be told that the column is not read. False means that there is
    nothing to tell: it is empty, holds names or remarks, or says only what is assumed anyway, such
    as a duration of 1.

    `periods` has the period of each row. A column that `is_first` may just number the rows. A field
    with a single value is a column of one cell.
    """
    words = _words_of(heading)
    texts = list(map(_text_of, cells))
    if not any(texts):
        return False
    if _WORK.fullmatch(words):
        for cell in cells:
            check_work(heading, cell)
        return False
    names_the_tasks = role(heading) == "task" and not _has_quantity(texts)
    if _LIKE_A_COUNT.fullmatch(words) and not names_the_tasks:
        if set(texts) <= _ONE_OR_NOTHING:
            return False
        raise BadInput(
            f'{shown(heading)} is not read; if it counts the tasks, call it "count", and if it '
            'names them, "task"'
        )
    # A deadline that equals the period says only what the period says already.
    if "deadline" in words and texts == list(map(str, periods)):
        return False
    _refuse_known_constraint(heading, texts)

    # A single "runtime" is the time that some solver took. But one for each task may be its
    # duration, and so is not passed over as a remark.
    is_time_of_tasks = words in ("runtime", "run time", "seconds", "units") and len(cells) > 1
    if role(heading) in ("task", "remark", "problem") and not is_time_of_tasks:
        return False
    is_harmless = (
        not _has_quantity(texts)
        or _HARMLESS.fullmatch(words)
        # A switch whose cells differ has been refused above.
        or _SWITCH.fullmatch(words)
        or (is_first and _numbers_the_rows(heading, texts))
        or (_SHARE.fullmatch(words) and _are_reciprocals(texts, periods))
    )
    if not is_harmless:
        raise BadInput(
            f'the numbers under {shown(heading)} could change the answer; call them "count" if '
            'they count tasks, "task" if they name them, or "note" if they do not matter'
        )
    return True


def check_work(heading: str, cell: Any) -> None:
    """Refuse a cell that gives a duration, or a number of machines, other than 1."""
    if _text_of(cell) not in _ONE_OR_NOTHING and _WORK.fullmatch(_words_of(heading)):
        cause = "here one machine runs one task in each slot; remove it if it does not matter"
        raise BadInput(f"{shown(heading)} is {shown(cell)}, but {cause}")


def _refuse_known_constraint(heading: str, texts: list[str]) -> None:
    """Refuse a column of deadlines or offsets, of units that differ, or that switches tasks off."""
    words = _words_of(heading)
    is_timing = _TIMING.fullmatch(words) or role(heading) in ("window", "residue")
    # The heading "instance" has the role "window" too. But a number under it is no deadline, so it
    # is left to `check_column`, which judges it like any other number.
    if is_timing and words != "instance" and _has_quantity(texts):
        raise BadInput(
            f"{shown(heading)} would make it another problem: here a task has only its period, "
            "and may run in any slot. Remove it if it does not matter"
        )
    values = set(map(str.lower, texts))
    if len(values) == 1:
        return
    are_units = len(values - {""}) > 1 and all(re.fullmatch(f"{TIME_UNIT}|", v) for v in values)
    if are_units or (words in ("unit", "units") and not all(map(str.isdigit, texts))):
        raise BadInput(f"the periods have different units; {UNITS_ADVICE}")
    if _SWITCH.fullmatch(words):
        raise BadInput(f"{shown(heading)} seems to leave some tasks out; remove their rows and it")


def _numbers_the_rows(heading: str, texts: list[str]) -> bool:
    """Whether a first column of numbers only tells the rows apart.

    "(column 1)" is the heading that a first column gets if the file gives it none.
    """
    # pandas keeps the old numbers of its rows, under no heading, when they are sorted or filtered.
    if heading in ("(column 1)", "#") and len(set(texts)) == len(texts):
        return True
    # Up to three rows that go 1, 2, 3 under a heading such as "n" may well be counts.
    may_be_counts = heading in ("n", "k", "m", "num", "number") and len(texts) <= 3
    return is_numbering(texts, 0) or (is_numbering(texts, 1) and not may_be_counts)


@lru_cache(1024)  # it is asked for every cell
def _words_of(heading: str) -> str:
    """Return a heading with spaces for its punctuation, and without a unit in brackets after it.

    >>> _words_of("run_time (ms)")
    'run time'
    """
    return re.sub(r"[\W_]+", " ", re.sub(r"(?<=.)[(\[].*", "", heading[:200])).strip()


def _text_of(cell: Any) -> str:
    return "" if cell is None else str(cell).strip()


def _has_quantity(texts: list[str]) -> bool:
    """Whether some cell is a number, or a list of numbers. Only a cell's start is looked at."""
    return any(_QUANTITY.fullmatch(text[:100]) for text in set(texts))


def _are_reciprocals(texts: list[str], periods: Sequence[int]) -> bool:
    """Whether each cell is roughly 1/period for its row: times the period, it must round to 1."""
    if len(texts) != len(periods) or not all(map(_FRACTION.fullmatch, texts)):
        return False
    shares = [Fraction(text.replace(",", ".")) for text in texts]
    return all(round(share * period) == 1 for share, period in zip(shares, periods, strict=True))


def problem_in(heading: str, cells: Sequence[Any]) -> Problem | None:
    """Return the problem that a field or column such as "problem" or "type" names, or else None.

    The problems are packing, covering and exact. Cells that name two of them are refused. Under
    "problem" or "variant", so is a value about another subject, such as "knapsack". But a value
    such as "pinwheel" or "no. 7" just names no problem.
    """
    named = set(map(problem_named, cells))
    if len(named - {None}) > 1:
        raise BadInput(f"{shown(heading)} names several problems; a file must have just one")
    is_foreign = named == {None} and not _OUR_SUBJECT.fullmatch(str(cells[0]))
    if is_foreign and heading in ("problem", "variant"):
        decided = "only packing, covering and exact are decided"
        raise BadInput(f"{shown(heading)} is {shown(cells[0])}, but {decided}")
    return next((problem for problem in named if problem), None)
