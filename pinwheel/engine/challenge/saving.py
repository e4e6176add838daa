"""A result as JSON, and a counterexample as files: one to replay, and its evidence to verify.

A *route* is one of the maps under test, and a *case* is a source instance on a route (see
`cases.py`). An *open* case is a small one whose answer is still unknown. A *fault* is a call of the
user's code that gave no usable result.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pinwheel.engine import saved
from pinwheel.engine.challenge.cases import Fault, Route, SourceCase, Trial
from pinwheel.engine.challenge.outcome import Counterexample, Result
from pinwheel.engine.challenge.wording import headline
from pinwheel.engine.growth import growth_document
from pinwheel.engine.sources import GRAPHS, THREE_DMS, one_line
from pinwheel.formats.files import write_atomically
from pinwheel.formats.text import BadInput, Note, located
from pinwheel.limits import say


def _case_fields(case: SourceCase) -> dict[str, Any]:
    route = case.route
    return {"route": route.name, "target": route.target, **route.start.saved_fields(case.source)}


def _trial_fields(trial: Trial, periods: Any) -> dict[str, Any]:
    """The JSON fields of a case and its periods, and of its output if that is something else.

    `periods` is an `Instance`, which is written as pairs [period, count], or None if there are
    none.
    """
    fields = _case_fields(trial.case) | {
        "periods": periods and [*map(list, periods.counts.items())]
    }
    if trial.output not in (None, periods):
        fields["output"] = trial.case.route.end.document(trial.output)
    return fields


def _counterexample_fields(found: Counterexample) -> dict[str, Any]:
    """The JSON fields of a counterexample. Its "solution" is null if the source is a no."""
    fields, source = _trial_fields(found.trial, found.periods), found.of_source
    # If the source is a list of periods, its certificate is its schedule in the form of JSON.
    solution = source.certificate or source.solution if found.trial.source_answer else None
    fields |= {"solution": solution, "evidence": found.evidence}
    if found.uncertified:
        fields["uncertified"] = found.uncertified
    if found.trial.output_answer and found.of_output.certificate:
        fields["schedule"] = found.of_output.certificate
    return fields


def _open_fields(trial: Trial) -> dict[str, Any]:
    """The JSON fields of an open case, with the reason that it is unknown."""
    periods = None if trial.output is None else trial.case.route.end.periods(trial.output)
    return _trial_fields(trial, periods) | {"reason": trial.unknown.reason}


def _fault_fields(fault: Fault) -> dict[str, Any]:
    fields = {"step": fault.step, "kind": fault.kind, "detail": fault.detail}
    return fields | (_case_fields(fault.case) if fault.case else {})


def result_document(result: Result, files: Mapping[str, str]) -> dict[str, Any]:
    """The result as `--json` prints it. `files` is what `save` returned."""
    found, trial = result.counterexample, result.open_case
    paths = {"file": files.get("saved"), "replay": files.get("replay")}
    return {
        "verdict": result.verdict,
        "direction": result.direction,
        "summary": headline(result),
        "decided": {"yes": result.yes, "no": result.no},
        "decided_up_to": result.main and result.main[1].decided_up_to,
        "unknown": result.unknown,
        "period_range": result.period_range,
        "growth": growth_document(result.growth),
        "routes": {
            route.name: {
                side: {"count": len(sizes), "largest": max(sizes.values(), default=None)}
                for side, sizes in vars(tally).items()
            }
            for route, tally in result.tallies.items()
        },
        "counterexample": found
        and {**_counterexample_fields(found), **paths, "certificate": files.get("certificate")},
        # `save` writes the open case only if there is no counterexample and no fault.
        "open": trial and _open_fields(trial) | ({} if found or result.faults else paths),
        "failures": [*map(_fault_fields, result.faults)],
        "limits": [*map(_fault_fields, result.limits)],
        "maps_checked": result.maps_checked,
        "interrupted": result.is_interrupted,
        "seconds": round(result.seconds, 1),
        "seed": result.seed,
    }


def save(
    result: Result, arguments: Sequence[str] = (), folder: Path = saved.FOLDER
) -> dict[str, str]:
    """Write the counterexample to a file, or else the simplest fault or small unknown case.

    `arguments` name the reduction on the command line: its file, or an option and a name.

    Return the paths and the commands that use them, by their headings in the report. The result is
    empty if there is nothing to save. If writing fails, it holds only the reason, under "not
    saved".
    """
    stem: str
    if found := result.counterexample:
        case, stem = found.case, found.direction
        fields = {"direction": found.direction, **_counterexample_fields(found)}
    elif result.faults and result.faults[0].case:
        case, stem, fields = result.faults[0].case, "failure", _fault_fields(result.faults[0])
    elif (trial := result.open_case) and not result.faults:
        case, stem, fields = trial.case, "open", _open_fields(trial)
    else:
        return {}
    # The arguments are [], [file] or [option, name]. Whatever is missing becomes "".
    option, name = ("", "", *arguments)[-2:]
    mutant = name if option == "--mutant" else None
    variant = name if name and not mutant else None
    fields = {"summary": headline(result), **fields}
    path = saved.path_for(stem, [name and Path(name).name, fields], folder)
    files = {"saved": str(path)}
    sides = {"certificate": found.of_output, "of source": found.of_source} if found else {}
    try:
        saved.save(path, saved.OF_A_CHALLENGE, fields, mutant, variant)
        for head, evidence in sides.items():
            if evidence.certificate:
                # The name ends in .certificate.json for the output, and in .source.json for the
                # source.
                proof = path.with_suffix(f".{head.split()[-1]}.json")
                files[head] = str(proof)
                write_atomically(proof, [json.dumps(evidence.certificate).encode()])
    except BadInput as error:  # the verdict matters more than the file
        return {"not saved": str(error)}
    again = ["--replay", str(path)]
    # A user's instance that cannot be read back from its text has to be found again by its seed.
    if fields.get("replays") is False:
        again = ["--seed", str(result.seed), "--budget", f"{result.budget:g}"]
    files["replay"] = saved.command_line(["pinwheel", "challenge", *arguments, *again])
    if found and found.periods and case.route.start in (GRAPHS, THREE_DMS):
        chosen = ["--construction", name] if name and not option else []
        files["draw"] = saved.command_line(["pinwheel", "report", path, *chosen, "-o", "page.html"])
    return files


class Replay:
    """A file with one instance to try: a saved counterexample, or an instance in any form.

    The file is read at once. But only the reduction says which problem it is an instance of, and
    that is loaded in a worker. So the text is parsed there, when this is called with the routes.

    With a `note`, a user's file need not be UTF-8, and the worker says what it read: each remark
    is sent to the parent as a string.
    """

    def __init__(self, path: str, note: Note | None = None) -> None:
        self._name, self._text, self._saved = saved.read(path, note)
        self._says_what_it_read = note is not None

    def __call__(self, routes: list[Route]) -> tuple[Route, Any]:
        """Return the first route whose source problem can read the file, and the instance.

        The route that a saved file names comes first. The gadgets alone come last, since the chain
        takes the same instances and tests more. If none fits, the first error is raised.
        """

        def order(route: Route) -> tuple[bool, bool]:
            return route.name != self._saved.get("route"), route.name == "gadgets"

        errors = []
        for route in sorted(routes, key=order):
            notes: list[str] = []  # only those of the reading that succeeds are told
            try:
                with located(self._name):
                    source = route.start.read(self._text, self._saved, notes.append)
            except BadInput as error:
                errors.append(error)
                continue
            if self._says_what_it_read:
                self._say(route, source, notes)
            return route, source
        raise errors[0]

    def _say(self, route: Route, source: Any, notes: list[str]) -> None:
        """Send the parent the reader's remarks, and then the instance as it was understood."""
        for note in notes:
            say(f"{self._name}: {note}")
        problem = route.start
        instance = one_line("; ".join(problem.rows(source)))
        say(f"{self._name} is read as {problem.where(problem.size(source))}: {instance}")
