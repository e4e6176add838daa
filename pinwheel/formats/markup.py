"""Taking off what a document puts on an instance: Markdown, LaTeX, drawn tables and typography."""

import re
import unicodedata

from pinwheel.formats.reporting import BadInput, Note, line_at

# Markup is not looked for in a longer text. Such a text was written by a program, and the search
# would only delay its reading or its refusal.
_MOST_CHARACTERS = 4 << 20

# The start of XML, JSON or GML. In those, any marks of Markdown or LaTeX belong to names.
_VERBATIM = re.compile(r'\A\s*+(?:<|[{\[][\[\s]*+\{?\s*+")|^graph\s*+\[', re.M)

# Markdown
_FENCE = re.compile(r"^[ \t]*(?:```+[^`\n]*|~~~+[\w ]*)$", re.M)  # opens or closes a code block
_CODE_OR_BOLD = re.compile(r"(?<![^\s|])(`+|\*\*)([^`*\n]+)\1(?![^\s|,.])")  # `2` or **2**
_BULLET = re.compile(r"^[ \t]*[-*+\u2022][ \t]+(?=\S)", re.M)
_QUOTATION = re.compile(r"^ {0,3}>(?: |$)", re.M)
# A line drawn across a table, such as |---|---| or +====+, perhaps in box-drawing characters.
_TABLE_RULE = re.compile(
    r"^(?=.*[-=\u2500\u2501]{2}|[ \t|:]*+-[ :]*+\|)[-=:+| \t\u2500-\u257f]++$", re.M
)
_TABLE_ROW = re.compile(r"^ *+\|.*\| *+$", re.M)
_CELL_BORDER = re.compile(r"(?<!\\)[|\u2502\u2503]")
# A blank line, and then text that starts with a letter, perhaps after punctuation.
_BLANK_LINE_THEN_PROSE = re.compile(r"[^\S\n]*+\n\W*+[^\W\d]")

# LaTeX. A text is taken for LaTeX only if it has math in dollars, or one of these commands.
_MATH = re.compile(r"(?<![\w$\\])(\$\$?)([^$]+)\1(?![\w$])")
_COMMAND = re.compile(
    r"\\(?:[{(\[]|begin\{|left\b|langle\b|times\b|math|text|[dt]?frac|[lc]?dots\b)|\\\\$", re.M
)
# Signs that math holds several names: a separator, a dash as in a-b, or an opening such as \{.
_JOINS_NAMES = re.compile(r"[,;=&\n]|\w *-+ *\w|\\(?:[{\\]|langle|lbrace|begin)")
_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*\})*\}"  # in braces, with at most one more level inside
# Each pattern with its replacement, to be applied in this order.
_LATEX_AS_PLAIN_TEXT = [
    # Comments, and the commands that open, close and rule a table.
    (r"(?<!\\)%.*", ""),
    (rf"\\begin\{{(?:tabular|array|longtable)\}}(?:\[\w*\])?{_ARGUMENT}", ""),
    (rf"\\(?:begin|end|caption|label|c(?:mid)?(?:line|rule)){_ARGUMENT}(?:\[[\w!]*\])?", ""),
    # The end of a row needs a line break only where the text has none.
    (r"\\\\(?:\[\w+\])?[ \t]*(?=$|\\\w+(?:line|rule))", ""),
    (r"\\\\", "\n"),
    # Commands that only size or place something.
    (r"\\(?:left|right|[bB]igg?[lr]?|hline|\w+rule|centering|item|displaystyle)\b", ""),
    # 1\,500 and 1{,}500 are one number. A narrow space lets the list reader still see that.
    (r"(?<=\d)(?:\\,|\{,\})(?=\d{3})", "\u202f"),
    # Other spaces, fonts as in \mathbf{a}, and the math brackets \( \) \[ \].
    (r"\\[,;:! ]|\\q?quad\b|~", " "),
    (r"\\(?:math|text|emph|bm|boldsymbol)[a-z]* *\{([^{}]*)\}", r"\1"),
    (r"\\math[a-z]+ +|\\[][()]", ""),
    # a_{12} becomes a_12, and \frac{5}{2} becomes 5/2.
    (r"(?<!\\)([_^])\{(\w+)\}", r"\1\2"),
    (r"\\[dt]?frac *\{?(\d+)\}? *\{?(\d+)\}?", r"\1/\2"),
    # Signs that have a plain spelling.
    (r"\\[lc]?dots[cb]?\b", "..."),
    (r"\\times(?![a-z])", "×"),
    (r"\\(?:langle|lbrack|llbracket)(?![a-z])", "("),
    (r"\\(?:rangle|rbrack|rrbracket)\b", ")"),
    (r"\\lbrace(?![a-z])", "{"),
    (r"\\rbrace\b", "}"),
    (r"\\coloneqq\b|&=", "="),
    # The borders of cells, and last the characters that a backslash protected from all the above.
    (r"(?<!\\)&", "\t"),
    (r"\\([{}_&%#])", r"\1"),
]

