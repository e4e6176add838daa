"""Reading a Boolean formula in conjunctive normal form (CNF): DIMACS text, or a list of clauses.

A DIMACS file has a header `p cnf VARIABLES CLAUSES`, and then the literals of each clause followed
by a 0. Line breaks mean nothing, and a line that starts with c is a comment. People also leave out
the header or the zeros. Such a file is read if it can mean only one thing.

A literal is an integer: 2 for variable 2, and -2 for its negation. Lines are split into *words* at
spaces, commas, semicolons and double quotes. A line is *open* if it does not end with 0.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pinwheel.formats.labels import Fields, fields_of, note_unread, unwrapped
from pinwheel.formats.literals import parse_json, past_comments
from pinwheel.formats.markup import ascii_numerals, code_block
from pinwheel.formats.reporting import (
    BadInput,
    Note,
    check_limit,
    counted,
    each,
    readings,
    shown,
    unheard,
)
from pinwheel.problems import Clause, Formula

# The reduction makes 33 triples of each clause. A clause of k > 3 literals is split into k - 2
# clauses and counts as that many, so this also limits the literals, to three times as many.
MAX_CLAUSES = 2_000
# A variable that is in no clause costs the reduction nothing, but an assignment lists it.
MAX_VARIABLES = 100_000


class Limits(NamedTuple):
    """How large a formula may be."""

    clauses: int = MAX_CLAUSES
    variables: int = MAX_VARIABLES
    width: int | None = None  # the most literals in one clause, if there is such a bound

    def allow_width_of(self, clauses: Sequence[Clause]) -> bool:
        """Whether none of the clauses has too many literals."""
        return self.width is None or all(len(clause) <= self.width for clause in clauses)


class _Header(NamedTuple):
    variables: int
    clauses: int


class _Line(NamedTuple):
    """A line that holds literals and zeros."""

    number: int
    values: list[int]


# The limits for a formula that is to be reduced to 3-dimensional matching, and on to periods.
FOR_THE_REDUCTION = Limits()

# A file that has been through a spreadsheet has commas, semicolons or quotes around its words.
_WORD = re.compile(r'[^\s,;"]+')
_INTEGER = re.compile(r"([-+]?[0-9]{1,18})(?:\.0{1,2})?")  # a spreadsheet may write 3 as 3.0
_MINUS_SIGNS = str.maketrans("\u2212\u2013", "--")  # as a word processor sets them
_REMARK_MARKS = ("#", "//", "%")

# The header of any DIMACS file that holds a formula: "p cnf 3 2", but also "p wcnf 3 2 9".
_ANY_HEADER = re.compile(
    r'^[ \t,;">]*+p[ \t,;"\xa0]++(?:\w*cnf\+?|knf|dnf|xnf|sat[ex]*)(?:[ \t,;"\xa0]++\d|\s*$)',
    re.IGNORECASE | re.MULTILINE,
)
# A header is looked for this far into a file. The comments above it may list every variable.
_MOST_BEFORE_HEADER = 1 << 20
# A file with no header is judged by this many characters.
_OPENING = 1 << 14
# The rough count of clauses in `_header_and_lines` may be too high by this much, since it counts
# words that may turn out to be no literals.
_SLACK = 100
# A bracket, perhaps after a name: "[[1, -2]]", "{...}" or "clauses = [...]".
_BRACKETED = re.compile(r"(?:[^\W\d]\w*+[ \t]*+[:=]\s*+(?:\d++[\s,;]++)?)*+[\[({]")
# The signs of a formula such as (x1 | ~x2) & x3.
_CONNECTIVE = re.compile(
    r"[&\xac\u2227\u2228]|[~!]\w|\\(?:l?or|l?and|vee|wedge|neg)\b|\b(?:or|OR)\b"
)

_WEIGHTED = "weighted CNF (WCNF), which asks for MaxSAT"
_QUANTIFIED = "a quantified formula (QDIMACS)"
_XOR = "CNF with XOR clauses"
_CARDINALITY = "CNF with cardinality constraints"
# Relatives of DIMACS that ask another question, by the word after the p of their header...
_OTHER_HEADERS = {
    "wcnf": _WEIGHTED,
    "pwcnf": _WEIGHTED,
    "qcnf": _QUANTIFIED,
    "xcnf": _XOR,
    "xnf": _XOR,
    "cnf+": _CARDINALITY,
    "knf": _CARDINALITY,
    "gcnf": "CNF in groups (GCNF)",
    "inccnf": "incremental CNF (iCNF)",
    "dnf": "a formula in disjunctive normal form (DNF)",
    "sat": "a formula in the DIMACS form for any connectives (p sat)",
    "edge": "a graph in DIMACS form",
    "col": "a graph in DIMACS form",
}
# ... and by a line that only they have.
_OTHER_LINES = {
    r"h -?\d": _WEIGHTED,
    r"[ae] \d": _QUANTIFIED,
    r"x ?-?\d+ -?\d": _XOR,
    r"k \d|[-\d ]+[<>]= ?\d": _CARDINALITY,
    r"\*|min:|[-+]\d+ ~?x\d": "a pseudo-Boolean problem (OPB)",
    r"s (?:un)?sat|v -?\d|(?:un)?sat(?:isfiable)?$": "the answer of a SAT solver",
    r"d -?\d": "a proof (DRAT)",
}

_VARIABLES_KEY = re.compile(r"n|nv|(?:n|num|number)?[_ ]?(?:of[_ ])?var(?:iable)?s")
_CLAUSES_KEY = re.compile(r"m|(?:n|num|number)[_ ]?(?:of[_ ])?clauses")
# Fields beside the clauses that would change the answer.
_CONSTRAINT_KEY = re.compile(
    r".*(?:weight|wght|xor|soft|hard|assum|quantif|prefix|forall|exists|atmost|cardinal|constraint"
    r"|fixed|forced|required|forbidden).*"
)


def is_dimacs(text: str) -> bool:
    """Whether the text is clearly a formula in DIMACS form, and no graph, triples or periods.

    That is so if it has a header. Without one, each line at its start must be integers that end
    with 0. But lines such as "1 2 0" could be edges with a weight. So there must also be a minus
    sign, or several lines of which some differ in length or have more than three numbers.
    """
    if _ANY_HEADER.search(text, 0, _MOST_BEFORE_HEADER):
        return True
    opening = text
    if len(text) > _OPENING:
        opening = text[:_OPENING].rpartition("\n")[0]
    if "0" not in opening:
        return False
    rows = []
    for _, words in _lines_of_words(opening):
        if words[0] == "%":
            break
        is_fence = words[0].startswith(("```", "~~~"))  # of a code block in Markdown
        if not is_fence and not _is_comment(words, has_header=False):
            rows.append(words)
    if not all(row[-1] == "0" and all(map(_INTEGER.fullmatch, row)) for row in rows):
        return False
    if any(word.startswith("-") for row in rows for word in row):
        return True
    # Rows of one width up to three may be periods, edges or triples, and no clause starts with 0.
    widths = set(map(len, rows))
    starts_with_zero = any(row[0] == "0" for row in rows if len(row) > 1)
    return len(rows) > 1 and widths not in ({1}, {2}, {3}) and not starts_with_zero


def parse_formula(text: str, note: Note = unheard, limits: Limits = FOR_THE_REDUCTION) -> Formula:
    """Read a text that is known to hold a formula, in any of its forms.

    >>> parse_formula("p cnf 3 2\\n1 -2 0\\n2 3 0").clauses
    ((1, -2), (2, 3))
    """
    text = code_block(ascii_numerals(text), note).translate(_MINUS_SIGNS)
    start = past_comments(text)
    if not _BRACKETED.match(text, start) or _ANY_HEADER.search(text):
        return _from_dimacs(text, note, limits)
    # A text such as (x1 | ~x2) & x3 starts with a bracket too, but is no list of clauses.
    if text[start] == "(" and _CONNECTIVE.search(re.sub("#.*", "", text)):
        raise _written_with_connectives()
    document = parse_json(text)
    if isinstance(document, list):
        document = {"clauses": document}
    return formula_in(unwrapped(fields_of(document), ("clauses",), note), note, limits)


def formula_in(fields: Fields, note: Note = unheard, limits: Limits = FOR_THE_REDUCTION) -> Formula:
    """Read the fields of a JSON object: "clauses", and perhaps the number of "variables"."""
    if "clauses" not in fields:
        raise BadInput('"clauses" is missing')
    if not isinstance(fields["clauses"], list):
        raise BadInput(f'"clauses" must be a list, not {shown(fields["clauses"])}')
    check_limit(len(fields["clauses"]), limits.clauses, "clauses")
    clauses = each(_clause_in_list, fields["clauses"], "clauses")
    variables = None
    unread = []
    for key, value in fields.items():
        is_count = type(value) is int and value >= 0
        if key == "clauses":
            continue
        if is_count and _VARIABLES_KEY.fullmatch(key):
            variables = value
        elif is_count and _CLAUSES_KEY.fullmatch(key):
            if value != len(clauses):
                raise BadInput(_declared_but(value, len(clauses)))
        elif value and _CONSTRAINT_KEY.fullmatch(key):
            raise BadInput(f"{shown(key)} makes it another problem than satisfiability; remove it")
        else:
            unread.append(key)
    note_unread(unread, note)
    return _formula(clauses, variables, note, limits)


def _clause_in_list(entry: Any) -> Clause:
    """Read one entry of a JSON list of clauses."""
    if not isinstance(entry, list):
        raise BadInput(f"a clause must be a list of literals, not {shown(entry)}")
    # False equals 0 in Python, but must be refused below like any other value that is no literal.
    if len(entry) > 1 and entry[-1] == 0 and entry[-1] is not False:
        entry = entry[:-1]  # the closing 0 of DIMACS
    for literal in entry:
        if type(literal) is not int or literal == 0:
            raise _no_literal(literal)
    return tuple(entry)


def _no_literal(value: object) -> BadInput:
    return BadInput(
        f"it has {shown(value)} in place of a literal; variables are numbered from 1, "
        "and a minus sign stands for not"
    )


def _written_with_connectives() -> BadInput:
    return BadInput(
        "a formula written with signs for and, or and not is not read; "
        'write each clause as in DIMACS, such as "1 -2 3 0"'
    )


def _declared_but(declared: int, found: int) -> str:
    return f"it declares {counted(declared, 'clause')}, but has {found:,}"


def _formula(clauses: list[Clause], declared: int | None, note: Note, limits: Limits) -> Formula:
    """Make the formula, if it is within the limits.

    `declared` is the number of variables that the file gives, or None if it gives none. If a larger
    variable occurs, the number is raised to that, with a note.
    """
    for number, clause in enumerate(clauses, start=1):
        if not limits.allow_width_of([clause]):
            raise BadInput(
                f"clause {number} is a clause of {len(clause):,} literals; "
                f"the most is {limits.width}"
            )
    # The reduction splits a clause of k > 3 literals into k - 2 clauses of three.
    after_splitting = sum(max(1, len(clause) - 2) for clause in clauses)
    _check_clause_count(after_splitting, limits)
    largest = _largest_variable(clauses)
    variables = max(largest, declared or 0)
    check_limit(variables, limits.variables, "variables")
    if declared is not None and declared < largest:
        note(f"it declares {counted(declared, 'variable')}, but variable {largest} occurs")
    return Formula(clauses, variables)


def _check_clause_count(count: int, limits: Limits) -> None:
    check_limit(count, limits.clauses, "clauses, where one of k > 3 literals counts as k - 2")


def _largest_variable(clauses: Sequence[Sequence[int]]) -> int:
    return max((abs(literal) for clause in clauses for literal in clause), default=0)


def _from_dimacs(text: str, note: Note, limits: Limits) -> Formula:
    """Read a formula that is lines of numbers, with or without a header."""
    header, lines = _header_and_lines(text, note, limits)
    if header is None:
        if not lines:
            raise BadInput("it is empty")
        header, lines = _sizes_above(lines, note)
    if header is None:
        clauses = _clauses_without_header(lines, note, limits)
    else:
        clauses = _declared_clauses(lines, header.clauses, note)
    if () in clauses:
        note(f"clause {clauses.index(()) + 1} is empty, so the formula cannot be satisfied")
    return _formula(clauses, header.variables if header else None, note, limits)


def _lines_of_words(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each line that has any, without remarks after # or //.

    A % with text after it starts a remark too. A % by itself is kept, as it may end the formula.
    """
    for number, line in enumerate(re.finditer(r"(?m)^.*", text), start=1):
        words = _WORD.findall(line[0].translate(_MINUS_SIGNS))
        has_remark = any(mark in line[0] for mark in _REMARK_MARKS)
        if has_remark and words not in (["%"], ["%", "0"]):
            for position, word in enumerate(words):
                is_cell = re.match(r"#(?:\d|N/A|[A-Z/0]+[!?])", word)  # a spreadsheet's #REF!
                if word.startswith(_REMARK_MARKS) and not is_cell:
                    del words[position:]
                    break
        if words:
            yield number, words


