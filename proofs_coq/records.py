"""Keeping the last audit in the user's cache, for as long as nothing that it saw has changed."""

import hashlib
import json
import os
from dataclasses import asdict
from pathlib import Path

from pinwheel.formats.files import make_folder, write_atomically
from proofs_coq import audit, programs
from proofs_coq.audit import Audit
from proofs_coq.development import PAPER, Development


def _path(development: Development) -> Path:
    seen = (
        [development.source(file) for file in development.files],
        development.theorems,
        development.approved,
        [Path(file).read_text("utf-8") for file in (audit.__file__, programs.__file__)],
    )
    cache = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    digest = hashlib.sha256(repr(seen).encode()).hexdigest()[:32]
    return Path(cache, "pinwheel", f"coq-{digest}.json")


def record(found: Audit, development: Development = PAPER) -> None:
    """Raises `BadInput` if the cache cannot be written."""
    path = _path(development)
    make_folder(path.parent)
    write_atomically(path, [json.dumps(asdict(found), indent=1).encode()])


def last_audit(development: Development = PAPER) -> Audit | None:
    """None unless these very sources were audited. A damaged record is no record."""
    try:
        stored = json.loads(_path(development).read_bytes())
        return Audit(stored["version"], dict(stored["objections"]))
    except (OSError, RuntimeError, ValueError, KeyError, TypeError):
        return None
