"""The released path of `reading.source_rows.parse_triples`."""

from pinwheel.formats.source_rows import parse_triples

__all__ = ["parse_triples"]
