"""Finding the statement and the proof of a theorem in the Coq files. Lines are numbered from 1."""

import re
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

from proofs_coq.development import PAPER, Development, Theorem


class Statement(NamedTuple):
    path: Path
    line: int
    text: str


class Proof(NamedTuple):
    path: Path
    line: int


def statement_of(theorem: Theorem, development: Development = PAPER) -> Statement:
    """Return the file, the first line and the text of a theorem's statement.

    The text begins with the comment that stands directly above the statement, if there is one.

    Raises:
        LookupError: If the file has no such statement.
    """
    file, _, module = theorem.stated_in.partition(".")
    source = development.source(file)
    comment = r"(?:^ *\(\*\*(?:(?!\*\)).)*\*\)\n)?"
    # A sentence of Coq ends at the first full stop that white space follows.
    definition = rf"^ *Definition {re.escape(theorem.name)} :=.*?\.(?=\s)"
    pattern = rf"^Module {re.escape(module)}\..*?({comment}{definition})"
    found = re.search(pattern, source, re.MULTILINE | re.DOTALL)
    if not found:
        raise LookupError(f"{file}.v does not state {theorem.name}")
    return Statement(development.path(file), _line(source, found.start(1)), dedent(found[1]))


def proof_of(theorem: Theorem, development: Development = PAPER) -> Proof:
    """Return the file and the line at which a theorem's proof begins.

    Raises:
        LookupError: If the file has no such proof.
    """
    source = development.source(theorem.file)
    found = re.search(rf"^ *Theorem {re.escape(theorem.name)} :", source, re.MULTILINE)
    if not found:
        raise LookupError(f"{theorem.file}.v does not prove {theorem.name}")
    return Proof(development.path(theorem.file), _line(source, found.start()))


def _line(source: str, position: int) -> int:
    return source.count("\n", 0, position) + 1
