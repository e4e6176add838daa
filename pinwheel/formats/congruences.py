"""Reading residue classes such as "fan: 1 (mod 4)", in the notations of the literature.

The class 1 (mod 4) has the *residue* 1 and the *modulus* 4, and gives its task the slots 1, 5, 9
and so on. The *label* "fan" says which task that is.
"""

import re
from typing import NamedTuple

from pinwheel.formats.documents import positive
from pinwheel.formats.reporting import MAX_DIGITS, BadInput, check_limit, line_at, shown

MAX_NUMBERS = 2_000_000

_MODULUS = rf"[0-9]{{1,{MAX_DIGITS}}}+(?![0-9])"
_RESIDUE = rf"-?{_MODULUS}"
_RESIDUES = rf"{_RESIDUE}(?:(?: *+, *+| ++){_RESIDUE})*+"  # the "1, 3" of "1, 3 (mod 4)"
_MOD = r"(?:\\[pb]?mod|(?i:mod(?:ulo)?)\.?|%)"  # also LaTeX's \pmod, and a programmer's %
# The "n" of 4n + 1, or the "Z" of 1 + 4Z, perhaps after a sign for times.
_TIMES_ANY = r"(?: *+(?:[*\xb7]|\\cdot) *+| ?)[a-zZ\u2124\u2115N](?![A-Za-z])"
# The ways to write a class, in the order in which they are tried. The group r holds the residues,
# and m the modulus.
_NOTATIONS = [
    # 1 (mod 4)
    re.compile(rf"(?P<r>{_RESIDUES})\s*+\( *{_MOD} *(?P<m>{_MODULUS}) *\)"),
    # 1 mod 4, or 1 \pmod{4}
    re.compile(
        rf"(?P<r>{_RESIDUES})\s*+{_MOD} *+(?P<brace>\{{)? *(?P<m>{_MODULUS})(?(brace) *\}})"
    ),
    # 1(4)
    re.compile(rf"(?P<r>{_RESIDUE}) ?\((?P<m>{_MODULUS})\)"),
    # [1]_4
    re.compile(rf"\[(?P<r>{_RESIDUE})\]_?(?P<m>{_MODULUS})"),
    # 1 + 4Z
    re.compile(rf"(?P<r>{_RESIDUE}) *\+ *(?P<m>{_MODULUS}){_TIMES_ANY}"),
    # 4n + 1, or 4n. Before a colon, 4n is a label instead.
    re.compile(rf"(?P<m>{_MODULUS}){_TIMES_ANY}(?! *:)(?: *(?P<r>[-+] *{_MODULUS}))?"),
    # t % 4 == 1
    re.compile(rf"[a-z] *+{_MOD} *+(?P<m>{_MODULUS}) *+==? *+(?P<r>{_RESIDUE})"),
]
# A piece of one of those notations that no other form of schedule has.
_SIGN_OF_A_CLASS = re.compile(
    rf"[0-9][\s(]*+{_MOD}[ {{]*+[0-9]"  # 1 mod 4
    r"|\]_?[0-9]"  # [1]_4
    rf"|[0-9]{_TIMES_ANY} *[-+] *[0-9]|\+ *[0-9]+{_TIMES_ANY}"  # 4n + 1, or 1 + 4Z
    r"|\A[\s{(\[]*+(?:\w++ *+[:=] *+)?[0-9]++ ?\([0-9]++\)(?!\^)"  # 1(4), but only at the start
    rf"|{_MOD} *+[0-9]++ *+="  # % 4 ==
)
_EQUALS = r"(?:=++|\u2261|\\equiv|\u2208|\\in\b)"  # or "is congruent to", or "is in"
# Whatever may stand between labels and classes, and carries no meaning.
_FILLER = re.compile(
    r"(?:^[ \t]*+[0-9]++[.)] "  # the number of a line in a list
    rf"|: *+[^\W\d]\w*+ *+{_EQUALS}|{_EQUALS}"  # the ": t =" of "fan: t = 1 mod 4"
    r"""|-++>|\\(?:sq)?cup|[\s,;:{}()"'\]\u222a\u2294\u2192]"""  # arrows, unions, punctuation
    r"|\[(?!-?[0-9]+\])|\.(?![0-9])"  # but not the bracket of [1]_4, or a decimal point
    r"|(?:and|or|U|runs|at|in|on|if|when|slots|times)\b(?!\"? *+:))*+",  # unless it is a label
    re.M,
)
# The label of a task, in one of four forms.
_LABEL = re.compile(
    r"(?i:task|job|agent) ++\w++"  # task 1
    r"""|\w++(?=["']? *+:)"""  # any one word before a colon
    r"""|[^\W\d][\w -]{0,60}+(?<!\d \d)(?=["']?:)"""  # several words before a colon
    # Words with no colon, up to "runs" or "at". But "not" would turn the meaning around.
    r"|(?!not\b)[^\W\d][\w-]*+(?: (?!runs|at |in |on )[^\W\d][\w-]++)*+"
)


