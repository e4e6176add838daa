"""Telling whether the source of the construction has been edited.

Editing it is one way to try a variant, and a run must then not speak of "the paper's construction".
"""

import hashlib
from functools import cache
from pathlib import Path

from pinwheel import reductions

# The digest of each file as it is shipped. After a change that keeps the construction as it is, the
# test of this module gives the new value.
SHIPPED = {
    "__init__.py": "c8a8a9a43a23",
    "direct.py": "e95c97d282cb",
    "gadgets.py": "ed297621f289",
    "markers.py": "949a7787d9b4",
    "primes.py": "a5f2e262bfe9",
    "rings.py": "8536e914de34",
}


def digest_of(name: str) -> str:
    """Digest one file of `pinwheel/reductions/`. Line endings make no difference."""
    text = Path(reductions.__file__).with_name(name).read_text("utf-8-sig", errors="replace")
    return hashlib.sha256(text.encode()).hexdigest()[:12]


@cache
def edited_files() -> list[str]:
    """The names of the files that differ from those that are shipped."""
    return [name for name, digest in SHIPPED.items() if digest_of(name) != digest]
