"""Checking that a saved counterexample can be replayed, before any test starts."""

from pinwheel.formats.files import read_text
from pinwheel.formats.text import BadInput, located
from proofs_smt.lemmas import OBLIGATIONS
from pinwheel.engine.claims.registry import Property, all_properties
from pinwheel.engine.claims import cases, counterexamples
from pinwheel.engine.claims.counterexamples import Counterexample


def read_replay(path: str) -> Counterexample:
    text = read_text(path)
    with located(path):
        saved = counterexamples.parse(text)
        if any(obligation.name == saved.check for obligation in OBLIGATIONS):
            return saved
        if not saved.file:  # a user's property is known only once pytest has collected it
            check_fit(saved, next((p for p in all_properties() if p.name == saved.check), None))
        cases.decode(saved.case)
    return saved


def check_fit(saved: Counterexample, prop: Property | None) -> None:
    if prop is None:
        # The file is code, so it is never run on a counterexample's say-so.
        hint = f"; it was in {saved.file!r}, so name that file too" if saved.file else ""
        raise BadInput(f"no property or proof is called {saved.check!r}{hint}")
    wanted = set(prop.domain.arguments) or prop.parameters - {"construction"}
    if saved.case.keys() != wanted:
        raise BadInput(f'"case" must hold exactly {", ".join(sorted(wanted))}')
