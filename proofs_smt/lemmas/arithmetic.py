"""The facts about integers that the other proofs take hints from."""

from proofs_smt.lemmas.obligations import Assumption, Scope, lemma
from proofs_smt.lemmas.terms import Value, below


@lemma
def small_multiple(_: Scope, b: Value, k: Value) -> tuple[Value, Value]:
    """The only multiple b*k strictly between -b and b has k = 0."""
    return (-b < b * k) & (b * k < b), k == 0


@lemma
def unique_division(s: Scope, a: Value, b: Value, k: Value, r: Value) -> tuple[Value, Value]:
    """If a = b*k + r with 0 <= r < b, then k and r are the quotient and the remainder."""
    s.hint(small_multiple, b, k - a // b)
    return (a == b * k + r) & below(r, b), (a // b == k) & (a % b == r)


@lemma
def same_remainder(s: Scope, a: Value, c: Value, b: Value, k: Value) -> tuple[Value, Value]:
    """Numbers that differ by a multiple of b leave the same remainder."""
    s.hint(small_multiple, b, a // b - c // b - k)
    return (b > 0) & (a == c + b * k), a % b == c % b


def _euclid(s: Scope, d: Value, a: Value, b: Value) -> tuple[Value, Value]:
    return s.prime(d) & (a * b % d == 0), (a % d == 0) | (b % d == 0)


def _primality(s: Scope, p: Value, d: Value) -> tuple[Value, Value]:
    return s.prime(p) & (d > 1) & (p % d == 0), d == p


EUCLID = Assumption("Euclid's lemma", _euclid)
PRIMALITY = Assumption("the definition of a prime", _primality)
