"""Replays a SAT solver's proof, in the DRUP format, that some clauses cannot all hold.

*Unit propagation* is this rule: if all literals of a clause but one are false, make that one true.
Each line of the proof is a further clause. It must *follow*: if its literals are all made false,
unit propagation must end with a clause that is false. The proof succeeds when that happens without
making anything false first. A line that starts with "d" deletes a clause.
"""

from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.claims import require
from pinwheel.refutations.fields import Malformed

LONGEST_LINE = 1 << 20  # bytes
MOST_LEARNED = 15_000_000  # literals, with 20 more for each clause


def replay(clauses: list[list[int]], variables: int, proof: bytes) -> None:
    """Raise `Invalid` unless the proof shows that the clauses cannot all hold."""
    known = _Clauses(variables)
    for clause in clauses:
        if not known.add(clause):
            return  # they contradict each other even without the proof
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
        size += len(clause) + 20
        if size > MOST_LEARNED:
            raise TooLarge("the proof has too many clauses to hold")
    require(False, "the proof ends without a contradiction")


def _lines(proof: bytes) -> Iterator[tuple[bool, list[int]]]:
    """Yield for each line whether it is a deletion, and its clause. A blank line ends them."""
    stream = BytesIO(proof)
    while words := stream.readline(LONGEST_LINE).split():
        is_deletion = words[0] == b"d"
        try:
            *literals, end = map(int, words[1:] if is_deletion else words)
        except ValueError:
            end = 1  # anything but 0
        if end != 0:
            raise Malformed("a line of the proof must be whole numbers that end in 0")
        yield is_deletion, list(dict.fromkeys(literals))


class _Clauses:
    """Some clauses, and the literals that unit propagation on them has made true.

    Each clause *watches* its first two literals, and is looked at only when one of those becomes
    false. A clause that was deleted is an empty list.
    """

    def __init__(self, variables: int) -> None:
        self.true = [False] * (2 * variables + 1)  # a negative literal counts from the end
        self.trail: list[int] = []  # the true literals, in the order in which they were set
        self.watching: dict[int, list[list[int]]] = defaultdict(list)

    def add(self, clause: list[int]) -> bool:
        """Add a clause, and propagate. Return False if the clauses now contradict each other."""
        clause.sort(key=lambda x: self.true[-x])  # the false literals go last
        if len(clause) < 2 or self.true[-clause[1]]:
            return bool(clause) and self._assume(clause[0])
        self.watching[clause[0]].append(clause)
        self.watching[clause[1]].append(clause)
        return True

    def implies(self, clause: list[int]) -> bool:
        """Whether the clause follows by unit propagation. This leaves nothing changed."""
        settled = len(self.trail)
        is_consistent = True
        for literal in clause:
            if not self._assume(-literal):
                is_consistent = False
                break
        while len(self.trail) > settled:
            self.true[self.trail.pop()] = False
        return not is_consistent

    def _assume(self, literal: int) -> bool:
        """Make the literal true, and propagate. Return False if some clause becomes false."""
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
                for i in range(2, len(clause)):  # look for another literal to watch
                    if not true[-clause[i]]:
                        clause[1], clause[i] = clause[i], false
                        watching[clause[1]].append(clause)
                        break
                else:  # there is none, so the other watched literal has to be true
                    kept.append(clause)
                    if true[-other]:
                        kept += visiting
                        return False
                    true[other] = True
                    trail.append(other)
        return True
