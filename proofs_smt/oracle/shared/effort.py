"""How hard the oracle tries: in rounds of growing effort, counted in work and not in seconds."""

from functools import cached_property

import z3

from proofs_smt.oracle.shared.queries import Query
from proofs_smt.solver import Answer, Status, ask

_RLIMIT = 300_000
_GROWTH = 4


class Effort:
    """The state of one call: the current round, the settled queries, and what was out of reach."""

    def __init__(self) -> None:
        self.scale = 1
        self.ran_short = False  # whether a further round could do more than this one
        self.out_of_memory = False
        self.obstacles: dict[str, None] = {}
        self._settled: dict[tuple[str, tuple[str, ...]], Answer] = {}

    def next_round(self) -> None:
        self.scale *= _GROWTH
        self.ran_short = False

    def affords(self, what: str, size: int, per_round: int, most: int) -> bool:
        """Whether something of this size fits this round. Past `most` it fits none."""
        if size > most:
            self.obstacles[f"{what} is too large"] = None
        elif size > per_round * self.scale:
            self.ran_short = True
        return size <= min(most, per_round * self.scale)

    def exhausted(self, what: str) -> None:
        self.out_of_memory = True
        self.obstacles[f"{what} used up its memory"] = None

    @cached_property
    def _context(self) -> z3.Context:
        return z3.Context()

    def ask(self, query: Query, assuming: tuple[str, ...] = (), weight: int = 1) -> Answer:
        """`weight` multiplies the round's budget, for a query that is likely to settle things."""
        key = text, _ = query.for_z3(), assuming
        if key not in self._settled:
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
                if "memory" in answer.why:
                    del self._context  # z3 holds on to the memory as long as the context lives
                    self.exhausted("z3")
                    self._settled[key] = answer
                return answer
            self._settled[key] = answer
        return self._settled[key]
