"""A result as JSON, and a counterexample as files: one to replay, and its evidence to verify."""

import hashlib
import json
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pinwheel.formats.certificates import certificate_json, schedule_fields
from pinwheel.formats.documents import to_document
from pinwheel.formats.files import make_folder, name_of, read_text, write_atomically
from pinwheel.formats.sources import MAX_SOURCE_BYTES, is_json, parse_source
from pinwheel.formats.text import BadInput, located, parse_json, shown
from pinwheel.problems import Graph, Schedule
from pinwheel.engine.challenge.cases import Case, Fault, Output, Route, Value, Written
from pinwheel.engine.challenge.answers import problem_named
from pinwheel.engine.challenge.outcome import Counterexample, Result
from pinwheel.engine.challenge.wording import headline

FORMAT = "pinwheel-challenge"
VERSION = 1
FOLDER = Path("counterexamples")


def _document(value: Output) -> Any:
    if isinstance(value, Written):
        return value.text if value.document is None else value.document
    return to_document(value)


def _case_fields(case: Case) -> dict[str, Any]:
    fields = {
        "route": case.route.name,
        "target": case.route.target,
        "source": _document(case.source),
    }
    return fields | ({"literal": case.source.text} if isinstance(case.source, Written) else {})


def _counterexample_fields(found: Counterexample) -> dict[str, Any]:
    fields = _case_fields(found.case)
    fields["periods"] = found.periods and [*map(list, found.periods.counts.items())]
    if (output := found.trial.output) and output != found.periods:
        fields["output"] = _document(output)
    fields |= {"solution": found.trial.solution, "evidence": found.evidence}
    if found.uncertified:
        fields["uncertified"] = found.uncertified
    if isinstance(schedule := found.trial.output_solution, Schedule) and found.periods:
        fields["schedule"] = json.loads(_schedule_text(found, schedule))
    return fields


def _schedule_text(found: Counterexample, schedule: Schedule) -> str:
    assert found.periods
    problem = problem_named(found.case.route.target)
    fields = {"problem": problem, "verdict": "feasible", **schedule_fields(schedule)}
    return "".join(certificate_json(found.periods, fields))


def _fault_fields(fault: Fault) -> dict[str, Any]:
    fields = {"step": fault.step, "kind": fault.kind, "detail": fault.detail}
    return fields | (_case_fields(fault.case) if fault.case else {})


def result_document(result: Result, files: Mapping[str, str]) -> dict[str, Any]:
    found = result.counterexample
    saved = {"file": files.get("saved"), "replay": files.get("replay")}
    return {
        "verdict": result.verdict,
        "direction": result.direction,
        "summary": headline(result),
        "decided": {"yes": result.yes, "no": result.no},
        "unknown": result.unknown,
        "routes": {
            route.name: {
                side: {"count": len(sizes), "largest": max(sizes.values(), default=None)}
                for side, sizes in vars(tally).items()
            }
            for route, tally in result.tallies.items()
        },
        "counterexample": found
        and {**_counterexample_fields(found), **saved, "certificate": files.get("certificate")},
        "failures": [*map(_fault_fields, result.faults)],
        "limits": [*map(_fault_fields, result.limits)],
        "maps_checked": result.maps_checked,
        "interrupted": result.is_interrupted,
        "seconds": round(result.seconds, 1),
        "seed": result.seed,
    }


def save(result: Result, arguments: Sequence[str] = (), folder: Path = FOLDER) -> dict[str, str]:
    """Writes the counterexample, or else the simplest failure, and returns rows for `lines`.

    `arguments` name the reduction on the command line: its file, or "--mutant" and a name.
    """
    found = result.counterexample
    if found:
        case, fields = found.case, {"direction": found.direction, **_counterexample_fields(found)}
    elif result.faults and result.faults[0].case:
        case, fields = result.faults[0].case, _fault_fields(result.faults[0])
    else:
        return {}
    is_mutant = len(arguments) == 2
    document = {
        "format": FORMAT,
        "version": VERSION,
        "summary": headline(result),
        "mutant": arguments[1] if is_mutant else None,
        "variant": Path(arguments[0]).name if len(arguments) == 1 else None,
        **fields,
    }
    rows = ",\n".join(f"  {json.dumps(key)}: {json.dumps(v)}" for key, v in document.items())
    digest = hashlib.sha256(rows.encode()).hexdigest()[:6]  # so that no run overwrites another's
    path = folder / f"{result.direction or 'failure'}-{digest}.json"
    evidence = found and (found.certificate or fields.get("schedule"))
    files = {"saved": str(path)}
    try:
        make_folder(folder)
        write_atomically(path, [f"{{\n{rows}\n}}\n".encode()])
        if evidence:
            files["certificate"] = str(proof := path.with_suffix(".certificate.json"))
            write_atomically(proof, [json.dumps(evidence).encode()])
    except BadInput as error:  # the verdict matters more than the file
        return {"not saved": str(error)}
    again = ["--replay", str(path)]
    if isinstance(case.source, Written) and not case.source.is_literal:
        again = ["--seed", str(result.seed), "--budget", f"{result.budget:g}"]
    files["replay"] = shlex.join(["pinwheel", "challenge", *arguments, *again])
    if found and found.periods and not case.route.is_own:
        chosen = ["--construction", *arguments] if len(arguments) == 1 else []
        files["draw"] = shlex.join(["pinwheel", "report", str(path), *chosen, "-o", "page.html"])
    return files


def saved_document(text: str) -> dict[str, Any] | None:
    """The document, if this is a file that `save` wrote."""
    document = parse_json(text) if is_json(text) else None
    if not (isinstance(document, dict) and document.get("format") == FORMAT):
        return None
    if document.get("version") != VERSION:
        version = shown(document.get("version"))
        raise BadInput(f"it has version {version}; this release reads {VERSION}")
    return document


class Replay:
    """A saved counterexample, or any graph or 3DM file, waiting for the route that fits it."""

    def __init__(self, path: str) -> None:
        self._name, text = name_of(path), read_text(path, MAX_SOURCE_BYTES)
        with located(self._name):
            saved = saved_document(text) or {}
            literal, self._route = saved.get("literal"), saved.get("route")
            self.source: Value = (
                Written(literal, len(literal), True, saved.get("source"))
                if isinstance(literal, str)
                else parse_source(text, lambda _: None)
            )

    def __call__(self, routes: list[Route]) -> tuple[Route, Value]:
        is_own, kind = isinstance(self.source, Written), "3DM"
        kind = "graph" if isinstance(self.source, Graph) else kind
        fitting = [r for r in routes if r.is_own == is_own and (is_own or r.source == kind)]
        if not fitting:
            raise BadInput(f"{self._name}: this is no instance of the source, {routes[0].source}")
        return next((r for r in fitting if r.name == self._route), fitting[-1]), self.source
