"""How hard the oracle tries. It counts work and not seconds, so that its answers repeat.

The oracle runs its methods in *rounds*. The *scale* is 1 in the first round, and four times as much
in each further one. Before a method takes on something large, it asks if the round affords it:

    >>> effort = Effort()
    >>> effort.affords("a table", size=300, per_round=100, most=1000)
    False
    >>> effort.next_round()
    >>> effort.affords("a table", size=300, per_round=100, most=1000)
    True
"""

from functools import cached_property

import z3

from proofs_smt.oracle.shared.queries import Query
from proofs_smt.solver import Answer, Status, ask

# z3's limit for one query in the first round, in its own unit of work: about a tenth of a second.
_RLIMIT = 300_000
# With this growth, all the earlier rounds together cost a third of the last one.
_GROWTH = 4


class Effort:
    """The work that one call of the oracle may do at present, and the limits that it has met.

    Attributes:
        scale: How many times the work of the first round the present round may do.
        ran_short: Whether some method could do more in a further round. If none could, the oracle
            stops and says unknown.
        out_of_memory: Whether some method has used up its memory.
        obstacles: The limits that no round can lift, in words. The keys are used as an ordered set.
    """

    def __init__(self) -> None:
        self.scale = 1
        self.ran_short = False
        self.out_of_memory = False
        self.obstacles: dict[str, None] = {}
        self._final_answers: dict[tuple[str, tuple[str, ...]], Answer] = {}

    def next_round(self) -> None:
        """Start a new round, which may do `_GROWTH` times the work of the last."""
        self.scale *= _GROWTH
        self.ran_short = False

    def affords(self, what: str, size: int, per_round: int, most: int) -> bool:
        """Return whether this round can take on something of this size.

        The first round affords a size of `per_round`, and later ones that times their scale. No
        round affords more than `most`. Callers keep these two limits in pairs of constants, named
        like `_TASKS_AT_FIRST` and `_MOST_TASKS`.

        A refusal is recorded: in `ran_short` if a later round could afford the size, and otherwise
        in `obstacles`. There `what` names the thing for the user, as in "a table".
        """
        if size > most:
            self.obstacles[f"{what} is too large"] = None
            return False
        if size > per_round * self.scale:
            self.ran_short = True
            return False
        return True

    def exhausted(self, what: str) -> None:
        """Record that a method has used up its memory. `what` names the method for the user."""
        self.out_of_memory = True
        self.obstacles[f"{what} used up its memory"] = None

    @cached_property
    def _context(self) -> z3.Context:
        """z3's working memory, which all queries of this call share."""
        return z3.Context()

    def ask(self, query: Query, assuming: tuple[str, ...] = (), weight: int = 1) -> Answer:
        """Ask z3 a query, allowing this round's work times `weight`, and return its answer.

        A query that is likely to settle the whole list deserves a higher weight. `assuming` names
        Booleans that are taken to be true in this call.

        Answers are remembered, so a repeated query costs nothing. The exception is a query on which
        z3 ran out of work, since a later round may do better.
        """
        text = query.for_z3()
        if (text, assuming) in self._final_answers:
            return self._final_answers[text, assuming]
        answer = ask(
            text,
            _RLIMIT * self.scale * weight,
            boolean=query.is_boolean,
            bounded=query.is_bounded,
            assuming=assuming,
            context=self._context,
        )
        if answer.status is Status.UNKNOWN:
            self.ran_short = True
            if "memory" not in answer.why:
                return answer  # the next round asks again, with more work
            del self._context  # z3 holds on to the memory for as long as the context lives
            self.exhausted("z3")
        self._final_answers[text, assuming] = answer
        return answer
