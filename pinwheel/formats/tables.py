"""The released path of `reading.cells`."""

from pinwheel.formats.reading.cells import Row, rows_of, without_comments
from pinwheel.formats.reporting import Note

__all__ = ["Note", "Row", "rows_of", "without_comments"]
