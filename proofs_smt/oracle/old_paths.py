"""Keeps the module paths of release 0.1.0 importable. Each gives the module itself, not a copy."""

import sys
from importlib import import_module

_FOLDERS = {
    "dense": ("coloring", "flat", "subsystems"),
    "shared": ("effort", "fillings", "flow", "queries"),
    "sparse": ("folding", "states", "windows"),
}


def install() -> None:
    oracle = sys.modules["proofs_smt.oracle"]
    for folder, names in _FOLDERS.items():
        for name in names:
            module = import_module(f"{oracle.__name__}.{folder}.{name}")
            sys.modules[f"{oracle.__name__}.{name}"] = vars(oracle)[name] = module
    # These two were modules, and are the folders now.
    for folder, name in (("dense", "DenseSearch"), ("sparse", "SparseSearch")):
        search = import_module(f"{oracle.__name__}.{folder}.search")
        setattr(getattr(oracle, folder), name, getattr(search, name))