# A table for `str.translate`. It rewrites full-width forms, drops invisible characters, and gives
# the ASCII for curly quotes and for other commas, dots, brackets and spaces. Unicode's own normal
# form NFKC is not used, since it would turn 6 with a raised 3 into 63.
_TO_ASCII = {
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},  # the full-width forms
    **dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\u201c\u201d\u201e"), '"'),
    **dict.fromkeys(map(ord, "\u3001\u060c"), ","),
    **dict.fromkeys(map(ord, "\u2026\u22ef"), "..."),
    **dict.fromkeys(map(ord, "\u27e8\u3008"), "("),
    **dict.fromkeys(map(ord, "\u27e9\u3009"), ")"),
    **dict(zip(map(ord, "\u3010\u3011\u3002\u3000"), "[]. ", strict=True)),
}
_NON_ASCII_DIGIT = re.compile(r"[^\D0-9]")


def ascii_numerals(text: str) -> str:
    """Rewrite the digits of any script, and the punctuation that goes with them, in ASCII.

    Invisible characters are dropped. All this happens inside names too.
    """
    if text.isascii():
        return text
    digits = {ord(c): str(unicodedata.decimal(c)) for c in set(text) if _NON_ASCII_DIGIT.match(c)}
    return text.translate(_TO_ASCII | digits)


def plain(text: str, note: Note, math_may_be_names: bool = False) -> str:
    """Take Markdown and LaTeX off a text. A drawn table comes out with tabs between its cells.

    With `math_may_be_names`, a text whose only LaTeX is single names such as $x_1$ keeps them.

    A very long text comes back as it is. XML, JSON and GML are only taken out of their code block.

    >>> plain("$(2, 4, 4)$", print)
    '(2, 4, 4)'
    """
    if len(text) > _MOST_CHARACTERS:
        return text
    text = code_block(text, note)
    if _VERBATIM.search(text):
        return text
    text = _CODE_OR_BOLD.sub(r"\2", text)
    outside_names = _MATH.sub(_blank_if_name, text) if math_may_be_names else text
    if _MATH.search(outside_names) or _COMMAND.search(outside_names):
        text = _without_latex(text)
    if len(_BULLET.findall(text)) > 1:  # a single dash need not be a bullet
        text = _BULLET.sub("", text)
    if _TABLE_RULE.search(text) or _TABLE_ROW.search(text):
        text = _table_with_tabs(_TABLE_RULE.sub("", text), note)
    return text


def code_block(text: str, note: Note) -> str:
    """Keep only the fenced code block of a Markdown text, if it has one. Several are refused.

    A text that is quoted with ">" loses those marks first. A fence with no partner is just removed.
    Blank lines take the place of what stood above the block, so that its line numbers stay true.
    """
    if text.lstrip().startswith("> "):
        text = _QUOTATION.sub("", text)
    fences = list(_FENCE.finditer(text))
    if not fences:
        return text
    if len(fences) == 1:
        return _FENCE.sub("", text)
    opening, closing = fences[:2]
    first_line, last_line = line_at(text, opening.start()), line_at(text, closing.start())
    if len(fences) > 2:
        next_line = line_at(text, fences[2].start())
        raise BadInput(f"code blocks start on lines {first_line} and {next_line}; keep only one")
    if text[: opening.start()].strip() or text[closing.end() :].strip():
        note(f"only the code block on lines {first_line} to {last_line} is read")
    return "\n" * (first_line - 1) + text[opening.end() : closing.start()]


def _blank_if_name(math: re.Match[str]) -> str:
    """Return "" for a match of `_MATH` that can be one name, such as $x_1$, and else the match.

    `plain` uses this to see whether a text has any LaTeX besides names. Math in quotes is a name.
    Other math is data if it is a whole line, or if it has a sign that joins or separates names, as
    $a, b$ does. The comma in an index such as x_{1,2} does not count.
    """
    before = math.string[math.start() - 1 : math.start()]
    after = math.string[math.end() : math.end() + 1]
    if before == after and before in ('"', "'"):
        return ""
    is_whole_line = before in ("", "\n") and after in ("", "\n")
    without_indices = re.sub(r"(?<=[\w^])\{[^{}]*\}", "", math[2])
    return math[0] if is_whole_line or _JOINS_NAMES.search(without_indices) else ""


def _without_latex(text: str) -> str:
    """Rewrite LaTeX as plain text, by dropping its dollars and applying `_LATEX_AS_PLAIN_TEXT`."""
    text = _MATH.sub(r"\2", text)
    for pattern, replacement in _LATEX_AS_PLAIN_TEXT:
        text = re.sub(pattern, replacement, text, flags=re.M)
    return text


def _table_with_tabs(text: str, note: Note) -> str:
    """Put tabs in place of the bars between cells, and drop a paragraph below the table."""
    lines = text.split("\n")
    with_bars = [number for number, line in enumerate(lines, start=1) if _CELL_BORDER.search(line)]
    end = max(with_bars, default=len(lines))
    if _BLANK_LINE_THEN_PROSE.match("\n".join(lines[end:])):
        note(f"the text after the table, which ends on line {end}, is not read")
        lines = lines[:end]
    return "\n".join(map(_row_with_tabs, lines))


def _row_with_tabs(line: str) -> str:
    """Turn "| a | 2 |" into a, a tab and 2. A line with no bar stays as it is."""
    cells = [cell.strip() for cell in _CELL_BORDER.split(line)]
    if len(cells) == 1:
        return line
    # A bar at either end of the line is the table's frame, and has no cell beyond it.
    if not cells[0]:
        del cells[0]
    if not cells[-1]:
        del cells[-1]
    return "\t".join(cells).replace("\\|", "|")
