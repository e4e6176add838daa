"""Reads the fields of a certificate. Each function raises `Malformed` if its field is unfit."""

import base64
import zlib
from collections import Counter
from collections.abc import Mapping
from typing import Any

from pinwheel.problems.errors import TooLarge

Fields = Mapping[str, Any]

MAX_UNPACKED = 1 << 29  # bytes. A short compressed field could otherwise fill all memory.


class Malformed(ValueError):
    """The document does not have the form of a certificate."""


def is_positive(value: object) -> bool:
    """Whether the value is a positive integer. `True` and 2.0 are not."""
    return type(value) is int and value > 0


def positive(fields: Fields, key: str) -> int:
    """Read a positive integer."""
    if not is_positive(fields.get(key)):
        raise Malformed(f'"{key}" must be a positive whole number')
    return int(fields[key])


def positives(fields: Fields, key: str) -> list[int]:
    """Read a list of positive integers."""
    values = fields.get(key)
    if not isinstance(values, list) or not all(map(is_positive, values)):
        raise Malformed(f'"{key}" must list positive whole numbers')
    return values


def counted(fields: Fields, key: str) -> Counter[int]:
    """Read a list of [period, number] pairs. A bare period counts once, and repeats add up."""
    entries = fields.get(key)
    if not isinstance(entries, list) or not entries:
        raise Malformed(f'"{key}" must be a list that is not empty')
    counts: Counter[int] = Counter()
    for entry in entries:
        pair = entry if isinstance(entry, list) else [entry, 1]
        if len(pair) != 2 or not all(map(is_positive, pair)):
            raise Malformed(f'"{key}" must list pairs of positive whole numbers')
        counts[pair[0]] += pair[1]
    return counts


def unpacked(fields: Fields, key: str) -> bytes:
    """Read bytes that were compressed by zlib and then written in base64."""
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(fields[key], validate=True), MAX_UNPACKED)
    except (KeyError, TypeError, ValueError, zlib.error):
        raise Malformed(f'"{key}" must be zlib data in base64') from None
    if len(data) == MAX_UNPACKED:
        raise TooLarge(f'"{key}" unpacks to {MAX_UNPACKED >> 20} MB or more')
    if not stream.eof:
        raise Malformed(f'"{key}" is cut short')
    return data
