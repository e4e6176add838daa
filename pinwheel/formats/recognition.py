"""Telling which form a text has, such as JSON or GraphML. The file's name plays no part."""

import re
from enum import Enum, auto

from pinwheel.formats.literals import CALL, COMMENTS, past_comments
from pinwheel.formats.reporting import BadInput


class Form(Enum):
    """The forms that are read. GRAPHML stands for any XML, and DIMACS for a graph in that form."""

    DATA = auto()  # JSON, or brackets like it
    GRAPHML = auto()
    GML = auto()
    DIMACS = auto()
    ROWS = auto()  # a list or a table, which has no mark of its own


_OPENING = 1 << 16  # a text is judged by this many characters
# What may come before the first element of XML: a declaration, comments and a document type.
_XML_PROLOG = r"(?:<\?.*?\?>\s*|<!--(?s:.*?)-->\s*|<!DOCTYPE[^>]*>\s*)*+"
# The key of an object, with or without quotes.
_KEY = r"""(?:"[^"\n]*"|'[^'\n]*'|[^\W\d]\w*)"""

# How each format starts that is known but not read. Like those below, these patterns are tried
# where the opening comments end.
_NOT_READ = {
    "DOT (Graphviz)": r'(?i:(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{)',
    "GEXF": rf"{_XML_PROLOG}<gexf\b",
    "HTML or SVG": rf"(?i:{_XML_PROLOG}<(?:html|table|svg)\b)",
    "Pajek": r"(?i:\*(?:vertices|network)\b)",
    "Matrix Market": r"%%MatrixMarket",
    "LEDA": r"LEDA\.GRAPH",
    "GDF": r"nodedef>",
    "Tulip": r"\(tlp\s",
    "UCINET DL": r"(?i:dl[\s,]+n\s*=)",
    # Either its header, or a text that is one word of the characters ? to ~. So that a name is not
    # taken for it, the word must have a sign such as @, or be Bw, which encodes a triangle.
    "graph6 or sparse6": r">>(?:di)?(?:graph|sparse)6<<|(?=\S*[?@^`~\\]|Bw\s*\Z):?[?-~]+\s*\Z",
    "Mermaid": r"(?:graph|flowchart) +(?:TD|TB|BT|LR|RL)\b",
    "TikZ": r"(?:.*\n)*?[ \t]*\\(?:draw|node)\b",
    # Lines of nodes, a line with #, and then edges.
    "Trivial Graph Format": r"(?:\d+(?: .*)?\n)++#\n\d+ \d+",
}
_NAME_AND_COLON = r"[^\n=:]{1,60}:?[=:]"  # "periods =", "periods:" or "periods :="
# Any text, and then one more such name after a line break, a comma or a semicolon.
_LATER_NAME_AND_COLON = r"(?s:.*?)[\n,;][^\n=:,;]{1,60}:?[=:]"
# The ways in which a text of the form DATA starts. A single bracket, as in (2, 4, 4), is a plain
# list and not among these.
_DATA_OPENINGS = (
    # An object: {"periods": ...
    rf"\{{\s*(?:\}}|//|/\*|{_KEY}\s*:)",
    # Brackets within brackets, perhaps with a name: T = [(a, c, e), ...
    rf"(?:{_NAME_AND_COLON}\s*)?(?:{CALL}\()?[\[({{]{COMMENTS.pattern}(?:{CALL})?[\[({{]",
    # An object with a name: tasks = {"pump": ...
    rf"{_NAME_AND_COLON}\s*\{{\s*{_KEY}\s*:",
    # Several named values, of which a later one or the first has brackets: n = 3, A = [2, ...
    rf"{_NAME_AND_COLON}{_LATER_NAME_AND_COLON}\s*[\[({{]",
    rf"{_NAME_AND_COLON}\s*[\[({{]{_LATER_NAME_AND_COLON}",
)
# How each form that is read starts. They are tried in this order.
_READ = {
    Form.GRAPHML: r"<(?:\?xml|(?:\w+:)?graphml|!)",
    # "graph [", perhaps below lines such as: Creator "yEd"
    Form.GML: r'(?:[A-Za-z]\w*+[ \t]++(?:"[^"]*+"|[\d.]++)\s++)*+graph\s*+\[',
    # A line such as "p edge 3 3". With a word that is not known in it, an edge must follow.
    Form.DIMACS: r'(?i)(?:.*+\n)*?[ \t"]*+p[ \t,;"]++'
    r'(?:(?:edges?|col|tw|td|sp|ds)[ \t,;"]++\d++[ \t,;"]++\d'
    r"|(?:\w+ )?\d+ \d+\s+e \d+ \d+ *\n|[a-z]+ \d+ \d+\s+\d+ \d+ *\n)",
    Form.DATA: "|".join(_DATA_OPENINGS),
}


def recognise(text: str) -> Form:
    """Return the form of a text. A format that is known but not read is refused by its name.

    A text that starts like no known form is `Form.ROWS`.
    """
    opening = text[past_comments(text) :][:_OPENING]
    if not opening.startswith(("{", "[")):
        for kind, pattern in _NOT_READ.items():
            if re.match(pattern, opening):
                raise not_read(kind)
    for form, pattern in _READ.items():
        if re.match(pattern, opening):
            return form
    return Form.ROWS


def not_read(kind: str) -> BadInput:
    """Make the error for a graph in a format that is not read."""
    return BadInput(
        f"this looks like {kind}, which is not read; a graph may be GraphML, GML, DIMACS, "
        "JSON or an edge list"
    )
