"""Keeps the module paths of release 0.1.0 importable. Each gives the module itself, not a copy."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "properties.harness.cases": "pinwheel.engine.claims.cases",
    "properties.harness.counterexamples": "pinwheel.engine.claims.counterexamples",
    "properties.harness.exposure": "pinwheel.engine.claims.steps_reached",
    "properties.harness.inspection": "pinwheel.engine.claims.inspection",
    "properties.harness.judging": "pinwheel.engine.claims.one_case",
    "properties.harness.ledger": "pinwheel.engine.reports.ledger",
    "properties.harness.profiles": "pinwheel.engine.claims.profiles",
    "properties.harness.records": "pinwheel.engine.claims.records",
    "properties.harness.replaying": "pinwheel.engine.claims.replay_file",
    "properties.harness.running": "pinwheel.engine.claims.running",
    "properties.harness.shrinking": "pinwheel.engine.shrinking",
    "properties.harness.subjects": "pinwheel.engine.claims.input_file",
    "properties.harness.summary": "pinwheel.engine.reports.summary",
    "properties.harness.scoring": "pinwheel.engine.claims.scoring",
}


class OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
