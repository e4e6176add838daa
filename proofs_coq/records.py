"""Keeping the last audit in the user's cache, for as long as nothing that it saw has changed."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from pinwheel.formats.files import make_folder, write_atomically
from proofs_coq.audit import Audit, fingerprint
from proofs_coq.development import PAPER, Development


def _path(digest: str) -> Path:
    cache = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    return Path(cache, "pinwheel", f"coq-{digest}.json")


def record(found: Audit, development: Development = PAPER) -> None:
    """Store an audit in the cache, under the fingerprint of the text that it checked.

    An audit that has no fingerprint is taken to be of `development` as it is now.

    Raises:
        BadInput: If the cache cannot be written.
    """
    path = _path(found.fingerprint or fingerprint(development))
    make_folder(path.parent)
    write_atomically(path, [json.dumps(asdict(found), indent=1).encode()])


def last_audit(development: Development = PAPER) -> Audit | None:
    """Return the stored audit of these very sources, or None if there is none or it is damaged."""
    try:
        stored = json.loads(_path(fingerprint(development)).read_bytes())
        return Audit(
            stored["version"],
            dict(stored["objections"]),
            str(stored.get("checked_at", "")),
            str(stored.get("fingerprint", "")),
        )
    except (OSError, RuntimeError, ValueError, KeyError, TypeError):
        return None
