"""The rule `digits`: clauses for exact packing, whose number does not grow with the periods."""

from collections import defaultdict
from itertools import combinations
from math import gcd, isqrt, prod

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.claims import NoSchedule, require
from pinwheel.refutations.clauses import Formula, refuted
from pinwheel.refutations.fields import Fields, positive

MOST_TASKS = 1_000  # there are clauses for every two tasks
COLOR = 1  # the name of the first digit. The others are named by prime powers.


class Digits:
    """The digits of the tasks' residues, where g divides every period.

    Write the residue of a task of period a as c + g*s. Its digits are the *color* c, and for each
    prime power q = p^k that divides a/g, the k-th last digit of s in base p.

    Two classes are disjoint exactly when they differ in a digit that both have. That stays so if
    the values of one digit are renamed, so the j-th task that has it needs only its first j values.
    A digit with a value for each of its tasks, as any prime that is not below their number has,
    can keep them all apart, so it gets no clauses. Any other digit is *scarce*.

    Attributes:
        quotients: a/g for each task whose period a exceeds g. These tasks are numbered from 0.
        base: For each digit, its number of values.
        holders: For each digit, the tasks that have it.
        scarce: The scarce digits, in increasing order.
    """

    def __init__(self, claim: NoSchedule, g: int) -> None:
        counts = claim.tasks.counts
        require(gcd(*counts) % g == 0, "the modulus does not divide every period")
        if claim.tasks.tasks - counts.get(g, 0) > MOST_TASKS:
            raise TooLarge(f"digits are read for up to {MOST_TASKS:,} tasks")
        self.quotients = [a // g for a in counts if a > g for _ in range(counts[a])]
        self.base = {COLOR: max(0, g - counts.get(g, 0))}  # a task of period g owns its color
        self.holders = defaultdict(list, {COLOR: list(range(len(self.quotients)))})
        for p in filter(_is_prime, range(2, len(self.quotients))):
            for task, quotient in enumerate(self.quotients):
                q = p
                while quotient % q == 0:
                    self.base[q] = p
                    self.holders[q].append(task)
                    q *= p
        self.scarce = sorted(q for q in self.base if len(self.holders[q]) > self.base[q])

    def encode(self) -> tuple[Formula, dict[tuple[int, int], range]]:
        """Return the clauses, and for each scarce digit and task the variables of its values."""
        formula, has = Formula(), {}
        for q in self.scarce:
            for j, task in enumerate(self.holders[q], start=1):
                has[q, task] = formula.fresh(min(j, self.base[q]))
                formula.add(*has[q, task])
        for (i, a), (j, b) in combinations(enumerate(self.quotients), 2):
            common = gcd(a, b)
            shared = [q for q in self.scarce if common % q == 0]
            # Each shared digit but the color stands for one prime factor of `common`.
            accounted_for = prod(self.base[q] for q in shared if q != COLOR)
            if COLOR in shared and accounted_for == common:  # every digit of both is scarce
                differs = formula.fresh(len(shared))
                formula.add(*differs)
                for q, differ in zip(shared, differs, strict=True):
                    for x, y in zip(has[q, i], has[q, j], strict=False):
                        formula.add(-differ, -x, -y)
        return formula, has


def _is_prime(p: int) -> bool:
    return all(p % d for d in range(2, isqrt(p) + 1))


def digits_formula(claim: NoSchedule, step: Fields) -> Formula:
    """Build the clauses which say that every two tasks differ in a digit that both have."""
    return Digits(claim, positive(step, "modulus")).encode()[0]


def digits(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a claim by a proof that the tasks cannot all differ in their digits."""
    return refuted(digits_formula(claim, step), step)