def _header_and_lines(text: str, note: Note, limits: Limits) -> tuple[_Header | None, list[_Line]]:
    """Split a DIMACS text into its header, if it has one, and its lines of numbers."""
    has_header = bool(_ANY_HEADER.search(text))
    header = None
    lines: list[_Line] = []
    numbers_read = 0
    remaining = _lines_of_words(text)
    for number, words in remaining:
        # A line such as "sep=;" tells Excel the separator, and is no data.
        if _is_comment(words, has_header) or words[0].lower() == "sep=":
            continue
        if words[0] == "%":
            if header or lines:
                _check_ending(number, remaining, has_header)
        elif words[0].lower() == "p":
            if header or lines:
                raise BadInput(f"line {number}: a second formula starts here; keep only one")
            header = _header(number, words, limits)
        elif has_header and not header and not all(map(_INTEGER.fullmatch, words)):
            note(f"line {number} is taken as a title")
        else:
            # Every four numbers, which are three literals and a 0, add at least one to the count of
            # clauses. So a huge file can be refused before all of it is read.
            _check_clause_count((numbers_read + len(words)) // 4 - _SLACK, limits)
            lines.append(_Line(number, _integers(number, words)))
            numbers_read += len(lines[-1].values)
    return header, lines


def _is_comment(words: list[str], has_header: bool) -> bool:
    """Whether the line is a DIMACS comment, which need not have a space after its c.

    "c1 2 -3 0" could also be a clause with the label c1. With a header it is taken as a comment,
    since the declared number of clauses will show if one is lost. Without a header, a line whose
    first word is more than the c, and whose last word is an integer, is no comment.
    """
    if words[0][0] not in "cC":
        return False
    return has_header or len(words[0]) == 1 or not _INTEGER.fullmatch(words[-1])


def _check_ending(at: int, remaining: Iterator[tuple[int, list[str]]], has_header: bool) -> None:
    """Use up the lines after the % on line `at`, and refuse any that holds data.

    SATLIB's files end with a % and then a 0, which is no clause.
    """
    for number, words in remaining:
        if words not in (["0"], ["%"]) and not _is_comment(words, has_header):
            raise BadInput(f"line {number}: there is more after the % that ends it on line {at}")


def _header(number: int, words: list[str], limits: Limits) -> _Header:
    """Read the words of the line `number`, which starts with p, as the header of plain CNF."""
    kind = words[1].lower() if len(words) > 1 else ""
    if kind in _OTHER_HEADERS:
        raise _another_format(number, _OTHER_HEADERS[kind])
    sizes = [int(found[1]) for found in map(_INTEGER.fullmatch, words[2:]) if found]
    if kind != "cnf" or len(words) != 4 or len(sizes) != 2 or min(sizes) < 0:
        raise BadInput(
            f'line {number}: the header must be "p cnf" and the numbers of variables and of '
            f"clauses, not {shown(' '.join(words))}"
        )
    header = _Header(*sizes)
    check_limit(header.clauses, limits.clauses, "clauses")
    return header


def _another_format(number: int, kind: str) -> BadInput:
    return BadInput(f"line {number}: this looks like {kind}; only plain CNF is read")


def _integers(number: int, words: list[str]) -> list[int]:
    """Read the words of the line `number` as integers. A comment that starts with c may follow a 0.

    Any other word is refused. If the line looks like another known format, the message names it.
    """
    values: list[int] = []
    for word in words:
        if integer := _INTEGER.fullmatch(word):
            values.append(int(integer[1]))
        elif word == "c" and values and values[-1] == 0:
            break
        else:
            line = " ".join(words).lower()
            for pattern, kind in _OTHER_LINES.items():
                if re.match(pattern, line):
                    raise _another_format(number, kind)
            if _CONNECTIVE.search(line):
                raise _written_with_connectives()
            raise BadInput(f"line {number}: {_no_literal(word)}")
    return values


def _split_at_zeros(lines: list[_Line]) -> list[Clause]:
    """Return the clauses as DIMACS means them. The last one may lack its 0."""
    clauses = []
    literals: list[int] = []
    for line in lines:
        for value in line.values:
            if value == 0:
                clauses.append(tuple(literals))
                literals = []
            else:
                literals.append(value)
    if literals:
        clauses.append(tuple(literals))
    return clauses


def _split_at_line_ends(lines: list[_Line]) -> list[Clause]:
    """Return the clauses if the end of a line closes one too.

    A lone 0 below a line that has none belongs to that line, and is no empty clause.
    """
    clauses = []
    was_open = False
    for line in lines:
        if not (was_open and line.values == [0]):
            clauses += _split_at_zeros([line])
        was_open = line.values[-1] != 0
    return clauses


def _declared_clauses(lines: list[_Line], declared: int, note: Note) -> list[Clause]:
    """Split the lines into the `declared` number of clauses, or refuse the file as damaged.

    Zeros end the clauses. Only in a file with no zeros at all may each line be a clause instead.
    """
    clauses = _split_at_zeros(lines)
    open_lines = [line.number for line in lines if line.values[-1] != 0]
    if len(clauses) == declared:
        if lines and lines[-1].number in open_lines:
            note("the last clause has no closing 0; check that the file is not cut short")
        return clauses
    fault = _declared_but(declared, len(clauses))
    if len(_split_at_line_ends(lines)) == declared:
        if not any(0 in line.values for line in lines):
            note("no clause ends with 0, so each line is taken as one clause")
            return _split_at_line_ends(lines)
        raise BadInput(f"{fault}; line {open_lines[0]} may lack its closing 0")
    if () in clauses:
        fault += f"; clause {clauses.index(()) + 1} is an empty one, a 0 with no literal before it"
    raise BadInput(fault)


def _sizes_above(lines: list[_Line], note: Note) -> tuple[_Header | None, list[_Line]]:
    """In a file with no header, look for the numbers of variables and clauses, such as "3 2".

    Return them as a header, with the lines below them. If there are none, return None and all the
    lines.

    Two numbers at the top are sizes if they fit the clauses below, and every line below ends with
    0. Otherwise, numbers that look like sizes but could be a clause are refused.
    """
    # Each size may have a line of its own.
    is_on_two_lines = len(lines) > 2 and all(len(line.values) == 1 for line in lines[:2])
    top = lines[:2] if is_on_two_lines else lines[:1]
    below = lines[len(top) :]
    sizes = [value for line in top for value in line.values]
    if not below or len(sizes) > 2 or min(sizes) < 1:
        return None, lines
    clauses = _split_at_line_ends(below)
    largest = _largest_variable(clauses)
    shortest = min(map(len, clauses))
    are_exact = len(sizes) == 2 and sizes[0] >= largest and sizes[1] == len(clauses)
    if are_exact and all(line.values[-1] == 0 for line in below):
        note(f"line {top[0].number} is taken as the numbers of variables and of clauses")
        return _Header(*sizes), below
    # A top line that is shorter than every clause is doubtful even if only one of its numbers is
    # the largest variable or the number of clauses.
    stands_out = shortest > len(top[0].values)
    has_a_size = any(size > 1 and size in (largest, len(clauses)) for size in sizes)
    if (are_exact and not is_on_two_lines) or (stands_out and has_a_size):
        as_clause = "a clause", "end every clause with 0"
        as_sizes = "the numbers of variables and clauses", 'write "p cnf" before the two'
        raise BadInput(readings(f"line {top[0].number}", as_clause, as_sizes))
    return None, lines


def _clauses_without_header(lines: list[_Line], note: Note, limits: Limits) -> list[Clause]:
    """Return the clauses of a file that does not say how many it has.

    If it has no zeros, each line is a clause. If only some lines end with 0, the others could be
    whole clauses or go on in the next line, and the file is refused. There is one exception: the
    lines are taken as clauses if going on would make a clause longer than `limits` allow.
    """
    for line in lines:
        # A 0 before the end of a line is accepted only in a line of whole clauses, such as
        # "1 0 2 0". In "0 1 2" it is more likely a variable that is numbered from 0.
        is_closed = line.values[-1] == 0 and line.values[0] != 0
        if 0 in line.values[:-1] and not is_closed:
            raise BadInput(f"line {line.number}: {_no_literal(0)}")
    by_zeros, by_lines = _split_at_zeros(lines), _split_at_line_ends(lines)
    if by_zeros == by_lines or not any(0 in line.values for line in lines):
        return by_lines
    first_open = next(line.number for line in lines if line.values[-1] != 0)
    if limits.allow_width_of(by_lines) and not limits.allow_width_of(by_zeros):
        note(f"line {first_open} has no closing 0, and is taken as a whole clause")
        return by_lines
    whole = "a whole clause", "end it with 0"
    continued = "the start of a longer one", 'add a header, as in "p cnf 3 2"'
    raise BadInput(readings(f"line {first_open}, which has no closing 0,", whole, continued))
