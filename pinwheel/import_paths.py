"""Finding the packages that come with this one, although a user's folder may bear their name."""

import sys
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from pathlib import Path

NAMES = ("properties", "strategies", "proofs_smt", "proofs_coq")
_HOME = Path(__file__).resolve().parent.parent


class _Ours:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(_HOME)]) if name in NAMES else None


class _Explains:
    """Asked only about a module that its package does not hold."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        package, _, wanted = name.partition(".")
        if wanted and package in NAMES and _offers(package, wanted):
            require(package)


def prefer_ours() -> None:
    """For the command and its workers. A library has no right to hide a user's packages."""
    if _Ours not in sys.meta_path:
        sys.meta_path.insert(0, _Ours)


def explain_failed_imports() -> None:
    finders: list[object] = [*sys.meta_path, PathFinder]
    sys.meta_path.insert(finders.index(PathFinder) + 1, _Explains)


def _offers(package: str, name: str) -> bool:
    folder = _HOME / package
    is_module = (folder / name).is_dir() or (folder / f"{name}.py").is_file()
    return is_module or f'"{name}"' in (folder / "__init__.py").read_text("utf-8")


def require(package: str) -> None:
    """Raise an ImportError that names the cause, if this name leads to a stranger's package."""
    if spec := find_spec(package):
        place = Path(next(iter(spec.submodule_search_locations or ()), spec.origin or ""))
        # Any copy of this project will do, so that a checkout can stand in for an installed one.
        if not (place.resolve().parent / "pinwheel" / "siblings.py").is_file():
            raise ImportError(
                f"{place} shadows the package `{package}` that comes with pinwheel. Rename it, or "
                "keep its folder off sys.path (python -P). The `pinwheel` command works regardless."
            )
