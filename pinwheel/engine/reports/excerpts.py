"""Where the evidence for a claim is written: its properties, obligations and Coq statements."""

from pathlib import Path

from pinwheel.engine.claims.registry import Excerpt
from pinwheel.engine.reports import kernel
from pinwheel.engine.reports.ledger import Entry
from pinwheel.import_paths import OUR_FOLDERS
from proofs_coq import statement_of

_HOME = Path(OUR_FOLDERS[0]).parent


def excerpts_of(entry: Entry) -> dict[str, list[Excerpt]]:
    """Return the source text, file and line of each property, obligation and theorem of a claim."""
    statements = []
    for theorem in kernel.theorems_for(entry.claim.label):
        path, line, text = statement_of(theorem)
        statements.append(Excerpt(theorem.name, str(path), line, text))
    found = {
        "properties": [prop.source for prop in entry.properties],
        "obligations": [Excerpt.of(one.body, one.name) for one in entry.obligations],
        "theorems": statements,
    }
    return {kind: [*map(with_short_path, excerpts)] for kind, excerpts in found.items()}


def with_short_path(excerpt: Excerpt) -> Excerpt:
    """Make the excerpt's path relative to the project, or else to the current folder, if it can."""
    path = Path(excerpt.file).resolve() if excerpt.file else Path()
    for folder in (_HOME, Path.cwd().resolve()):
        if path.is_relative_to(folder):
            return excerpt._replace(file=path.relative_to(folder).as_posix())
    return excerpt
