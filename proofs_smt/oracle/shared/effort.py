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

_RLIMIT = 300_000  # z3's work on one query in the first round: about a tenth of a second
# With this growth, all the earlier rounds together cost a third of the last one.
_GROWTH = 4


class Effort:
    """The state of one call of the oracle.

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
        self.scale *= _GROWTH
        self.ran_short = False

    def affords(self, what: str, size: int, per_round: int, most: int) -> bool:
        """Return whether this round can take on something of this size, and note it if not.

        The first round affords a size of `per_round`, and later ones that times their scale. No
        round affords more than `most`. `what` names the thing for the user, as in "a table".
        """
        if size > most:
            self.obstacles[f"{what} is too large"] = None
            return False
        if size > per_round * self.scale:
            self.ran_short = True
            return False
        return True

    def exhausted(self, what: str) -> None:
        """Note that something, which `what` names for the user, has used up its memory."""
        self.out_of_memory = True
        self.obstacles[f"{what} used up its memory"] = None

    @cached_property
    def _context(self) -> z3.Context:
        """z3's working memory, which all queries of this call share."""
        return z3.Context()

    def ask(self, query: Query, assuming: tuple[str, ...] = (), weight: int = 1) -> Answer:
        """Ask z3, with this round's work times `weight`, unless the query was answered before.

        A query that is likely to settle the whole list deserves a higher weight. `assuming` names
        Booleans that are true in this call.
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
