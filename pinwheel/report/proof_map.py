"""The map of the proof: one page on which every claim shows what it rests on, and its evidence."""

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.claims.registry import Excerpt
from pinwheel.engine.labels import CLAIMS, THEOREM, foundations
from pinwheel.engine.mutants import catalogue, claims_that_catch
from pinwheel.engine.reports import ledger, summary
from pinwheel.engine.reports.excerpts import excerpts_of, with_short_path
from pinwheel.engine.reports.ledger import Entry
from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, ThreeDM
from pinwheel.reductions import Direct
from pinwheel.report import case_plots
from pinwheel.report.drawing import draw
from pinwheel.report.layout import layered
from pinwheel.report.page import vertices_named_in
from pinwheel.report.strength import IN_WORDS, Mark, Strength, marks
from pinwheel.report.templating import template
from proofs_coq import last_audit

SECTION_BOX, CLAIM_BOX = (200, 58), (162, 42)  # width and height


@dataclass(frozen=True)
class Run:
    """What a run hands to the map."""

    heading: str  # what was tested, and with which seed
    records: Sequence[Record]
    conclusion: Sequence[tuple[str, str]]  # its paragraphs, each with its heading
    reports: Mapping[str, str] = field(default_factory=dict)  # of each claim that failed, by label


def render(run: Run | None = None) -> str:
    """Write the page for a run, or with no run, for what a green one establishes."""
    records = run.records if run else None
    entries, audit = ledger.ledger(), last_audit()
    mark_of = marks(entries, records, audit)
    earliest = summary.earliest(records or [])
    start = earliest.record.labels[0] if earliest and earliest.record.labels else None
    follows = {label for label in CLAIMS if start in foundations(label)}

    sections: dict[str, list[str]] = {}
    for label, claim in CLAIMS.items():
        sections.setdefault(claim.section, []).append(label)
    anchors = _anchors("claim", list(CLAIMS))
    section_anchors = _anchors("section", list(sections))
    script = files("pinwheel.report").joinpath("templates/map.js").read_text("utf-8")
    return template("map").render(
        title="The map of the proof",
        run=run,
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        claims=CLAIMS,
        marks=mark_of,
        start=start,
        follows=follows,
        anchors=anchors,
        section_anchors=section_anchors,
        overview=layered(list(sections), _arrows_between(sections), SECTION_BOX, gap=56),
        sections=[_section(name, labels, mark_of) for name, labels in sections.items()],
        details=[
            _details(entry, run, is_drawn=entry.claim.label in (start, THEOREM))
            for entry in entries
        ],
        evidence={
            entry.claim.label: entry.counts(records, audit)
            if records is not None
            else entry.evidence()
            for entry in entries
        },
        unmet=ledger.quotas(records or [])[1],
        in_words=IN_WORDS,
        Strength=Strength,
        Mark=Mark,
        boxes={"section": SECTION_BOX, "claim": CLAIM_BOX},
    )


def _anchors(kind: str, names: Sequence[str]) -> dict[str, str]:
    """A distinct id for each name, such as claim-eq-marker-gcd. It ends a link to that place."""
    found: dict[str, str] = {}
    for name in names:
        anchor = f"{kind}-{re.sub('[^a-z0-9]+', '-', name.lower()).strip('-')}"
        while anchor in found.values():
            anchor += "-again"
        found[name] = anchor
    return found


def _arrows_between(sections: Mapping[str, Sequence[str]]) -> set[tuple[str, str]]:
    """An arrow leads from one section to another if a claim of the second rests on the first."""
    arrows = {
        (CLAIMS[other].section, name)
        for name, labels in sections.items()
        for label in labels
        for other in CLAIMS[label].rests_on
    }
    return {(tail, head) for tail, head in arrows if tail != head}


def _section(name: str, labels: list[str], mark_of: Mapping[str, Mark]) -> dict[str, Any]:
    """Lay out the claims of one section, and count them by the strength of their evidence."""
    arrows = [(other, label) for label in labels for other in CLAIMS[label].rests_on]
    inside = [(tail, head) for tail, head in arrows if tail in labels]
    counts = Counter(mark_of[label].strength for label in labels)
    return {
        "name": name,
        "labels": labels,
        "layout": layered(labels, inside, CLAIM_BOX, gap=22),
        "uses": list(
            dict.fromkeys(CLAIMS[tail].section for tail, _ in arrows if tail not in labels)
        ),
        "counts": sorted(counts.items(), reverse=True),
    }


def _details(entry: Entry, run: Run | None, is_drawn: bool) -> dict[str, Any]:
    """All that is shown when a claim is chosen."""
    label = entry.claim.label
    own = entry.records_in(run.records) if run else []
    excerpts = excerpts_of(entry)
    # The controller has not imported a user's file, so the code of their lemma came with its
    # record.
    known = {excerpt.name for excerpt in excerpts["properties"]}
    sent = {record.name: Excerpt(**record.own_source) for record in own if record.own_source}
    excerpts["properties"] += [with_short_path(sent[name]) for name in sent if name not in known]
    # A local lemma is two properties with one source.
    excerpts["properties"] = list({one[1:]: one for one in excerpts["properties"][::-1]}.values())[
        ::-1
    ]

    passed = ledger.distinct_cases(own)
    findings = summary.findings(own)
    caught = [name for name, labels in claims_that_catch().items() if label in labels]
    return {
        "claim": entry.claim,
        "used_by": [other for other, claim in CLAIMS.items() if label in claim.rests_on],
        "excerpts": excerpts,
        "sizes": case_plots.by_size(passed),
        "shapes": case_plots.by_shape(passed),
        "report": run.reports.get(label) if run else None,
        "picture": _picture(findings[0][1]) if findings and is_drawn else None,
        "faults": [catalogue()[name] for name in caught if name in catalogue()],
    }


def _picture(failure: Failure) -> dict[str, Any] | None:
    """Draw the graph of a counterexample. The triples of 3DM are drawn as triangles."""
    with suppress(BadInput):
        for value in cases.decode(failure.case).values():
            if isinstance(value, Graph | ThreeDM):
                graph = value if isinstance(value, Graph) else Direct().graph(value)
                marked = vertices_named_in(failure.found, graph)
                return {"graph": graph, "drawing": draw(graph, marked), "marked": marked}
    return None
