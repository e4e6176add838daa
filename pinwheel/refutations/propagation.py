"""Replaying a DRUP proof: each line must follow from the clauses before it by unit propagation."""

from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.claims import require
from pinwheel.refutations.fields import Malformed

LONGEST_LINE = 1 << 20
MOST_LEARNED = 15_000_000  # literals, with 20 more for each clause


def replay(clauses: list[list[int]], variables: int, proof: bytes) -> None:
    """Raise `Invalid` unless the proof shows that the clauses cannot all hold."""
    known = _Clauses(variables)
    if not all(map(known.add, clauses)):
        return
    learned: dict[tuple[int, ...], list[int]] = {}
    size = 0
    for number, (is_deletion, clause) in enumerate(_lines(proof), start=1):
        require(all(0 < abs(x) <= variables for x in clause), f"line {number} has a stray variable")
        key = tuple(sorted(clause))
        if is_deletion:
            learned.pop(key, []).clear()  # forgetting a clause is never unsound
            continue
        require(known.implies(clause), f"line {number} of the proof does not follow")
        if not known.add(clause):
            return
        learned[key] = clause
        if (size := size + len(clause) + 20) > MOST_LEARNED:
            raise TooLarge("the proof has too many clauses to hold")
    require(False, "the proof ends without a contradiction")


def _lines(proof: bytes) -> Iterator[tuple[bool, list[int]]]:
    stream = BytesIO(proof)
    while words := stream.readline(LONGEST_LINE).split():
        is_deletion = words[0] == b"d"
        try:
            *literals, end = map(int, words[is_deletion:])
        except ValueError:
            end = 1
        if end:
            raise Malformed("a line of the proof must be whole numbers that end in 0")
        yield is_deletion, list(dict.fromkeys(literals))


class _Clauses:
    """Each clause watches its first two literals. A forgotten clause is an empty list."""

    def __init__(self, variables: int) -> None:
        self.true = [False] * (2 * variables + 1)  # a negative literal counts from the end
        self.trail: list[int] = []
        self.watching: dict[int, list[list[int]]] = defaultdict(list)

    def add(self, clause: list[int]) -> bool:
        """False if the clauses now contradict each other."""
        clause.sort(key=lambda x: self.true[-x])
        if len(clause) < 2 or self.true[-clause[1]]:
            return bool(clause) and self._assume(clause[0])
        self.watching[clause[0]].append(clause)
        self.watching[clause[1]].append(clause)
        return True

    def implies(self, clause: list[int]) -> bool:
        settled = len(self.trail)
        is_consistent = all(self._assume(-x) for x in clause)
        while len(self.trail) > settled:
            self.true[self.trail.pop()] = False
        return not is_consistent

    def _assume(self, literal: int) -> bool:
        """Make the literal true, and all that follows. False on a conflict."""
        true, trail, watching = self.true, self.trail, self.watching
        if true[literal] or true[-literal]:
            return true[literal]
        done = len(trail)
        true[literal] = True
        trail.append(literal)
        while done < len(trail):
            false = -trail[done]
            done += 1
            visiting = filter(None, watching[false])
            kept = watching[false] = []
            for clause in visiting:
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                if true[other := clause[0]]:
                    kept.append(clause)
                    continue
                for i in range(2, len(clause)):
                    if not true[-clause[i]]:
                        clause[1], clause[i] = clause[i], false
                        watching[clause[1]].append(clause)
                        break
                else:
                    kept.append(clause)
                    if true[-other]:
                        kept += visiting
                        return False
                    true[other] = True
                    trail.append(other)
        return True
