"""Makes some modules importable under names that are not where their files are.

There are two reasons for such a name, which is called an *alias* here.

- The top-level folders `strategies/` and `properties/` have names that a user may well have too. So
  they are loaded as `pinwheel.strategies` and `pinwheel.properties`, which nothing can hide, and
  `strategies.graphs` is an alias of `pinwheel.strategies.graphs`.
- A module that has moved keeps its old name, such as `proofs_smt.oracle.flow`.

An alias gives the module itself, and not a copy. If a user has a module of the same name, the
user's always wins.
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
# A file whose path starts with one of these is this project's code, and not a user's.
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
# The packages that are gone, and have to be made up so that the old names inside them import.
_EMPTIED = {old.rpartition(".")[0] for old in MOVED if old.count(".") == 3} - {
    "proofs_smt.oracle.dense",
    "proofs_smt.oracle.sparse",
}


def _found(target: str) -> object:
    """Import "module", or fetch "module:member"."""
    module, _, member = target.partition(":")
    return getattr(import_module(module), member) if member else import_module(module)


def moved_members(package: str) -> Callable[[str], object]:
    """Return a `__getattr__` for a package, which gives what earlier releases had in it."""

    def member(name: str) -> object:
        old = f"{package}.{name}"
        if old not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return _found(MOVED[old])

    return member


def _is_ours(folder: str) -> bool:
    """Whether a folder that Python searches for modules is one of this project's."""
    resolved = Path(folder).resolve()
    return any(resolved.is_relative_to(_HOME / name) for name in (*_FOLDERS, "pinwheel"))


def _plain_folder(name: str) -> ModuleSpec | None:
    """Find a user's folder of modules that has this name and no `__init__.py`, ahead of ours.

    Left to itself, Python passes over such a folder if a package of the same name is installed.
    """
    folders = []
    for entry in sys.path:
        folder = Path(entry, name)
        if (folder / "__init__.py").is_file():
            break
        if folder.is_dir() and any(folder.rglob("*.py")):
            folders.append(str(folder.absolute()))
    if not folders:
        return None
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = folders
    return spec


def _alias_target(name: str) -> str | None:
    """Return what of ours a name under `strategies` or `properties` stands for, if anything."""
    if name in MOVED:
        return MOVED[name]
    file = _HOME.joinpath(*name.split("."))
    if file.with_suffix(".py").is_file() or (file / "__init__.py").is_file():
        return f"pinwheel.{name}"
    # A user's own `strategies` may hide ours. `from strategies import yes_graphs` then asks here.
    folder, _, rest = name.partition(".")
    if folder == "strategies" and rest in import_module("pinwheel.strategies").__all__:
        return f"pinwheel.strategies:{rest}"
    return None


class _Finder(MetaPathFinder, Loader):
    """Python asks this first about every import. It answers only for the names described above."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        """Say how to load a module, or return None to leave it to Python's usual search.

        `path` holds the folders of the package that the module is in.
        """
        package, _, rest = name.partition(".")
        if package == "pinwheel" and rest in _FOLDERS:
            return spec_from_file_location(name, _HOME / rest / "__init__.py")
        if package not in _FOLDERS:
            return self._alias(name, MOVED.get(name))
        if not rest:
            return _plain_folder(name)
        # A user's own module always wins, and pytest loads test files by itself.
        is_test_file = rest.startswith(("test_", "conftest"))
        folders = [folder for folder in path or () if is_test_file or not _is_ours(folder)]
        if PathFinder.find_spec(name, folders):
            return None
        if name in _EMPTIED:
            return ModuleSpec(name, None, is_package=True)
        return self._alias(name, _alias_target(name))

    def _alias(self, name: str, target: str | None) -> ModuleSpec | None:
        return ModuleSpec(name, self, loader_state=target) if target else None

    def exec_module(self, module: ModuleType) -> None:
        """Replace the empty module that Python has made for an alias with what it stands for."""
        assert module.__spec__
        modules: dict[str, object] = vars(sys)["modules"]
        modules[module.__name__] = _found(module.__spec__.loader_state)


def install() -> None:
    """Make the names work in this process. `import pinwheel` calls it."""
    sys.meta_path.insert(0, _Finder())
