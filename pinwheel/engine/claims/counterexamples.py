"""A failure as a report to read, and as a file to replay.

A *check* is a property or a proof obligation. A *result* is a claim that any right reduction must
meet, as opposed to a step of the paper's proof (see `labels.py`).
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pinwheel.engine import saved
from pinwheel.engine.claims import cases
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.claims.registry import Property, named
from pinwheel.engine.labels import CLAIMS, RESULTS
from pinwheel.engine.variants import Choice
from pinwheel.formats.text import BadInput, located, parse_json
from proofs_smt.lemmas import OBLIGATIONS


@dataclass(frozen=True)
class SavedFailure:
    """What a saved counterexample says: which check failed, and on what."""

    check: str  # the name of a property or of a proof obligation
    case: dict[str, Any]
    mutant: str | None
    variant: str | None  # the name of the file that defined it
    file: str | None = None  # the name of the user's test file that holds the check


Counterexample = SavedFailure  # its name in earlier releases


def parse(text: str) -> SavedFailure:
    """Read the text of a saved counterexample, or raise `BadInput`."""
    if (document := saved.document_in(text)).get("format") == saved.OF_A_CHALLENGE:
        raise BadInput("a challenge saved this, so give it to `pinwheel challenge --replay`")
    if not document:
        # If the text is not even JSON, this raises an error that says where it goes wrong.
        parse_json(text)
        raise BadInput(f'not a saved counterexample: it lacks "format": "{saved.OF_A_CLAIM}"')
    check, case, mutant = (document.get(key) for key in ("check", "case", "mutant"))
    if not (isinstance(check, str) and isinstance(case, dict)):
        raise BadInput('a counterexample needs a name under "check" and an object under "case"')
    return SavedFailure(check, case, mutant, document.get("variant"), document.get("file"))


def read_replay(path: str) -> SavedFailure:
    """Read the file that `--replay` names. What cannot be replayed is refused before any test."""
    file, prop = saved.read(path), None
    with located(file.name):
        found = parse(file.text)
        # An obligation is replayed by proving it again, so only a property's case is checked.
        if all(obligation.name != found.check for obligation in OBLIGATIONS):
            if not found.file:  # a user's property is known only once pytest has collected it
                with suppress(KeyError):
                    prop = named(found.check)
                check_fit(found, prop)
            cases.decode(found.case)
    return found


def check_fit(found: SavedFailure, prop: Property | None) -> None:
    """Raise `BadInput` unless there is such a property, and the saved case has its arguments."""
    if prop is None:
        # The user must name their test file. We never run code just because a saved file names it.
        hint = f"; it was in {found.file!r}, so name that file too" if found.file else ""
        raise BadInput(f"no property or proof is called {found.check!r}{hint}")
    # A domain that does not list its arguments gives all the parameters but `construction`.
    wanted = set(prop.domain.arguments) or prop.parameters - {"construction"}
    if found.case.keys() != wanted:
        raise BadInput(f'"case" must hold exactly {", ".join(sorted(wanted))}')


def path_for(record: Record, failure: Failure, choice: Choice) -> Path:
    """Where this failure is saved, such as counterexamples/marker-gcd-31fa26.json."""
    label = record.labels[0].split(":", 1)[-1] if record.labels else record.name
    stem = re.sub(r"\W+", "-", label).lstrip("-")[:60]
    return saved.path_for(stem, [record.name, failure.case, str(choice)])


def save(record: Record, failure: Failure, choice: Choice) -> None:
    """Write the failing case to `path_for`, or raise `BadInput`."""
    fields: dict[str, Any] = {"check": record.name, "claims": record.labels, "found": failure.found}
    if record.file:
        fields["file"] = Path(record.file).name
    path = path_for(record, failure, choice)
    saved.save(path, saved.OF_A_CLAIM, fields | {"case": failure.case}, choice.mutant, choice.path)


def title(record: Record, failure: Failure) -> str:
    """One line that names the claim, and says how it failed and on what."""
    # A record with no label is a lemma of arithmetic, which other proofs use as a hint.
    if not record.labels:
        name, is_result = f"The hint {record.name}", False
    else:
        name, is_result = CLAIMS[record.labels[0]].name, record.labels[0] in RESULTS
    if is_result and failure.is_counterexample and failure.blames == "argument":
        subject = CLAIMS[record.labels[0]].title
        return f"The paper's argument for '{subject}' breaks on {failure.where}"
    if is_result and failure.is_counterexample and failure.blames == "code":
        return f"{name}, cannot be checked on {failure.where}"
    if failure.kind == "unproved":
        return f"{name}, is not proved for all parameters"
    if failure.kind == "unchecked":
        return f"{name}, was not checked"
    return f"{name}, {'fails' if failure.is_counterexample else 'is undecided'} on {failure.where}"


def report(
    record: Record, failure: Failure, replay: str = "", unsaved: str = "", resume: str = ""
) -> str:
    """The whole report of a failure.

    `replay` is the command that tries the case again, and `resume` the one that goes on shrinking
    it. `unsaved` says why there is no file. Each of the three is left out if it is "".
    """
    rows = [["claim", f"{CLAIMS[label].statement} [{label}]"] for label in record.labels[:1]]
    rows += [*failure.context, ["found", failure.found], ["replay", replay], ["not saved", unsaved]]
    if resume:
        rows += [
            ["shrinking", "ran out of time, so a smaller case may fail. To go on:"],
            ["", resume],
        ]
    lines = (f"  {head:<11} {text}" for head, text in rows if text)
    return "\n".join([title(record, failure), *lines])
