"""Finding out which problem a file of periods is for: packing, covering or exact packing.

The same periods can be a yes for one and a no for another, so a file that speaks of covering must
not be solved as packing in silence. A *statement*, such as "problem: covering", is read. A mere
*mention*, such as "is this a covering?", may mean anything, and so the user is asked.
"""

import re
from collections.abc import Collection

from pinwheel.formats.labels import problem_named
from pinwheel.formats.reporting import BadInput, listed
from pinwheel.problems import Problem

_PROBLEM = r"(?:pinwheel[ _-])?(?P<problem>packing|covering|cover|exact(?:[ _-]packing)?)"
# Words that may follow the problem's name, as in "covering instance".
_NOUNS = r"(?:[ _](?:instance|problem|version|variant|periods?|list|mode|scheduling))*"
# "problem: covering", wherever it stands. The value must end there.
_FIELD = re.compile(
    rf"""\b(?:problem(?:[ _]?type)?|variant|mode|type|kind)["'*]*+[ \t]*+(?:[:=,;\t]|is\b|(?<= ))"""
    rf"""[ \t"'*]*+{_PROBLEM}{_NOUNS}(?=[ \t]*+(?:["'*,;.)}}]|$))""",
    re.I | re.M,
)
# The problem's name as a whole line or comment, or as the label of the periods: "# covering",
# "Covering instance 1:", "covering = [3, 5]" or "covering: true".
_LABEL = re.compile(
    rf"""(?:^|\#|//)[ \t\#%*"'{{\[]*+(?:an? )?{_PROBLEM}{_NOUNS}(?: \d+(?=:))?["'*\]]*+[ \t]*+"""
    r"(?:[:.,;\t]*+$|[:=]?[ \t*]*+[\[({]|[:=][ \t*]*+(?:\d+[ ,x\t]|true\b|yes\b))",
    re.I | re.M,
)
# "exact" is a common adjective, so it counts only beside a word of the subject or in brackets.
_MENTION = re.compile(
    r"(?<![a-z])(?:(?P<exact>exact(?=[ _-](?:pack|cover|pinwheel|schedul|problem|instance|version"
    r"""|variant|period)|\)|["']?[:=] *(?:true|yes)))|coverings?)(?![a-z])""",
    re.I,
)
# Words around a mention which show that it is not the file's problem: "not a covering",
# "covering: false", and the verb in "covering the pump room".
_DENIED_BEFORE = re.compile(r"\b(?:not|no|non|never|than|unlike)[ -](?:an? |the |for )?\Z", re.I)
_DENIED_AFTER = re.compile(
    r"""["']? *[:=] *["']?(?:false|no|0|null)\b| (?:the|our|my|an?) """, re.I
)
# A JSON field that cites a work, whose title says nothing about this instance.
_CITATION = re.compile(r'"(?:source|credit|reference|paper|url|doi)"\s*+:\s*+"[^"\n]*+"', re.I)
_CONTEXT = 20  # characters on each side of a mention, which is enough for those words


def speaks_of_problem(text: str) -> bool:
    """Whether the text has a word for any of the problems. This is a quick first test."""
    lower = text.lower()
    return "cover" in lower or "exact" in lower or "packing" in lower


def without_statements(text: str) -> str:
    """Blank each line that only states the problem, so that it is not taken for data."""

    def is_only_a_statement(line: str) -> bool:
        bare = line.strip(" \t,;.")
        if re.search(r'["\d\[({]', bare):  # it has data too, or is a part of JSON
            return False
        return bool(_FIELD.fullmatch(bare) or _LABEL.fullmatch(bare))

    if not speaks_of_problem(text):
        return text
    # Only lines of 5 to 60 characters are tried. "cover" is the shortest statement.
    return re.sub(
        r"(?m)^.{5,60}$", lambda line: "" if is_only_a_statement(line[0]) else line[0], text
    )


def stated_problem(
    text: str, names: Collection[str], found: Problem | None, asked: Problem | None
) -> Problem | None:
    """Return the problem that the text states, or None if it does not state exactly one.

    `names` are the names of its tasks, in which a word such as "cover" says nothing about the
    problem. `found` is the problem that a field or column of the text has stated already, if any. A
    text that states two problems, or only mentions covering or exact, is refused. But if the user
    has `asked` for a problem, that doubt does not matter and the result is None.
    """
    if not speaks_of_problem(text):
        return found
    text = _CITATION.sub("", text)
    statements = list(_FIELD.finditer(text))
    # The names are blanked, the longest first, so that they are not taken for labels or mentions.
    # But if all tasks have the same name, such as "covering", it may well state the problem, and
    # stays.
    if len(set(names)) > 1:
        for name in sorted(set(filter(speaks_of_problem, names)), key=len, reverse=True):
            text = text.replace(name, "")
    statements += _LABEL.finditer(text)
    stated = {found} if found else set()
    for statement in statements:
        if problem := problem_named(statement["problem"]):
            stated.add(problem)
    if len(stated) == 1:
        return stated.pop()
    if asked:
        return None
    if stated:
        raise BadInput(f"it names the problems {listed(sorted(stated))}; choose one with --problem")
    if mentioned := _mentioned_problem(text):
        raise BadInput(
            f'it says "{mentioned}", which may or may not be the problem to decide; '
            f"add --problem {mentioned} or --problem packing"
        )
    return None


def _mentioned_problem(text: str) -> Problem | None:
    """Return the first of covering and exact that the text mentions and does not deny, or None."""
    for mention in _MENTION.finditer(text):
        before = text[max(0, mention.start() - _CONTEXT) : mention.start()]
        after = text[mention.end() : mention.end() + _CONTEXT]
        if not _DENIED_BEFORE.search(before) and not _DENIED_AFTER.match(after):
            return "exact" if mention["exact"] else "covering"
    return None
