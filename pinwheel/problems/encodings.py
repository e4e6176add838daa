"""The explicit list as text: streamed in pieces, and measured without being written.

Unary is the paper's: a ones and a zero for period a. The paper fixes no separator for binary; here
each period is followed by a comma. Decimal puts one period on each line.
"""

from collections.abc import Iterator

from pinwheel.problems.packing import Instance

PIECE = 1 << 12


def unary(instance: Instance) -> Iterator[bytes]:
    for period in instance.periods():
        yield from _repeated(b"1", period)
        yield b"0"


def binary(instance: Instance) -> Iterator[bytes]:
    for period, count in instance.runs:
        yield from _repeated(f"{period:b},".encode(), count)


def decimal(instance: Instance) -> Iterator[bytes]:
    for period, count in instance.runs:
        yield from _repeated(f"{period}\n".encode(), count)


def unary_length(instance: Instance) -> int:
    return sum(count * (period + 1) for period, count in instance.runs)


def binary_length(instance: Instance) -> int:
    return sum(count * (period.bit_length() + 1) for period, count in instance.runs)


def decimal_length(instance: Instance) -> int:
    return sum(count * (len(str(period)) + 1) for period, count in instance.runs)


def _repeated(text: bytes, times: int) -> Iterator[bytes]:
    for done in range(0, times, PIECE):
        yield text * min(PIECE, times - done)
