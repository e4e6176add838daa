"""Choosing the construction under test: the paper's, a mutant, or a user's variant."""

import sys
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from inspect import isfunction
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Self

from pinwheel.formats.files import read_text
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction
from properties.mutants import MUTANTS

STEPS = frozenset(name for name in dir(Construction) if not name.startswith("_"))


@dataclass(frozen=True)
class Choice:
    """Holds a variant's source, not just its path, so that a worker elsewhere can load it."""

    mutant: str | None = None
    path: str | None = None
    source: str = ""

    @classmethod
    def of(cls, mutant: str | None, path: str | None) -> Self:
        if mutant is not None and path is not None:
            raise BadInput("give --mutant or --construction, not both")
        if mutant is not None and mutant not in MUTANTS:
            close = "".join(
                f" (did you mean {name}?)" for name in get_close_matches(mutant, MUTANTS, 1)
            )
            raise BadInput(f"no mutant is called {mutant!r}{close}; see `pinwheel mutants --list`")
        return cls(mutant, path, "" if path is None else read_text(path))

    def to_data(self) -> dict[str, str | None]:
        return asdict(self)

    @property
    def arguments(self) -> list[str]:
        if self.mutant:
            return ["--mutant", self.mutant]
        return ["--construction", self.path] if self.path else []

    def __str__(self) -> str:
        if self.mutant:
            return f"the mutant {self.mutant}"
        return f"the variant in {Path(self.path).name}" if self.path else "the paper's construction"

    def load(self) -> Construction:
        if self.mutant:
            return MUTANTS[self.mutant].construction()
        return _load_variant(self.path, self.source) if self.path else Construction()


def overridden(construction: Construction) -> set[str]:
    kind = type(construction)
    return {step for step in STEPS if getattr(kind, step) is not getattr(Construction, step)}


def _load_variant(path: str, source: str) -> Construction:
    module = sys.modules["pinwheel_variant"] = ModuleType("pinwheel_variant")
    module.__file__ = path
    try:
        exec(compile(source, path, "exec"), vars(module))
        defined = {
            kind
            for kind in vars(module).values()
            if isinstance(kind, type)
            and issubclass(kind, Construction)
            and kind.__module__ == module.__name__
        }
        leaves = [kind() for kind in defined if not any(kind in k.__mro__[1:] for k in defined)]
    except (Exception, SystemExit) as error:
        lines = [
            f", line {f.lineno}" for f in extract_tb(error.__traceback__) if f.filename == path
        ]
        place = lines[-1] if lines else ""
        raise BadInput(f"{path}{place} does not load: {type(error).__name__}: {error}") from None
    if not leaves:
        raise BadInput(f"{path} defines no variant: subclass pinwheel.reductions.Construction")
    if len(leaves) > 1:
        names = ", ".join(sorted(type(leaf).__name__ for leaf in leaves))
        raise BadInput(f"{path} defines several variants ({names}); keep one")
    _refuse_misspelled_steps(path, leaves[0])
    return leaves[0]


def _refuse_misspelled_steps(path: str, variant: Construction) -> None:
    """A method that overrides nothing would give a green run of the paper's construction."""
    own = [name for name, value in vars(type(variant)).items() if isfunction(value)]
    strays = [name for name in own if name not in STEPS and not name.startswith("_")]
    if strays and not overridden(variant):
        close = "".join(
            f"; did you mean {step}?" for step in get_close_matches(strays[0], STEPS, 1)
        )
        raise BadInput(f"{path} overrides no step: there is none called {strays[0]}{close}")
