"""The files in `counterexamples/`, whether a failing property wrote them or a challenge.

The two have formats of their own, which differ only in the fields that hold the finding. Both are
written by `save` and read by `read`.
"""

import hashlib
import json
import os
import re
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pinwheel.formats.files import make_folder, name_of, read_text, write_atomically
from pinwheel.formats.sources import MAX_SOURCE_BYTES, is_json
from pinwheel.formats.text import BadInput, Note, located, parse_json, shown

OF_A_CLAIM, OF_A_CHALLENGE = "pinwheel-counterexample", "pinwheel-challenge"
VERSION = 1
FOLDER = Path("counterexamples")


class File(NamedTuple):
    """A file that a user gave, which may be one that we saved."""

    name: str  # for messages
    text: str
    document: dict[str, Any]  # empty unless it is a saved counterexample


def digest(data: object) -> str:
    """Twelve hexadecimal digits that depend only on this JSON data."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]


def path_for(stem: str, content: object, folder: Path = FOLDER) -> Path:
    """Name a file by its content, so that no run overwrites another's finding."""
    return folder / f"{stem}-{digest(content)[:6]}.json"


def save(
    path: Path, of: str, fields: Mapping[str, Any], mutant: str | None, variant: str | None
) -> None:
    """Write a finding in the format `of`, with the mutant or the variant that it concerns.

    Raises `BadInput` if the file cannot be written.
    """
    found_on = {"mutant": mutant, "variant": variant and Path(variant).name}
    write(path, {"format": of, "version": VERSION, **found_on, **fields})


def write(path: Path, document: dict[str, Any]) -> None:
    """Write a JSON object with a line for each field."""
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(v)}" for key, v in document.items())
    make_folder(path.parent)
    write_atomically(path, [f"{{\n{lines}\n}}\n".encode()])


def read(path: str, note: Note | None = None) -> File:
    """Read a file that holds a saved counterexample or an instance, or raise `BadInput`."""
    text = read_text(path, MAX_SOURCE_BYTES, note)
    with located(name_of(path)):
        return File(name_of(path), text, document_in(text))


def document_in(text: str) -> dict[str, Any]:
    """Return the fields of a saved counterexample, or no fields if the text is something else."""
    document = parse_json(text) if is_json(text) else None
    if not (isinstance(document, dict) and document.get("format") in (OF_A_CLAIM, OF_A_CHALLENGE)):
        return {}
    if (version := document.get("version")) != VERSION:
        raise BadInput(f"it has version {shown(version)}; this release reads {VERSION}")
    if not all(isinstance(document.get(key), str | None) for key in ("mutant", "variant")):
        raise BadInput('"mutant" and "variant" must each be a name or null')
    return document


def command_line(words: Iterable[object]) -> str:
    """Join words into a command that the user can paste, with quotes where they are needed."""
    if os.name != "nt":
        return shlex.join(map(str, words))
    # The shells of Windows know no single quotes.
    return " ".join(w if re.fullmatch(r"[\w./\\:=-]+", w) else f'"{w}"' for w in map(str, words))
