"""Running a user's file, and finding the one reduction that it defines."""

import sys
from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from inspect import isfunction
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import TYPE_CHECKING, Any

from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction, Reduction

if TYPE_CHECKING:
    from pinwheel.engine.variants import Choice

Subject = Construction | Reduction

MODULE = "pinwheel_variant"
STEPS = frozenset(name for name in dir(Construction) if not name.startswith("_"))


def overridden(subject: Subject) -> set[str]:
    base = Reduction if isinstance(subject, Reduction) else Construction
    steps = (name for name in dir(base) if not name.startswith("_"))
    kind = type(subject)
    return {step for step in steps if getattr(kind, step) is not getattr(base, step)}


def loader(choice: "Choice") -> Callable[[], Subject]:
    """Unlike `Choice.load`, it lets the file define a `Reduction`."""
    return partial(load_file, choice.path, choice.source) if choice.path else choice.load


def load_file(path: str, text: str) -> Subject:
    """A file with a `Reduction` may also hold a `Construction` that the reduction builds on."""
    module = sys.modules[MODULE] = ModuleType(MODULE)
    module.__file__ = path
    if (folder := str(Path(path).absolute().parent)) not in sys.path:
        sys.path.append(folder)  # so that it can import the files beside it
    try:
        exec(compile(text, path, "exec"), vars(module))
        kinds = _leaves(module, Reduction) or _leaves(module, Construction)
        subjects: list[Subject] = [kind() for kind in kinds]
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in extract_tb(error.__traceback__) if f.filename == path]
        place = f", line {lines[-1]}" if lines else ""
        raise BadInput(f"{path}{place} does not load: {type(error).__name__}: {error}") from None
    if not subjects:
        raise BadInput(
            f"{path} defines no variant: subclass pinwheel.reductions.Construction or Reduction"
        )
    if len(subjects) > 1:
        names = ", ".join(sorted(kind.__name__ for kind in kinds))
        raise BadInput(f"{path} defines several variants ({names}); keep one")
    if isinstance(subjects[0], Construction):
        _refuse_misspelled_steps(path, subjects[0])
    return subjects[0]


def _leaves(module: ModuleType, base: type) -> list[Any]:
    defined = {
        kind
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, base) and kind.__module__ == MODULE
    }
    return [kind for kind in defined if not any(kind in other.__mro__[1:] for other in defined)]


def _refuse_misspelled_steps(path: str, variant: Construction) -> None:
    """A method that overrides nothing would give a green run of the paper's construction."""
    own = [name for name, value in vars(type(variant)).items() if isfunction(value)]
    strays = [name for name in own if name not in STEPS and not name.startswith("_")]
    if strays and not overridden(variant):
        close = "".join(
            f"; did you mean {step}?" for step in get_close_matches(strays[0], STEPS, 1)
        )
        raise BadInput(f"{path} overrides no step: there is none called {strays[0]}{close}")
