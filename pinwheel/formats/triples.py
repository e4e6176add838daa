"""The released path of `reading.triples.rows`."""

from pinwheel.formats.reading.triples.rows import parse_triples

__all__ = ["parse_triples"]
