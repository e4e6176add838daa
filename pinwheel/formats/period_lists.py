"""Reading a list of periods that has no header, and judging whether its layout means something.

Line breaks mean nothing in a list. But the writer may have meant an instance on each line, a table,
or a count above the list. Where the layout suggests such a reading, the density says which is
likelier, since hardly anyone asks about a list above density one. If the plain list is likelier, it
is read with a note. If not, the file is refused.

The *density* of a list is the sum of 1/period over its tasks. Above one, the tasks cannot all be
given their slots. The option --each reads a file that has an instance on each line. `subject` is
what a message calls the lines, and `readings` words a message that offers several meanings.
"""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from pinwheel.formats.labels import role
from pinwheel.formats.numerals import TIME_UNIT, UNITS_ADVICE, doubtful_separator, parse_list
from pinwheel.formats.reporting import BadInput, Note, listed, part_of, readings, shown
from pinwheel.formats.tables import is_numbering
from pinwheel.problems import Instance

# Other things that a list could be, each with how to ask for it. See `readings`.
SEVERAL = "several instances", "put one on each line, and use --each"
COUNTED = "periods with counts", "write 4x2 for two of period 4"
_ONE_LIST = "one list", "put brackets around it"

# A label before the list. The first group keeps the blank lines above it.
_LABEL = re.compile(
    r"\A(\s*)(?:(?:\w+ )*periods? *:?[:=]"  # "the periods:"
    r"|[^\W\d][\w ]*:?[:=](?=\s*[\[({]|.*\s*\Z))"  # any name, before a bracket or the only line
    r"(?:\s*\([a-z][\w, .]*\) *=)?"  # and then perhaps "(a_1, a_2) ="
    r"|\A *\([a-z][\w, .]*\) *="  # or that alone
    r'|\A\s*+"?(?:periods?(?![a-z])[^\d\n\t,;]*+|[ap]_i *)[\t,;](?=.*[\s,;]*\Z)',  # "period,2,4,4"
    re.I,
)
# A list as Python prints it, such as array([2, 4]). The group is the list in its brackets.
_PRINTED_CALL = re.compile(r"\b(?:(?:np\.|numpy\.)?array|list|tuple)\((\[[^][]*\])\)")
# One bracket, with words but no digits around it: "Is (2, 4, 4) feasible?"
_SENTENCE = re.compile(
    r"\A\s*(?P<before>[^\d\[({]*+)(?P<list>[\[({][^\[\](){}]+[\])}])(?P<after>\D*)\Z"
)
# A bracket that closes and a later one that opens, as in "(2, 4) (3, 6)".
_TWO_BRACKETS = re.compile(r"[\[({][^\[\](){}]*[\])}][^\[({]*[\[({]")
# What a notebook or R prints before a value: "Out[3]:" or "[1]".
_PRINTED_INDEX = re.compile(r"(?:In|Out) ?\[\d+\]:|\[1\](?= +\d)")
_NUMBER_WITH_UNIT = re.compile(rf"\b\d+ ?{TIME_UNIT}\b(?![:=])")
_NAME_OR_NUMBERING = re.compile(r"[^\W\d].*|.*[:=.)]")  # "pump", "3:" or "3)"
_LINE = re.compile(r"[^\s,;].*")
_WORD = re.compile(r"[^\s,;\"']+")
# The layout of a long file is judged by this much of it.
_LINES_JUDGED = 200
_CHARACTERS_JUDGED = 20_000


