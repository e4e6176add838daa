"""A case as data, as text, and as something that has a size."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from pinwheel.formats.documents import from_document, to_document
from pinwheel.problems import Graph, Instance, ThreeDM
from properties.domains import Case

# The arguments that hold one of the paper's instances. All others are plain JSON as they stand.
SUBJECTS = {"graph": Graph, "source": ThreeDM, "instance": Instance}


def encode(case: Case) -> dict[str, Any]:
    return {name: to_document(value) if name in SUBJECTS else value for name, value in case.items()}


def decode(data: Mapping[str, Any]) -> Case:
    return {
        name: from_document(value, SUBJECTS[name]) if name in SUBJECTS else value
        for name, value in data.items()
    }


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]


def size(case: Case) -> tuple[int, ...]:
    """Smaller is simpler. The first entry is n for a graph, and q for a 3DM instance."""
    if graph := case.get("graph"):
        return graph.n, len(graph.triangles), len(graph.edges)
    if source := case.get("source"):
        return source.q, len(source.triples)
    return (len(repr(case)),)


def headline(case: Case) -> str:
    if graph := case.get("graph"):
        return f"a graph with n = {graph.n}"
    if source := case.get("source"):
        return f"a 3DM instance with q = {source.q}"
    return "this case"
