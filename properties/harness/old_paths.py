"""Keeps the module paths of release 0.1.0 importable. Each gives the module itself, not a copy."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "properties.harness.cases": "properties.harness.results.cases",
    "properties.harness.counterexamples": "properties.harness.results.counterexamples",
    "properties.harness.exposure": "properties.harness.search.steps_reached",
    "properties.harness.inspection": "properties.harness.one_instance.inspection",
    "properties.harness.judging": "properties.harness.search.one_case",
    "properties.harness.ledger": "properties.harness.reports.ledger",
    "properties.harness.profiles": "properties.harness.search.profiles",
    "properties.harness.records": "properties.harness.results.records",
    "properties.harness.replaying": "properties.harness.results.replay_file",
    "properties.harness.running": "properties.harness.search.trials",
    "properties.harness.shrinking": "properties.harness.search.shrinking",
    "properties.harness.subjects": "properties.harness.one_instance.input_file",
    "properties.harness.summary": "properties.harness.reports.summary",
    "properties.harness.scoring": "properties.mutants.scoring",
}


class OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
