"""What `check` and `report` look at: an instance, and the construction to put it through."""

from pinwheel.engine.claims import counterexamples
from pinwheel.engine.claims.limited import loaded
from pinwheel.engine.claims.one_case import require_assertions
from pinwheel.engine.saved import OF_A_CLAIM, document_in
from pinwheel.engine.variants import Choice
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.sources import MAX_SOURCE_BYTES, Source, parse_source
from pinwheel.formats.tables import Note
from pinwheel.formats.text import BadInput, located
from pinwheel.reductions import Construction
from pinwheel.strategies import disjoint_triangles, small_three_dms
from proofs_smt.lemmas import OBLIGATIONS


def read_subject(
    path: str, mutant: str | None, variant: str | None, note: Note
) -> tuple[Source, Construction, str]:
    """Read an instance and load a construction. Return both, and the construction in words.

    `mutant` and `variant` are the values of --mutant and --construction, or None. `note` is given
    remarks for the user on how the file was read.
    """
    source, choice = parse_subject(
        path, read_text(path, MAX_SOURCE_BYTES, note), mutant, variant, note
    )
    return source, loaded(choice), str(choice)


def parse_subject(
    path: str, text: str, mutant: str | None, variant: str | None, note: Note
) -> tuple[Source, Choice]:
    """Parse an instance, and say which construction is meant. No variant's code is run.

    A saved counterexample names the mutant that it was found with, which is then the default.
    """
    require_assertions()
    source: Source | None = None
    with located(name_of(path)):
        if document_in(text).get("format") == OF_A_CLAIM:
            saved = counterexamples.parse(text)
            if mutant is None and variant is None:
                mutant = saved.mutant
                if saved.variant:  # never loaded on a file's say-so, since it is code
                    note(f"this was found with the variant {saved.variant!r}; pass --construction")
            if proof := next((o for o in OBLIGATIONS if o.name == saved.check), None):
                # A proof fails on numbers and has no instance, so the simplest one is taken.
                in_appendix = any(label.startswith("app:") for label in proof.labels)
                # The appendix is about 3DM, and the other sections about graphs.
                source = small_three_dms()[0] if in_appendix else disjoint_triangles(1)
            elif not saved.case.keys() & {"graph", "source", "formula"}:
                raise BadInput(
                    "this counterexample holds no graph, 3DM instance or formula; use --replay"
                )
        source = source or parse_source(text, note)
    return source, Choice.of(mutant, variant)
