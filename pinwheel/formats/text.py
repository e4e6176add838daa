"""What a reader of any other kind of file needs, in one place."""

from pinwheel.formats.files import decode
from pinwheel.formats.literals import parse_json
from pinwheel.formats.reporting import MAX_DIGITS, MAX_NESTING, BadInput, Note, located, shown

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
