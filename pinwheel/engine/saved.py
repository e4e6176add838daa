"""The files in `counterexamples/`, whether a failing property wrote them or a challenge."""

import hashlib
import json
import os
import re
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pinwheel.formats.files import make_folder, write_atomically
from pinwheel.formats.sources import is_json
from pinwheel.formats.text import BadInput, parse_json, shown

OF_A_CLAIM, OF_A_CHALLENGE = "pinwheel-counterexample", "pinwheel-challenge"
VERSION = 1
FOLDER = Path("counterexamples")


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]


def path_for(stem: str, content: object, folder: Path = FOLDER) -> Path:
    """Named by its content, so that no run overwrites another's finding."""
    return folder / f"{stem}-{digest(content)[:6]}.json"


def write(path: Path, document: dict[str, Any]) -> None:
    """With a line for each field."""
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(v)}" for key, v in document.items())
    make_folder(path.parent)
    write_atomically(path, [f"{{\n{lines}\n}}\n".encode()])


def document_in(text: str) -> dict[str, Any]:
    """Empty unless the text is a saved counterexample."""
    document = parse_json(text) if is_json(text) else None
    if not (isinstance(document, dict) and document.get("format") in (OF_A_CLAIM, OF_A_CHALLENGE)):
        return {}
    if (version := document.get("version")) != VERSION:
        raise BadInput(f"it has version {shown(version)}; this release reads {VERSION}")
    if not all(isinstance(document.get(key), str | None) for key in ("mutant", "variant")):
        raise BadInput('"mutant" and "variant" must each be a name or null')
    return document


def command_line(words: Iterable[object]) -> str:
    """For the user to paste. The shells of Windows know no single quotes."""
    if os.name != "nt":
        return shlex.join(map(str, words))
    return " ".join(w if re.fullmatch(r"[\w./\\:=-]+", w) else f'"{w}"' for w in map(str, words))