def parse_lines(text: str, has_header: bool, note: Note) -> Instance:
    """Read the text as one list, unless its layout makes another reading likelier.

    `has_header` says that a heading or a count stood above the text, and has been taken off.
    """
    text = _LABEL.sub(r"\1", text)
    if len(text) < _CHARACTERS_JUDGED:
        text = _list_in_sentence(_PRINTED_CALL.sub(r"\1", text), note)
    opening = text.lstrip()[:_CHARACTERS_JUDGED]
    if index := _PRINTED_INDEX.match(opening):
        raise BadInput(
            f"{shown(index[0])} seems to be an index that R or a notebook prints before the "
            "periods; keep only what comes after it"
        )
    # Two brackets are no plain list, so the error from reading one also says what they could be.
    if _TWO_BRACKETS.search(opening):
        try:
            return parse_list(text)
        except BadInput as error:
            raise BadInput(f"{error}; {readings('the brackets', SEVERAL, COUNTED)}") from None
    if opening.startswith(("[", "(", "{")):  # brackets say that it is one list
        instance = parse_list(text, note=note)
        if re.search(r"\d[ ,]+\d+ *;\s*\d", opening):  # the rows of a matrix: [2 4 4; 2 3 6]
            note("the semicolons could end instances (use --each); all is read as one list")
        return instance

    subject, groups = _groups(opening)
    lines = [_WORD.findall(group) for group in groups[:_LINES_JUDGED]]
    if len(opening) == _CHARACTERS_JUDGED:
        del lines[-1:]  # it may be cut short
    if len(lines) > 1 and min(map(len, lines)) > 1:
        _refuse_labels(subject, lines)
    instance = parse_list(text, note=note)
    if len(lines) > 1:
        _judge_first_line(instance, lines, has_header, note)
        is_wrapped = groups[0].rstrip().endswith(",")
        _judge_lines(instance, subject, lines, is_wrapped, note)
    return instance


def _list_in_sentence(text: str, note: Note) -> str:
    """Keep only the bracket of a text such as "Is (2, 4, 4) feasible?". Any other text stays."""
    sentence = _SENTENCE.match(text)
    if not sentence:
        return text
    if function := re.search(r"\b\w\w+\Z", sentence["before"]):  # as in range(5, 9)
        raise BadInput(f"{shown(function[0])} is not evaluated; list the periods, or write 5..9")
    if re.search(r"\w", sentence["before"] + sentence["after"]):
        note(f"only {shown(sentence['list'])} is read, and not the words around it")
    return part_of(text, *sentence.span("list"))


def _groups(text: str) -> tuple[str, list[str]]:
    """Return what a message should call the groups of numbers in a text, and the groups.

    Usually they are its lines. But one line may hold groups, and so may a column with blank lines
    in it. Each such group must have at least two entries.

    >>> _groups("2 4 4; 2 3 6")
    ('the groups', ['2 4 4', ' 2 3 6'])
    """
    lines = _LINE.findall(text)
    pieces = []
    if len(lines) == 1 and not doubtful_separator(text):
        if ";" in text:
            pieces = text.split(";")
        elif ", " in text:
            pieces = text.split(",")
        else:
            pieces = text.split()
        pieces = [piece for piece in pieces if _WORD.search(piece)]
    elif all(len(_WORD.findall(line)) == 1 for line in lines):
        pieces = re.split(r"\n[ \t,;]*\n", text.strip())
    if len(pieces) > 1 and all(len(_WORD.findall(piece)) > 1 for piece in pieces):
        return "the groups", pieces
    return "the lines", lines


def _refuse_labels(subject: str, lines: list[list[str]]) -> None:
    """Refuse lines of several words in which some words seem to be labels, and not periods.

    `lines` has the words of each line. The labels may be a first column or first row that counts up
    from 0 or 1, or a name such as "pump" or "3:" before several values on every line.
    """
    if lines[-1][0] in ("dtype:", "Name:"):
        raise BadInput("this is a column as pandas prints it, with row numbers; print its tolist()")
    if is_numbering([line[0] for line in lines], 0, 1):
        how = 'add a header that calls a column "period"'
        raise BadInput(readings(subject, ("numbered rows", how), _ONE_LIST))
    if len(lines) == 2 and len(lines[0]) == len(lines[1]) and is_numbering(lines[0], 0, 1):
        above = "the tasks' numbers above their periods", "remove the numbers"
        raise BadInput(readings(subject, above, _ONE_LIST))
    if all(len(line) > 2 and _NAME_OR_NUMBERING.fullmatch(line[0]) for line in lines):
        for line in lines:
            if with_unit := _NUMBER_WITH_UNIT.search(" ".join(line[1:])):
                raise BadInput(f"{shown(with_unit[0])} has a unit; {UNITS_ADVICE}")
        if "period" in map(role, lines[0][1:]):
            raise BadInput("the first line would be a header, if no heading started with a digit")
        labels = listed([line[0] for line in lines[:2]])
        raise BadInput(
            f"each line has a label, such as {labels}, and several values. "
            "For an instance on each line, use --each. For a table, add a header "
            'that calls its columns "task", "period" and "count"'
        )


