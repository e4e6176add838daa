"""`help()` shows an example for every name that the package offers, and the examples are true."""

import doctest
from importlib import import_module

import pytest

import pinwheel
from pinwheel import strategies
from tests.conftest import ROOT

FOLDERS = "pinwheel", "strategies", "properties", "proofs_smt", "proofs_coq"
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for folder in FOLDERS
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


def test_every_function_and_class_has_an_example():
    offered = {name: getattr(m, name) for m in (pinwheel, strategies) for name in m.__all__}
    documented = {name: it.__doc__ or "" for name, it in offered.items() if callable(it)}
    assert len(documented) >= 35
    assert [name for name, text in documented.items() if ">>> " not in text] == []


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_of_a_module(name, monkeypatch):
    # Some examples state a lemma, which must not stay behind as a claim.
    registry = import_module("pinwheel.engine.claims.registry")
    registry.all_properties()
    monkeypatch.setattr(registry, "_PROPERTIES", dict(registry._PROPERTIES))
    claims = dict(registry.CLAIMS)
    try:
        module = import_module(f"pinwheel.{name}" if name.startswith("strategies") else name)
        as_a_user = {"__file__": "mine.py"}
        result = doctest.testmod(module, extraglobs=as_a_user, optionflags=doctest.ELLIPSIS)
    finally:
        for label in registry.CLAIMS.keys() - claims.keys():
            del registry.CLAIMS[label]
    assert result.attempted and not result.failed