class LabelledClass(NamedTuple):
    """A residue class, as a file gives it for one task."""

    label: str  # "" if it has none
    residue: int
    modulus: int  # 0 if the file gives only an offset, and so means the task's own period


def has_congruences(text: str) -> bool:
    """Whether any part of the text looks like a class. The rest need not be readable."""
    return bool(_SIGN_OF_A_CLASS.search(text))


def parse_congruences(text: str) -> list[LabelledClass]:
    """Read all classes in a text. A label holds for the classes after it, up to the next label.

    If instead each class is followed by a label, as in "0 mod 2 pump, 1 mod 4 fan", that is its
    label.

    >>> [tuple(one) for one in parse_congruences("pump: 2n, fan: 1, 3 (mod 4)")]
    [('pump', 0, 2), ('fan', 1, 4), ('fan', 3, 4)]
    """
    # `subn` is used only to count the numbers, which it stops doing just past the limit.
    _, numbers = re.subn("[0-9]+", "", text, count=MAX_NUMBERS + 1)
    check_limit(numbers, MAX_NUMBERS, "numbers")
    groups: list[tuple[list[int], int]] = []  # the residues and the modulus of "1, 3 (mod 4)"
    # Each label is kept under the number of groups that come before it.
    labels: dict[int, str] = {}
    offset = _past_filler(text, 0)
    while offset < len(text):
        if found := _class_at(text, offset):
            # "4n" has no residue, which means 0, and the "- 1" of "4n - 1" is the residue -1.
            residues = re.findall(r"-?[0-9]+", re.sub("- +", "-", found["r"] or "0"))
            groups.append((list(map(int, residues)), positive(int(found["m"]), "modulus")))
        else:
            found = _LABEL.match(text, offset)
            if not found or len(groups) in labels:  # two labels may not follow each other
                rest = shown(text[offset : offset + 50].partition("\n")[0])
                line = line_at(text, offset)
                raise BadInput(f"line {line}: expected a class as 1 (mod 4), not {rest}")
            labels[len(groups)] = found[0].strip()
        offset = _past_filler(text, found.end())

    if list(labels) == list(range(1, len(groups) + 1)):  # each label follows its class instead
        labels = dict(enumerate(labels.values()))
    # If there are labels, one must come before the first class, and none after the last.
    if labels and (0 not in labels or len(groups) in labels):
        raise BadInput(f"{shown(labels[max(labels)])} is no class, and not every class has a label")
    classes, label = [], ""
    for number, (values, modulus) in enumerate(groups):
        label = labels.get(number, label)
        classes += [LabelledClass(label, residue, modulus) for residue in values]
    return classes


def _past_filler(text: str, offset: int) -> int:
    """Return the offset after any punctuation and words such as "runs at" that start here."""
    filler = _FILLER.match(text, offset)
    return filler.end() if filler else offset


def _class_at(text: str, offset: int) -> re.Match[str] | None:
    """Match the first notation that fits the text at this offset, or return None if none does."""
    for notation in _NOTATIONS:
        if found := notation.match(text, offset):
            return found
    return None
