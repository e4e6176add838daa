"""Choosing what is under test: the paper's construction, a mutant, or a class in a user's file.

A *step* is a public method of `Construction`, and a *variant* is a subclass that changes some
steps. A *mutant* is a variant from our catalogue. A *subject* is what is under test: a
`Construction`, or a `Reduction` that need not follow the paper at all.
"""

import re
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from functools import lru_cache, partial
from inspect import isfunction
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Any, Self

from pinwheel.engine.edits import edited_files
from pinwheel.engine.mutants import catalogue
from pinwheel.formats.files import read_text
from pinwheel.formats.text import BadInput
from pinwheel.reductions import REDUCTIONS, Construction, Reduction

__all__ = ["STEPS", "Choice", "overridden"]

Subject = Construction | Reduction

MODULE = "pinwheel_variant"  # the name under which a user's file is run
STEPS = frozenset(name for name in dir(Construction) if not name.startswith("_"))

# For each subject that came from a file, by its id: the subject, and a function that loads it
# again. Keeping the subject alive stops its id from being reused.
_from_files: dict[int, tuple[Subject, Callable[[], Subject]]] = {}


@dataclass(frozen=True)
class Choice:
    """What the user chose to test: a mutant, a class in a file, or a reduction that we ship.

    It holds the text of the file and not just its path, so that a worker elsewhere can load it.
    """

    mutant: str | None = None
    path: str | None = None
    source: str = ""  # the text of the file
    name: str | None = None  # of a class in the file, or else of a reduction that we ship

    @classmethod
    def of(cls, mutant: str | None, path: str | None, name: str | None = None) -> Self:
        """Check the options of a command, and read the file. A path may end in `:ClassName`."""
        if mutant is not None and (path is not None or name is not None):
            raise BadInput("give --mutant or --construction, not both")
        if mutant is not None and mutant not in (known := catalogue()):
            close = "".join(f" (did you mean {n}?)" for n in get_close_matches(mutant, known, 1))
            raise BadInput(f"no mutant is called {mutant!r}{close}; see `pinwheel mutants --list`")
        if path is None and name is not None and name not in REDUCTIONS:
            raise BadInput(f"no reduction is called {name!r}; use {' or '.join(REDUCTIONS)}")
        if path and not name and (named := re.fullmatch(r"(.*\.py)::?(\w+)", path)):
            path, name = named.groups()
        return cls(mutant, path, "" if path is None else read_text(path), name)

    def to_data(self) -> dict[str, str | None]:
        return asdict(self)

    @property
    def arguments(self) -> list[str]:
        """The options that make the same choice again. There are none if nothing was chosen."""
        if self.path:
            return ["--construction", f"{self.path}:{self.name}" if self.name else self.path]
        if self.mutant:
            return ["--mutant", self.mutant]
        return ["--reduction", self.name] if self.name else []

    @property
    def challenge_arguments(self) -> list[str]:
        """The same for `pinwheel challenge`, which takes a file without an option."""
        return self.arguments[1:] if self.path else self.arguments

    def __str__(self) -> str:
        if self.path:
            which = f"the variant {self.name}" if self.name else "the variant"
            return f"{which} in {Path(self.path).name}"
        if self.mutant:
            return f"the mutant {self.mutant}"
        is_papers = self.name in (None, "paper")
        if edited := edited_files():
            which = "the construction" if is_papers else f"the {self.name} reduction"
            return f"{which} as edited in {' and '.join(edited)}"
        return "the paper's construction" if is_papers else f"the {self.name} reduction"

    def subject(self) -> Subject:
        """Make the chosen `Construction` or `Reduction`. For a file, this runs its code."""
        if self.path:
            return load_file(self.path, self.source, self.name)
        kind = catalogue()[self.mutant].construction if self.mutant else None
        return (kind or REDUCTIONS[self.name or "paper"])()

    def load(self) -> Construction:
        """As `subject`, for a command that needs the paper's steps. A `Reduction` is refused."""
        if not isinstance(subject := self.subject(), Construction):
            raise BadInput(
                f"{self.path} defines a Reduction, which has none of the paper's steps; "
                f"use `pinwheel challenge {self.path}`"
            )
        return subject


