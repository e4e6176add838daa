"""Encodings, line ends, and the many ways to type a digit."""

import codecs
import re
import unicodedata

from pinwheel.formats.reporting import BadInput, Note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(
    rb"<\?xml[^>]*encoding=.(iso-8859-(?:[1-9]|15)|windows-125[0-8])['\"]", re.I
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or another ZIP archive; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or text",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF document; copy the instance into a text file",
    b"{\\rtf": "rich text; save it as plain text",
}
# Five bytes have no meaning in Windows-1252. They stand for themselves, so names stay distinct.
_WINDOWS = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))

# Not NFKC, which would turn a 6 with a raised 3 into 63.
_ASCII = {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)} | {
    **dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\u201c\u201d\u201e"), '"'),
    **dict.fromkeys(map(ord, "\u3001\u060c"), ","),
    **dict.fromkeys(map(ord, "\u2026\u22ef"), "..."),
    **dict.fromkeys(map(ord, "\u27e8\u3008"), "("),
    **dict.fromkeys(map(ord, "\u27e9\u3009"), ")"),
    **dict(zip(map(ord, "\u3010\u3011\u3002\u3000"), "[]. ", strict=True)),
}
_OTHER_DIGIT = re.compile(r"[^\D0-9]")


def encoding_of(start: bytes) -> str:
    """By the first bytes of a file. A workbook or a PDF is refused as such."""
    for mark, kind in _NOT_TEXT.items():
        if start.startswith(mark):
            raise BadInput(f"it is {kind}")
    if declared := _XML_ENCODING.match(start):
        return declared[1].decode()
    unmarked = "utf-8" if b"\0" not in start[:2] else "utf-16-le" if start[0] else "utf-16-be"
    return next((name for mark, name in _MARKS if start.startswith(mark)), unmarked)


def decode(data: bytes, note: Note | None = None) -> str:
    """UTF-8, 16 or 32, with any line ends.

    An undeclared code page is refused, unless there is a `note` to say what it was taken for.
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
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(_WINDOWS)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise BadInput("it is not a text file")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def ascii_numerals(text: str) -> str:
    """Digits of any script, and the punctuation around them, as ASCII. This may change names."""
    if text.isascii():
        return text
    digits = {ord(c): str(unicodedata.decimal(c)) for c in set(text) if _OTHER_DIGIT.match(c)}
    return text.translate(_ASCII | digits)
