"""Residue classes, in the notations of the literature on covering systems."""

import re

from pinwheel.formats.documents import positive
from pinwheel.formats.literals import MAX_DIGITS
from pinwheel.formats.reporting import BadInput, line_at, shown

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
        rf"(?P<m>{_M}){_ANY}(?: *(?P<r>[-+] *{_M}))?",
    )
]
_BETWEEN = re.compile(
    r"(?:^[ \t]*(?:[0-9]+[.)] |(?:task )?\w+ *:)"  # a number or a name for the line
    r"|[^\W\d]\w*+ *(?::|=+|\u2261|\\equiv|\u2208|\\in\b)"
    r"|[\s,;{}()\u222a\u2294]|\[(?!-?[0-9]+\])|\]|[\"']|\.(?![0-9])|\b(?:and|or|U)\b|\\(?:sq)?cup)*+",
    re.M,
)
_SIGN = re.compile(
    rf"[0-9][\s(]*+{_MOD}[ {{]*+[0-9]|\]_?[0-9]|[0-9]{_ANY} *[-+] *[0-9]|\+ *[0-9]+{_ANY}"
    r"|\A[\s{(\[]*+[0-9]+ ?\([0-9]+\)(?!\^)"
)


def has_congruences(text: str) -> bool:
    return bool(_SIGN.search(text))


def parse_congruences(text: str) -> list[tuple[int, int]]:
    """Each class as (residue, modulus)."""
    if re.subn("[0-9]+", "", text, count=MAX_NUMBERS + 1)[1] > MAX_NUMBERS:
        raise BadInput(f"the congruences hold more than the limit of {MAX_NUMBERS:,} numbers")
    classes: list[tuple[int, int]] = []
    at = _past_separators(text, 0)
    while at < len(text):
        if not (found := next(filter(None, (n.match(text, at) for n in _NOTATIONS)), None)):
            rest = shown(text[at : at + 50].partition("\n")[0])
            raise BadInput(f"line {line_at(text, at)}: expected a class as 1 (mod 4), not {rest}")
        modulus = positive(int(found["m"]), "modulus")
        residues = re.findall(r"-? *[0-9]+", found["r"] or "0")
        classes += ((int(r.replace(" ", "")), modulus) for r in residues)
        at = _past_separators(text, found.end())
    return classes


def _past_separators(text: str, at: int) -> int:
    between = _BETWEEN.match(text, at)
    assert between  # it may be empty
    return between.end()
