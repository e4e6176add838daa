"""Modules whose names are not where their files are: two top-level folders, and what has moved.

`strategies/` and `properties/` are loaded as `pinwheel.strategies` and `pinwheel.properties`, which
no folder of a user's can hide. Every other name for a module gives that module, and not a copy.
"""

import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType

_HOME = Path(__file__).resolve().parent.parent
_FOLDERS = ("strategies", "properties")
OUR_FOLDERS = tuple(f"{_HOME / name}{os.sep}" for name in (*_FOLDERS, "pinwheel", "proofs_smt"))

# Where each module is, and the paths that earlier releases had for it. A colon names a member.
_EARLIER = {
    "pinwheel.engine.challenge": "properties.challenge",
    "pinwheel.engine.challenge.cases": "properties.challenge.cases",
    "pinwheel.engine.challenge.hunt": "properties.challenge.hunt",
    "pinwheel.engine.challenge.outcome": "properties.challenge.results.outcome",
    "pinwheel.engine.challenge.saving": "properties.challenge.results.saving",
    "pinwheel.engine.challenge.wording": "properties.challenge.results.wording",
    "pinwheel.engine.claims": "properties.harness",
    "pinwheel.engine.claims.cases": "properties.harness.cases properties.harness.results.cases",
    "pinwheel.engine.claims.counterexamples": "properties.harness.counterexamples "
    "properties.harness.replaying properties.harness.results.counterexamples "
    "properties.harness.results.replay_file",
    "pinwheel.engine.claims.input_file": "properties.harness.subjects "
    "properties.harness.one_instance.input_file",
    "pinwheel.engine.claims.inspection": "properties.harness.inspection "
    "properties.harness.one_instance.inspection",
    "pinwheel.engine.claims.one_case": "properties.harness.judging "
    "properties.harness.search.one_case",
    "pinwheel.engine.claims.oracle_answers": "properties.consulting",
    "pinwheel.engine.claims.profiles": "properties.harness.profiles "
    "properties.harness.search.profiles",
    "pinwheel.engine.claims.records": "properties.harness.records "
    "properties.harness.results.records",
    "pinwheel.engine.claims.registry": "properties.harness.registry",
    "pinwheel.engine.claims.running": "properties.harness.running properties.harness.search.trials",
    "pinwheel.engine.claims.scoring": "properties.harness.scoring properties.mutants.scoring",
    "pinwheel.engine.claims.steps_reached": "properties.harness.exposure "
    "properties.harness.search.steps_reached",
    "pinwheel.engine.mutants": "properties.mutants.catalogue",
    "pinwheel.engine.plugin": "properties.harness.plugin",
    "pinwheel.engine.reports.kernel": "properties.harness.reports.kernel",
    "pinwheel.engine.reports.ledger": "properties.harness.ledger properties.harness.reports.ledger",
    "pinwheel.engine.reports.summary": "properties.harness.summary "
    "properties.harness.reports.summary",
    "pinwheel.engine.reports.verdict": "properties.harness.reports.verdict",
    "pinwheel.engine.variants": "properties.harness.variants properties.challenge.loading",
    "pinwheel.limits": "proofs_smt.oracle.isolation",
    "pinwheel.properties.validators": "properties.refusals",
    "pinwheel.report.stages": "pinwheel.report.drafts",
    "pinwheel.strategies.partial_graphs": "strategies.drafts",
    "proofs_smt.oracle.dense.coloring": "proofs_smt.oracle.coloring",
    "proofs_smt.oracle.dense.flat": "proofs_smt.oracle.flat",
    "proofs_smt.oracle.dense.search:DenseSearch": "proofs_smt.oracle.dense.DenseSearch",
    "proofs_smt.oracle.dense.subsystems": "proofs_smt.oracle.subsystems",
    "proofs_smt.oracle.shared.effort": "proofs_smt.oracle.effort",
    "proofs_smt.oracle.shared.fillings": "proofs_smt.oracle.fillings",
    "proofs_smt.oracle.shared.flow": "proofs_smt.oracle.flow",
    "proofs_smt.oracle.shared.queries": "proofs_smt.oracle.queries",
    "proofs_smt.oracle.sparse.folding": "proofs_smt.oracle.folding",
    "proofs_smt.oracle.sparse.search:SparseSearch": "proofs_smt.oracle.sparse.SparseSearch",
    "proofs_smt.oracle.sparse.states": "proofs_smt.oracle.states",
    "proofs_smt.oracle.sparse.windows": "proofs_smt.oracle.windows",
}
MOVED = {old: new for new, earlier in _EARLIER.items() for old in earlier.split()}
_EMPTIED = {old.rpartition(".")[0] for old in MOVED if old.count(".") == 3} - {
    "proofs_smt.oracle.dense",
    "proofs_smt.oracle.sparse",
}


def _found(target: str) -> object:
    module, _, member = target.partition(":")
    return getattr(import_module(module), member) if member else import_module(module)


def moved_members(package: str) -> Callable[[str], object]:
    """A `__getattr__` for a package, which gives what earlier releases had in it."""

    def member(name: str) -> object:
        if (old := f"{package}.{name}") not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return _found(MOVED[old])

    return member


def _target(name: str, path: Sequence[str]) -> str | None:
    folder, _, rest = name.partition(".")
    if folder not in _FOLDERS or not rest:
        return MOVED.get(name)
    ours = (_HOME / folder, _HOME / "pinwheel")
    is_ours = any(Path(entry).resolve().is_relative_to(home) for entry in path for home in ours)
    # A user's own module always wins, and pytest loads test files by itself.
    if (not is_ours or rest.startswith(("test_", "conftest"))) and PathFinder.find_spec(name, path):
        return None
    file = _HOME.joinpath(*name.split("."))
    if name in MOVED or file.with_suffix(".py").is_file() or (file / "__init__.py").is_file():
        return MOVED.get(name, f"pinwheel.{name}")
    is_offered = folder == "strategies" and rest in import_module("pinwheel.strategies").__all__
    return f"pinwheel.strategies:{rest}" if is_offered else None


class _Finder(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if name in (f"pinwheel.{folder}" for folder in _FOLDERS):
            return spec_from_file_location(name, _HOME / name.partition(".")[2] / "__init__.py")
        if name in _EMPTIED:
            return ModuleSpec(name, None, is_package=True)
        found = _target(name, path or ())
        return ModuleSpec(name, self, loader_state=found) if found else None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        modules: dict[str, object] = vars(sys)["modules"]
        modules[module.__name__] = _found(module.__spec__.loader_state)


def install() -> None:
    sys.meta_path.insert(0, _Finder())
