"""Reading within a size limit, and writing all or nothing."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from pinwheel.formats.charsets import decode
from pinwheel.formats.reporting import BadInput, Note, located

MAX_BYTES = 64 << 20


def name_of(path: str) -> str:
    return "standard input" if path == "-" else path


def read_text(path: str, limit: int = MAX_BYTES, note: Note | None = None) -> str:
    """The text of a file, or for "-" of standard input. See `decode` for `note`."""
    with located(name_of(path)):
        try:
            if path == "-":
                data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
            else:
                with Path(path).open("rb") as file:
                    data = file.read(limit + 1)
        except OSError as error:
            raise BadInput(f"cannot be read: {error.strerror}") from None
        if len(data) > limit:
            raise BadInput(f"it is larger than the limit of {limit >> 20} MiB")
        return decode(data, note)


def write_atomically(path: Path, pieces: Iterable[bytes]) -> None:
    """Whatever interrupts this, `path` holds either its old content or all of the new."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as file:
                file.writelines(pieces)
        else:
            _replace(path.resolve(), pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"{path}: cannot be written: {error.strerror}") from None


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    draft = target.with_name(f".pinwheel-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_output(output: str, source: str) -> None:
    """Refuse, before the work is done, a file that cannot or must not be written."""
    path = Path(output)
    if output == "-":
        return
    if output.endswith(("/", os.sep)) or os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise BadInput(f"{output}: this is a folder; name a file")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise BadInput(f"{output}: cannot be written: there is no folder {path.parent}")
    if source != "-" and os.path.realpath(output) == os.path.realpath(source):
        raise BadInput(f"{output}: the output would overwrite its own input")


def write_output(output: str, pieces: Iterable[bytes]) -> None:
    """To a file, or for "-" to standard output."""
    if output == "-":
        sys.stdout.buffer.writelines(pieces)
    else:
        write_atomically(Path(output), pieces)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"{path}: cannot be used as a folder: {error.strerror}") from None
