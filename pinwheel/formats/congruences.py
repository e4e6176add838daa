"""Residue classes with their labels, in the notations of the literature on covering systems."""

import re

from pinwheel.formats.documents import positive
from pinwheel.formats.reporting import MAX_DIGITS, BadInput, check_limit, line_at, shown

MAX_NUMBERS = 2_000_000

_M = rf"[0-9]{{1,{MAX_DIGITS}}}+(?![0-9])"
_R = rf"-?{_M}"
_SEVERAL = rf"{_R}(?:(?: *+, *+| ++){_R})*+"
_MOD = r"(?:\\[pb]?mod|(?i:mod(?:ulo)?)\.?|%)"
_ANY = r"(?: *+(?:[*\xb7]|\\cdot) *+| ?)[a-zZ\u2124\u2115N](?![A-Za-z])"  # the n of 4n + 1
_NOTATIONS = [
    re.compile(pattern)
    for pattern in (
        rf"(?P<r>{_SEVERAL})\s*+\( *{_MOD} *(?P<m>{_M}) *\)",
        rf"(?P<r>{_SEVERAL})\s*+{_MOD} *+(?P<brace>\{{)? *(?P<m>{_M})(?(brace) *\}})",
        rf"(?P<r>{_R}) ?\((?P<m>{_M})\)",
        rf"\[(?P<r>{_R})\]_?(?P<m>{_M})",
        rf"(?P<r>{_R}) *\+ *(?P<m>{_M}){_ANY}",
        rf"(?P<m>{_M}){_ANY}(?! *:)(?: *(?P<r>[-+] *{_M}))?",
        rf"[a-z] *+{_MOD} *+(?P<m>{_M}) *+==? *+(?P<r>{_R})",
    )
]
_SIGN = re.compile(
    rf"[0-9][\s(]*+{_MOD}[ {{]*+[0-9]|\]_?[0-9]|[0-9]{_ANY} *[-+] *[0-9]|\+ *[0-9]+{_ANY}"
    rf"|\A[\s{{(\[]*+(?:\w++ *+[:=] *+)?[0-9]++ ?\([0-9]++\)(?!\^)|{_MOD} *+[0-9]++ *+="
)
_IS = r"(?:=++|\u2261|\\equiv|\u2208|\\in\b)"
_BETWEEN = re.compile(
    rf"(?:^[ \t]*+[0-9]++[.)] |: *+[^\W\d]\w*+ *+{_IS}|{_IS}|-++>|\\(?:sq)?cup"
    r"""|[\s,;:{}()"'\]\u222a\u2294\u2192]|\[(?!-?[0-9]+\])|\.(?![0-9])"""
    r"|(?:and|or|U|runs|at|in|on|if|when|slots|times)\b(?!\"? *+:))*+",
    re.M,
)
_LABEL = re.compile(
    r"""(?i:task|job|agent) ++\w++|\w++(?=["']? *+:)|[^\W\d][\w -]{0,60}+(?<!\d \d)(?=["']?:)"""
    r"|(?!not\b)[^\W\d][\w-]*+(?: (?!runs|at |in |on )[^\W\d][\w-]++)*+"
)


def has_congruences(text: str) -> bool:
    return bool(_SIGN.search(text))


def parse_congruences(text: str) -> list[tuple[str, int, int]]:
    """Each class as its label or "", its residue and its modulus."""
    check_limit(re.subn("[0-9]+", "", text, count=MAX_NUMBERS + 1)[1], MAX_NUMBERS, "numbers")
    groups: list[tuple[list[int], int]] = []
    labels: dict[int, str] = {}  # by the number of groups before it
    at = 0
    while (between := _BETWEEN.match(text, at)) and (at := between.end()) < len(text):
        if found := next(filter(None, (n.match(text, at) for n in _NOTATIONS)), None):
            residues = re.findall(r"-?[0-9]+", re.sub("- +", "-", found["r"] or "0"))
            groups.append((list(map(int, residues)), positive(int(found["m"]), "modulus")))
        elif len(groups) not in labels and (found := _LABEL.match(text, at)):
            labels[len(groups)] = found[0].strip()
        else:
            rest = shown(text[at : at + 50].partition("\n")[0])
            raise BadInput(f"line {line_at(text, at)}: expected a class as 1 (mod 4), not {rest}")
        at = found.end()
    if list(labels) == list(range(1, len(groups) + 1)):  # each follows its class
        labels = dict(enumerate(labels.values()))
    if labels and (0 not in labels or len(groups) in labels):
        raise BadInput(f"{shown(labels[max(labels)])} is no class, and not every class has a label")
    classes, label = [], ""
    for number, (values, modulus) in enumerate(groups):
        label = labels.get(number, label)
        classes += [(label, residue, modulus) for residue in values]
    return classes
