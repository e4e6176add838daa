"""A failure as a report to read, and as a file to replay."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pinwheel.formats.files import make_folder, write_atomically
from pinwheel.formats.text import BadInput, parse_json
from properties.claims import CLAIMS, RESULTS
from pinwheel.engine.claims.cases import digest
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.variants import Choice

FORMAT = "pinwheel-counterexample"
VERSION = 1
FOLDER = Path("counterexamples")


@dataclass(frozen=True)
class Counterexample:
    check: str  # the name of a property or of a proof obligation
    case: dict[str, Any]
    mutant: str | None
    variant: str | None  # the name of the file that defined it
    file: str | None = None  # the name of the user's test file that holds the check


def is_counterexample(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def parse(text: str) -> Counterexample:
    document = parse_json(text)
    if not is_counterexample(document):
        raise BadInput(f'not a saved counterexample: it lacks "format": "{FORMAT}"')
    if document.get("version") != VERSION:
        raise BadInput(f"it has version {document.get('version')!r}; this release reads {VERSION}")
    check, case, mutant = (document.get(key) for key in ("check", "case", "mutant"))
    if not (isinstance(check, str) and isinstance(case, dict) and isinstance(mutant, str | None)):
        raise BadInput('a counterexample needs a name under "check" and an object under "case"')
    return Counterexample(check, case, mutant, document.get("variant"), document.get("file"))


def path_for(record: Record, failure: Failure, choice: Choice) -> Path:
    """Named by its content, so that no run overwrites another's finding."""
    label = record.labels[0].split(":", 1)[-1] if record.labels else record.name
    stem = re.sub(r"\W+", "-", label).lstrip("-")[:60]
    return FOLDER / f"{stem}-{digest([record.name, failure.case, str(choice)])[:6]}.json"


def save(record: Record, failure: Failure, choice: Choice) -> None:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "check": record.name,
        "claims": record.labels,
        "found": failure.found,
        "mutant": choice.mutant,
        "variant": choice.path and Path(choice.path).name,
        **({"file": Path(record.file).name} if record.file else {}),
        "case": failure.case,
    }
    lines = ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in document.items())
    make_folder(FOLDER)
    write_atomically(path_for(record, failure, choice), [f"{{\n{lines}\n}}\n".encode()])


def title(record: Record, failure: Failure) -> str:
    name = CLAIMS[record.labels[0]].name if record.labels else f"The hint {record.name}"
    if record.labels and record.labels[0] in RESULTS and failure.is_counterexample:
        if failure.blames == "argument":
            subject = CLAIMS[record.labels[0]].title
            return f"The paper's argument for '{subject}' breaks on {failure.where}"
        if failure.blames == "code":
            return f"{name}, cannot be checked on {failure.where}"
    if failure.kind == "unproved":
        return f"{name}, is not proved for all parameters"
    return f"{name}, {'fails' if failure.is_counterexample else 'is undecided'} on {failure.where}"


def report(record: Record, failure: Failure, replay: str = "", unsaved: str = "") -> str:
    lines = [["claim", f"{CLAIMS[label].statement} [{label}]"] for label in record.labels[:1]]
    lines += [
        *failure.context,
        ["found", failure.found],
        ["replay", replay],
        ["not saved", unsaved],
    ]
    rows = (f"  {head:<11} {text}" for head, text in lines if text)
    return "\n".join([title(record, failure), *rows])