def loader(chosen: Choice | Subject | Callable[[], Subject]) -> Callable[[], Subject]:
    """Return a function that a worker can call to get the subject.

    A subject that came from a file is made by running the file's text again, and is not pickled.
    """
    if isinstance(chosen, Construction | Reduction):
        return _from_files.get(id(chosen), (chosen, lambda: chosen))[1]
    return chosen.subject if isinstance(chosen, Choice) else chosen


def overridden(subject: Subject) -> set[str]:
    """The names of the steps that the subject's class defines anew."""
    kind: type = type(subject)
    return set(_overridden_by(kind))


@lru_cache(maxsize=256)
def _overridden_by(kind: type) -> list[str]:
    base = Reduction if issubclass(kind, Reduction) else Construction
    steps = (name for name in dir(base) if not name.startswith("_"))
    return [step for step in steps if getattr(kind, step) is not getattr(base, step)]


def load_file(path: str, text: str, name: str | None = None) -> Subject:
    """Run the text of a user's file, and return an object of its variant, or of the one named.

    Raises `BadInput` if the code fails, or if it does not define exactly one class that could be
    meant.
    """
    module = sys.modules[MODULE] = ModuleType(MODULE)
    module.__file__ = path
    if (folder := str(Path(path).absolute().parent)) not in sys.path:
        sys.path.append(folder)  # so that it can import the files beside it
    try:
        exec(compile(text, path, "exec"), vars(module))
        subjects: list[Subject] = [kind() for kind in _classes(module, name)]
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in extract_tb(error.__traceback__) if f.filename == path]
        place = f", line {lines[-1]}" if lines else ""
        raise BadInput(f"{path}{place} does not load: {type(error).__name__}: {error}") from None
    if len(subjects) != 1:
        names = sorted(kind.__name__ for kind in _classes(module, None))
        if not names:
            raise BadInput(f"{path} defines no variant: subclass Construction or Reduction")
        cause = f"defines no variant called {name}" if name else "defines several variants"
        raise BadInput(f"{path} {cause} ({', '.join(names)}); name one, as in {path}:{names[0]}")
    if isinstance(subject := subjects[0], Construction):
        _refuse_misspelled_steps(path, subject)
    _from_files[id(subject)] = subject, partial(load_file, path, text, name)
    return subject


def _classes(module: ModuleType, name: str | None) -> list[Any]:
    """List the classes of the file that could be meant: the named one, or those with no subclass.

    If there is a `Reduction`, a `Construction` beside it is taken to be only a part of it.
    """
    kinds = {key: kind for key, kind in vars(module).items() if isinstance(kind, type)}
    if name:
        # `int` stands in for a name that the file lacks, since it is no subject either.
        return [kinds[name]] if issubclass(kinds.get(name, int), Subject) else []
    own = {kind for kind in kinds.values() if kind.__module__ == MODULE}
    leaves = [kind for kind in own if not any(kind in other.__mro__[1:] for other in own)]
    reductions = [kind for kind in leaves if issubclass(kind, Reduction)]
    return reductions or [kind for kind in leaves if issubclass(kind, Construction)]


def _refuse_misspelled_steps(path: str, variant: Construction) -> None:
    """Raise `BadInput` for a class that has public methods of its own, but overrides no step.

    Their names are probably misspelled, and the class would pass as the paper's construction.
    """
    own = [name for name, value in vars(type(variant)).items() if isfunction(value)]
    strays = [name for name in own if name not in STEPS and not name.startswith("_")]
    if strays and not overridden(variant):
        close = "".join(
            f"; did you mean {step}?" for step in get_close_matches(strays[0], STEPS, 1)
        )
        raise BadInput(f"{path} overrides no step: there is none called {strays[0]}{close}")
