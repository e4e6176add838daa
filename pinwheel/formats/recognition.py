"""Step 2: which form a text has. The content decides, never the file's name."""

import re
from enum import Enum, auto

from pinwheel.formats.literals import CALL, COMMENTS, past_comments
from pinwheel.formats.reporting import BadInput


class Form(Enum):
    DATA = auto()  # JSON, or brackets like it
    GRAPHML = auto()
    GML = auto()
    DIMACS = auto()
    ROWS = auto()  # a list or a table, which has no mark of its own


_OPENING = 1 << 16
_XML_PROLOG = r"(?:<\?.*?\?>\s*|<!--(?s:.*?)-->\s*|<!DOCTYPE[^>]*>\s*)*+"
_KEY = r"""(?:"[^"\n]*"|'[^'\n]*'|[^\W\d]\w*)"""

# Each pattern is tried where the opening comments end.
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
    "graph6 or sparse6": r">>(?:di)?(?:graph|sparse)6<<|(?=\S*[?@^`~\\]|Bw\s*\Z):?[?-~]+\s*\Z",
    "Mermaid": r"(?:graph|flowchart) +(?:TD|TB|BT|LR|RL)\b",
    "TikZ": r"(?:.*\n)*?[ \t]*\\(?:draw|node)\b",
    "Trivial Graph Format": r"(?:\d+(?: .*)?\n)++#\n\d+ \d+",
}
_READ = {
    Form.GRAPHML: r"<(?:\?xml|(?:\w+:)?graphml|!)",
    Form.GML: r'(?:[A-Za-z]\w*+[ \t]++(?:"[^"]*+"|[\d.]++)\s++)*+graph\s*+\[',
    Form.DIMACS: r"(?i)(?:c\b.*+\s*+)*+p[ \t]+(?:(?:edges?|col|tw|td|sp|ds)[ \t]+\d+[ \t]+\d+"
    r"|(?:\w+ )?\d+ \d+\s+e \d+ \d+ *\n)",
    # An object, brackets within brackets, or a name for either or for several things.
    Form.DATA: rf"\{{\s*(?:\}}|//|/\*|{_KEY}\s*:)"
    rf"|(?:[^\n=:]{{1,60}}:?[=:]\s*)?(?:{CALL}\()?[\[({{]{COMMENTS.pattern}(?:{CALL})?[\[({{]"
    rf"|[^\n=:]{{1,60}}:?[=:]\s*\{{\s*{_KEY}\s*:"
    r"|[^\n=:]{1,60}:?[=:](?s:.*?)[\n,;][^\n=:,;]{1,60}:?[=:]\s*[\[({]"
    r"|[^\n=:]{1,60}:?[=:]\s*[\[({](?s:.*?)[\n,;][^\n=:,;]{1,60}:?[=:]",
}


def recognise(text: str) -> Form:
    """A form that is known but not read is refused by its name."""
    opening = text[past_comments(text) :][:_OPENING]
    for kind, pattern in _NOT_READ.items():
        if not opening.startswith(("{", "[")) and re.match(pattern, opening):
            raise not_read(kind)
    return next((form for form, pattern in _READ.items() if re.match(pattern, opening)), Form.ROWS)


def not_read(kind: str) -> BadInput:
    return BadInput(
        f"this looks like {kind}, which is not read; a graph may be GraphML, GML, DIMACS, "
        "JSON or an edge list"
    )
