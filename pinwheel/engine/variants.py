"""Choosing the construction under test: the paper's, a mutant, or a user's variant."""

from dataclasses import asdict, dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Self

from pinwheel.formats.files import read_text
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction
from properties.challenge.loading import STEPS, load_file, overridden
from properties.mutants import MUTANTS

__all__ = ["STEPS", "Choice", "overridden"]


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
        subject = load_file(self.path, self.source) if self.path else Construction()
        if not isinstance(subject, Construction):
            raise BadInput(
                f"{self.path} defines a Reduction, which has none of the paper's steps; "
                f"use `pinwheel challenge {self.path}`"
            )
        return subject
