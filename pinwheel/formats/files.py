"""Reading text within a size limit and in any encoding, and writing all or nothing."""

import codecs
import io
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from pinwheel.formats.reporting import BadInput, Note, located

MAX_BYTES = 64 << 20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# An XML file may declare a code page in its first line.
_XML_ENCODING = re.compile(
    rb"<\?xml[^>]*encoding=.(iso-8859-(?:[1-9]|15)|windows-125[0-8])['\"]", re.I
)
# The first bytes of files that are not plain text, and what to tell someone who brings one.
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or another ZIP archive; save the sheet as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or text",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard (zstd); unpack it first",
    b"\x04\x22\x4d\x18": "compressed with LZ4; unpack it first",
    b"\x1f\x9d": "compressed with Unix compress (.Z); unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"%PDF-": "a PDF document; copy the instance into a text file",
    b"{\\rtf": "rich text; save it as plain text",
}
# The first bytes of a compressed file, the name of its method, and the module that unpacks it.
_COMPRESSIONS = (
    (re.compile(rb"\x1f\x8b"), "gzip", "gzip"),
    (re.compile(rb"BZh[1-9](?:1AY&|\x17rE8)"), "bzip2", "bz2"),
    (re.compile(rb"\xfd7zXZ"), "xz", "lzma"),
    (re.compile(rb"\x5d\x00\x00"), "lzma", "lzma"),
)
# A tar archive has its mark at byte 257.
_TAR = re.compile(rb".{257}ustar(?:\x0000|  \x00)", re.DOTALL)
# The character for each byte in Windows-1252. Five bytes have none there, and stand for themselves
# so that names stay distinct.
_WINDOWS_1252 = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))


def name_of(path: str) -> str:
    """Return what a message calls the file at this path."""
    return "standard input" if path == "-" else path


@contextmanager
def failing(what: str) -> Iterator[None]:
    """Turn an `OSError` in the block into `BadInput`, with `what` before the system's reason.

    A closed pipe is let through, since it is no fault of the input.
    """
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"{what}: {error.strerror}") from None


def read_text(path: str, limit: int = MAX_BYTES, note: Note | None = None) -> str:
    """Read a file, or for "-" standard input, as text. A compressed file is unpacked.

    A file of more than `limit` bytes is refused. See `decode` for `note`.
    """
    with located(name_of(path)), failing("cannot be read"):
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
        if len(data) > limit:
            raise BadInput(f"it is larger than the limit of {limit >> 20} MiB")
        return decode(_unpacked(data, limit), note)


def _unpacked(data: bytes, limit: int) -> bytes:
    """Undo gzip, bzip2, xz or lzma. Any other data is returned as it is.

    Data that unpacks to more than `limit` bytes is refused.
    """
    for mark, method, module in _COMPRESSIONS:
        if not mark.match(data):
            continue
        try:
            with import_module(module).open(io.BytesIO(data)) as file:
                content: bytes = file.read(limit + 1)
        except ImportError:  # Python can be built without these modules
            raise BadInput(f"it is compressed with {method}; unpack it first") from None
        except Exception:  # each module has errors of its own
            raise BadInput(f"it is compressed with {method}, but damaged or cut short") from None
        if len(content) > limit:
            raise BadInput(f"unpacked, it is larger than the limit of {limit >> 20} MiB")
        return content
    return data


def encoding_of(start: bytes) -> str:
    """Tell a file's encoding from its first bytes. It is UTF-8 unless they show another.

    A file of a known kind that is not text, such as a PDF, is refused with the name of that kind.
    """
    for mark, kind in _NOT_TEXT.items():
        if start.startswith(mark):
            raise BadInput(f"it is {kind}")
    for pattern, method, _ in _COMPRESSIONS:
        if pattern.match(start):
            raise BadInput(f"it is compressed with {method}; unpack it first")
    if _TAR.match(start):
        raise BadInput("it is a tar archive; unpack it, and give one of its files")
    if declared := _XML_ENCODING.match(start):
        return declared[1].decode()
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if b"\0" not in start[:2]:
        return "utf-8"
    # UTF-16 with no mark. A first character from ASCII has a zero byte, whose place tells which.
    return "utf-16-le" if start[0] else "utf-16-be"


def decode(data: bytes, note: Note | None = None) -> str:
    """Decode the bytes of a text file, and turn every kind of line end into a newline.

    They may be UTF-8, UTF-16, UTF-32, or a code page that an XML file declares. Other text is taken
    to be Windows-1252 if there is a `note` function to tell the user so. Without one it is refused,
    since that is a guess.
    """
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        fault = f"line {line} is not {encoding.upper()} text"
        if note is None or encoding != "utf-8" or b"\0" in data:
            raise BadInput(f"{fault}; save it as UTF-8") from None
        note(f"{fault} and is read as Windows-1252; if a name looks wrong, save it as UTF-8")
        # Latin-1 turns each byte into the character of that number, which the table then maps.
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(_WINDOWS_1252)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # old programs end a file with Ctrl-Z or zeros
    if "\0" in text:
        raise BadInput("it is not a text file")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def write_atomically(path: Path, pieces: Iterable[bytes]) -> None:
    """Write a file so that, whatever interrupts this, it has its old content or all of the new."""
    with failing(f"{path}: cannot be written"):
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as file:
                file.writelines(pieces)
        else:
            _replace(path.resolve(), pieces)


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    """Write a draft beside the target, and then rename it to take the target's place."""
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
    """Refuse an output file that cannot be written, or that is the input file `source`.

    A command calls this first, so that it does not find out only after long work.
    """
    path = Path(output)
    if output == "-":
        return
    if output.endswith(("/", os.sep)) or os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise BadInput(f"{output}: this is a folder; name a file")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise BadInput(f"{output}: cannot be written: there is no folder {path.parent}")
    if source != "-" and os.path.realpath(output) == os.path.realpath(source):
        raise BadInput(f"{output}: the output would overwrite its own input")
    if not os.path.lexists(path):  # only trying shows whether its folder takes this name
        with failing(f"{output}: cannot be written"):
            path.touch(exist_ok=False)
            path.unlink()


def write_output(output: str, pieces: Iterable[bytes]) -> None:
    """Write the pieces to a file, or for "-" to standard output."""
    if output == "-":
        sys.stdout.buffer.writelines(pieces)
    else:
        write_atomically(Path(output), pieces)


def make_folder(path: Path) -> None:
    """Make a folder and any missing parents. It may exist already."""
    with failing(f"{path}: cannot be used as a folder"):
        path.mkdir(parents=True, exist_ok=True)
