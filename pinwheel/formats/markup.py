"""Taking off what a document puts on an instance: Markdown, LaTeX, drawn tables and typography."""

import re
import unicodedata

from pinwheel.formats.reporting import BadInput, Note, line_at

# Longer text was written by a program, and these passes over it would delay a refusal.
_MOST_CHARACTERS = 4 << 20

_FENCE = re.compile(r"^[ \t]*(?:```+[^`\n]*|~~~+[\w ]*)$", re.M)
# In XML, JSON and GML, these marks belong to names.
_VERBATIM = re.compile(r'\A\s*+(?:<|[{\[][\[\s]*+\{?\s*+")|^graph\s*+\[', re.M)
_CODE = re.compile(r"(?<![^\s|])(`+|\*\*)([^`*\n]+)\1(?![^\s|,.])")
_BULLET = re.compile(r"^[ \t]*[-*+\u2022][ \t]+(?=\S)", re.M)
_QUOTATION = re.compile(r"^ {0,3}>(?: |$)", re.M)
_RULE = re.compile(r"^(?=.*[-=\u2500\u2501]{2}|[ \t|:]*+-[ :]*+\|)[-=:+| \t\u2500-\u257f]++$", re.M)
_BAR = re.compile(r"(?<!\\)[|\u2502\u2503]")

_MATH = re.compile(r"(?<![\w$\\])(\$\$?)([^$]+)\1(?![\w$])")
_COMMAND = re.compile(
    r"\\(?:[{(\[]|begin\{|left\b|langle\b|times\b|math|text|[dt]?frac|[lc]?dots\b)|\\\\$", re.M
)
_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_LATEX = [
    (re.compile(pattern, re.M), replacement)
    for pattern, replacement in [
        (r"(?<!\\)%.*", ""),
        (rf"\\begin\{{(?:tabular|array|longtable)\}}(?:\[\w*\])?{_ARGUMENT}", ""),
        (rf"\\(?:begin|end|caption|label|c(?:mid)?(?:line|rule)){_ARGUMENT}(?:\[[\w!]*\])?", ""),
        (r"\\\\(?:\[\w+\])?[ \t]*(?=$|\\\w+(?:line|rule))", ""),
        (r"\\\\", "\n"),
        (r"\\(?:left|right|[bB]igg?[lr]?|hline|\w+rule|centering|item|displaystyle)\b", ""),
        # These group the digits of one number, and the list reader must still see that.
        (r"(?<=\d)(?:\\,|\{,\})(?=\d{3})", "\u202f"),
        (r"\\[,;:! ]|\\q?quad\b|~", " "),
        (r"\\(?:math|text|emph|bm|boldsymbol)[a-z]* *\{([^{}]*)\}", r"\1"),
        (r"\\math[a-z]+ +|\\[][()]", ""),
        (r"(?<!\\)([_^])\{(\w+)\}", r"\1\2"),
        (r"\\[dt]?frac *\{?(\d+)\}? *\{?(\d+)\}?", r"\1/\2"),
        (r"\\[lc]?dots[cb]?\b", "..."),
        (r"\\times(?![a-z])", "×"),
        (r"\\(?:langle|lbrack|llbracket)(?![a-z])", "("),
        (r"\\(?:rangle|rbrack|rrbracket)\b", ")"),
        (r"\\lbrace(?![a-z])", "{"),
        (r"\\rbrace\b", "}"),
        (r"\\coloneqq\b|&=", "="),
        (r"(?<!\\)&", "\t"),
        (r"\\([{}_&%#])", r"\1"),
    ]
]


# Not NFKC, which would turn a 6 with a raised 3 into 63.
_ASCII = {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)} | {
    **dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\u201c\u201d\u201e"), '"'),
    **dict.fromkeys(map(ord, "\u3001\u060c"), ","),
    **dict.fromkeys(map(ord, "\u2026\u22ef"), "..."),
    **dict.fromkeys(map(ord, "\u27e8\u3008"), "("),
    **dict.fromkeys(map(ord, "\u27e9\u3009"), ")"),
    **dict(zip(map(ord, "\u3010\u3011\u3002\u3000"), "[]. ", strict=True)),
}
_OTHER_DIGIT = re.compile(r"[^\D0-9]")


def ascii_numerals(text: str) -> str:
    """Digits of any script, and the punctuation around them, as ASCII. This may change names."""
    if text.isascii():
        return text
    digits = {ord(c): str(unicodedata.decimal(c)) for c in set(text) if _OTHER_DIGIT.match(c)}
    return text.translate(_ASCII | digits)


def plain(text: str, note: Note) -> str:
    """A table comes out with tabs between its cells."""
    if len(text) > _MOST_CHARACTERS:
        return text
    text = code_block(text, note)
    if _VERBATIM.search(text):
        return text
    text = _CODE.sub(r"\2", text)
    if _MATH.search(text) or _COMMAND.search(text):
        text = _MATH.sub(r"\2", text)
        for pattern, replacement in _LATEX:
            text = pattern.sub(replacement, text)
    if len(_BULLET.findall(text)) > 1:
        text = _BULLET.sub("", text)
    is_drawn = _RULE.search(text) or re.search(r"^ *+\|.*\| *+$", text, re.M)
    return _table(_RULE.sub("", text), note) if is_drawn else text


def code_block(text: str, note: Note) -> str:
    """Take off Markdown's quotation marks, and keep only the fenced code block if there is one."""
    if text.lstrip().startswith("> "):
        text = _QUOTATION.sub("", text)
    fences = list(_FENCE.finditer(text))
    if not fences:
        return text
    lines = [line_at(text, fence.start()) for fence in fences[:3]]
    if len(fences) > 2:
        raise BadInput(f"code blocks start on lines {lines[0]} and {lines[2]}; keep only one")
    if len(fences) == 1:
        return _FENCE.sub("", text)
    opening, closing = fences
    if text[: opening.start()].strip() or text[closing.end() :].strip():
        note(f"only the code block on lines {lines[0]} to {lines[1]} is read")
    return "\n" * (lines[0] - 1) + text[opening.end() : closing.start()]


def _table(text: str, note: Note) -> str:
    lines = text.split("\n")
    end = max((n for n, line in enumerate(lines, start=1) if _BAR.search(line)), default=len(lines))
    if re.match(r"[^\S\n]*+\n\W*+[^\W\d]", "\n".join(lines[end:])):
        note(f"the text after the table, which ends on line {end}, is not read")
        lines = lines[:end]
    return "\n".join(map(_cells, lines))


def _cells(line: str) -> str:
    cells = [cell.strip() for cell in _BAR.split(line)]
    if len(cells) == 1:
        return line
    return "\t".join(cells[not cells[0] : len(cells) - (not cells[-1])]).replace("\\|", "|")
