"""What a reader of any other kind of file needs, in one place."""

from pinwheel.formats.charsets import decode
from pinwheel.formats.literals import MAX_DIGITS, MAX_NESTING, parse_json
from pinwheel.formats.reporting import BadInput, Note, located, shown

__all__ = [
    "MAX_DIGITS",
    "MAX_NESTING",
    "BadInput",
    "Note",
    "decode",
    "located",
    "parse_json",
    "shown",
]