def _judge_first_line(
    instance: Instance, lines: list[list[str]], has_header: bool, note: Note
) -> None:
    """Refuse, or note, a number alone on the first line that could count the periods below it.

    `instance` is the whole list, with that number as its first period. The number is refused if it
    equals the count of the others and there is a further sign that it is one. `has_header` says
    that a heading or a count stood above the lines already.
    """
    if len(lines[0]) > 1:
        return
    first, _ = instance.runs[0]
    equals_the_count = first == instance.tasks - 1
    is_too_dense = _density(instance) > 1
    if max(map(len, lines)) == 1:
        # In a single column, the first line looks like all the others. It is refused only if it is
        # out of order above a sorted list, and the density with it is above one.
        if has_header or not equals_the_count:
            return
        rest = list(islice(instance.periods(), 1, _LINES_JUDGED))
        is_count = first > rest[0] and rest == sorted(rest) and is_too_dense
    else:
        # A 2 above two periods is common enough as a period, as in "2" above "4 4".
        is_count = equals_the_count and (first > 2 or is_too_dense)
    as_period = "a period", "put brackets around the list"
    as_count = "the number of periods", "remove it, or put # before it"
    both = readings(f"the {first} at the top", as_period, as_count)
    if is_count:
        raise BadInput(both)
    note(f"{both}; it is read as a period")


def _judge_lines(
    instance: Instance, subject: str, lines: list[list[str]], is_wrapped: bool, note: Note
) -> None:
    """Refuse, or note, lines that could be an instance each, or a table that lacks its header.

    `instance` is all of them as one list. `is_wrapped` says that the first ends with a comma, as
    in a list that only goes on in the next line.
    """
    lists = []
    for line in lines:
        with suppress(BadInput):  # such as a line that ends in dots
            lists.append(parse_list(" ".join(line)))
    lists = [one for one in lists if one.tasks > 1]
    if len(lists) < 2:
        return
    density = _density(instance)
    choices = [_ONE_LIST, ("an instance on each line", "use --each")]
    is_likely_other = density > 1 and _look_like_instances(lists)
    if not is_wrapped and all(len(line) == 2 and "".join(line).isdigit() for line in lines):
        choices.append(("two columns", 'head them "period" and "count", or "task" and "period"'))
        # This is the density if each line is a period and its count. That reading is likelier if it
        # alone has a density of at most one, or if it alone has a density of exactly one.
        density_as_counts = sum(Fraction(int(count), int(period)) for period, count in lines)
        only_counts_can_work = density_as_counts <= 1 < density
        only_counts_are_dense = density_as_counts == 1 and density != 1
        is_likely_other = is_likely_other or only_counts_can_work or only_counts_are_dense
    if is_likely_other:
        raise BadInput(readings(subject, *choices))
    if not is_wrapped:
        note(f"{readings(subject, *choices)}; they are read as one list")


def _look_like_instances(lists: list[Instance]) -> bool:
    """Whether each of these lines looks like an instance of its own.

    That is so if two have a density above one half. It is also so if each is a sorted list of three
    or more, and the second starts again below where the first ends.
    """
    if sum(_density(one) > Fraction(1, 2) for one in lists) > 1:
        return True
    are_sorted = all(one.tasks > 2 and list(one.runs) == sorted(one.runs) for one in lists)
    return are_sorted and min(lists[1].counts) < max(lists[0].counts)


def _density(instance: Instance) -> Fraction:
    """Return the density of the list, counting only its 200 shortest distinct periods.

    For a longer list this is a lower bound. An exact sum of them all could take minutes.
    """
    shortest = islice(instance.counts.items(), _LINES_JUDGED)
    return sum((Fraction(count, period) for period, count in shortest), Fraction())
