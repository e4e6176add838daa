"""The description of a problem that a user has defined with `pinwheel.Problem`.

Its instances may be objects of any class, and only the worker that runs the user's file knows that
class. So between processes, and into saved files, an instance travels as text.
"""

import pickle
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from random import Random
from typing import Any

import networkx as nx
import numpy as np

from pinwheel.engine.generating import UNCHECKED, explore
from pinwheel.engine.sources import literals, networks
from pinwheel.engine.sources.description import (
    Answer,
    Description,
    Evidence,
    Unusable,
    described,
    one_line,
)
from pinwheel.engine.sources.periods import answer_of
from pinwheel.formats.reporting import Note, unheard
from pinwheel.formats.text import BadInput
from pinwheel.limits.pickling import pickled
from pinwheel.problems import Invalid
from pinwheel.reductions import Problem
from proofs_smt.oracle import Verdict

_DRAWS = 300  # from the user's strategy, as further candidates when shrinking


@dataclass(frozen=True)
class Written:
    """An instance of a user's problem, in a form that any process can hold."""

    text: str
    size: int = field(compare=False, repr=False)
    is_literal: bool = field(compare=False, repr=False)  # whether the text can be read back
    document: Any = field(default=None, compare=False, repr=False)  # as JSON, if it has that form
    shown: str = field(default="", compare=False, repr=False)  # if the text is hard to read
    # The pickled instance, only if its text cannot be read back. Two different instances may then
    # have the same text, and this field keeps them from comparing equal.
    pickle: bytes = b""
    # The instance itself, in a tuple because it might be None. The tuple is emptied when this is
    # sent to another process.
    kept: tuple[Any, ...] = field(default=(), compare=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"kept": ()}


class Own(Description[Written]):
    """Calls a user's `Problem`, and checks what its functions return."""

    is_users = True

    def __init__(self, problem: Problem) -> None:
        super().__init__(str(problem.name))
        self.problem, self.strategy = problem, problem.instances
        self.has_size = problem.size is not None

    def __getstate__(self) -> dict[str, Any]:
        """Leave the user's functions out of a pickle. Each worker loads its own from their file."""
        return {"name": self.name, "has_size": self.has_size}

    def value_of(self, given: object) -> Written:
        """Write an instance as text, and measure it.

        If the problem has no `size`, a graph is measured by its vertices, and anything else by its
        text.
        """
        text = literals.text_of(given)
        if self.problem.size:
            size = int(self.problem.size(given))
        else:
            size = len(given) if isinstance(given, nx.Graph) else len(text)
        written = Written(
            text,
            size,
            literals.reads_back(text, given),
            literals.document_of(given),
            networks.shown(given) if isinstance(given, nx.Graph) else "",
            kept=(given,),
        )
        if not written.is_literal:
            with suppress(Exception):  # what cannot be pickled can still be tried in this process
                return replace(written, pickle=pickled(given))
        return written

    def for_user(self, value: Written) -> Any:
        """Return a fresh copy of the instance, made from the object, its pickle or its text."""
        if value.kept:
            return deepcopy(*value.kept)
        return pickle.loads(value.pickle) if value.pickle else literals.read(value.text)

    def rank(self, value: Written) -> tuple[int, ...]:
        return value.size, len(value.text)

    def answer(self, value: Written) -> Answer:
        """Ask the user's `decide`, or else their `solve`, which returns a solution or None.

        The answer holds no solution. `solution_for_map` calls `solve` again when one is needed.
        """
        decide = self.problem.decide or self.problem.solve
        assert decide, "a Problem cannot be made without one of them"
        returned = decide(self.for_user(value))
        if isinstance(returned, Verdict):
            return replace(answer_of(returned), solution=None)
        if isinstance(returned, str) and returned == "unknown":
            return Answer(None, reason=f"the decider of {self.name} says unknown")
        if self.problem.decide:
            return Answer(_truth(returned, 'True, False, "unknown" or a verdict of the oracle'))
        if isinstance(returned, bool | np.bool_):
            raise Unusable(f"returned {returned}, not a solution or None; give it as `decide`")
        return Answer(returned is not None)

    def check(self, value: Written, solution: Any) -> None:
        assert self.problem.check, "a certificate map is refused at the start if it has no check"
        if not _truth(self.problem.check(self.for_user(value), solution), "True or False"):
            refused = one_line(repr(solution), 100)
            raise Invalid("solution", f"the check of {self.name} refuses {refused}")

    def solution_for_map(self, value: Written, answer: Answer) -> Any:
        assert self.problem.solve, "a certificate map is refused at the start if it has no solver"
        return self.problem.solve(self.for_user(value))

    def evidence(self, value: Written, answer: Answer) -> Iterator[Evidence]:
        """Yield the decider's answer unchecked, since the confirming process runs no user code."""
        yield Evidence(f"the decider of {self.name} says {'yes' if answer.is_yes else 'no'}")

    @cached_property
    def _drawn(self) -> list[Any]:
        """Some instances from the user's strategy, drawn once with a fixed seed."""
        drawn: list[Any] = []
        if self.strategy is not None:
            explore(self.strategy, drawn.append, 0, _DRAWS, **UNCHECKED)
        return drawn

    def simpler(self, value: Written, random: Random) -> Iterator[Written]:
        """Yield other draws from the strategy, and for a graph also those with a part deleted.

        Hypothesis has shrunk the value already, but a draw that it never came near may be smaller.
        """
        yield from sorted(map(self.value_of, self._drawn), key=self.rank)
        if isinstance(given := self.for_user(value), nx.Graph):
            yield from map(self.value_of, networks.smaller(given, like=self._drawn))

    def rows(self, value: Written) -> list[str]:
        return [one_line(value.shown or value.text, 1000)]

    def document(self, value: Written) -> Any:
        return value.text if value.document is None else value.document

    def saved_fields(self, value: Written) -> dict[str, Any]:
        fields = super().saved_fields(value) | {"literal": value.text}
        return fields if value.is_literal else fields | {"replays": False}

    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Written:
        """Read a value that is written as in Python, in a saved counterexample or by itself."""
        literal = saved.get("literal") if saved else text.strip()
        if not isinstance(literal, str):
            raise BadInput(f"this is no instance of the source, {self.name}")
        return self.value_of(literals.read(literal))


def _truth(returned: object, wanted: str) -> bool:
    """Return what a user's function returned if it is True or False, or else raise `Unusable`.

    Nothing else is converted: a function that forgets its `return` must not count as saying no.
    """
    if not isinstance(returned, bool | np.bool_):
        raise Unusable(f"returned {described(returned)}, not {wanted}")
    return bool(returned)
