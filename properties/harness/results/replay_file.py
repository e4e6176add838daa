"""Checking that a saved counterexample can be replayed, before any test starts."""

from pinwheel.formats.files import read_text
from pinwheel.formats.text import BadInput, located
from proofs_smt.lemmas import OBLIGATIONS
from properties.harness.registry import all_properties
from properties.harness.results import cases, counterexamples
from properties.harness.results.counterexamples import Counterexample


def read_replay(path: str) -> Counterexample:
    text = read_text(path)
    with located(path):
        saved = counterexamples.parse(text)
        if any(obligation.name == saved.check for obligation in OBLIGATIONS):
            return saved
        prop = next((prop for prop in all_properties() if prop.name == saved.check), None)
        if prop is None:
            raise BadInput(f"no property or proof is called {saved.check!r}")
        if saved.case.keys() != (wanted := prop.parameters - {"construction"}):
            raise BadInput(f'"case" must hold exactly {", ".join(sorted(wanted))}')
        cases.decode(saved.case)
    return saved
