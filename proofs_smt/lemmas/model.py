"""Section 2: the intersection test, and the local step of dense rigidity."""

from pinwheel.reductions import Construction
from proofs_smt.lemmas.arithmetic import unique_division
from proofs_smt.lemmas.obligations import Scope, obligation
from proofs_smt.lemmas.terms import Value


@obligation("eq:crt-intersection")
def classes_that_meet_agree_modulo_the_gcd(s: Scope, _: Construction) -> Value:
    """If [r]_a and [t]_b share a slot, then r = t modulo every common divisor g of a and b."""
    g, a_over_g, b_over_g, r, t, i, j = s.integers("g a_over_g b_over_g r t i j")
    s.given(g >= 1, a_over_g >= 1, b_over_g >= 1)
    s.needs(r + g * a_over_g * i == t + g * b_over_g * j)
    s.hint(unique_division, r - t, g, b_over_g * j - a_over_g * i, 0)
    return (r - t) % g == 0


@obligation("eq:crt-intersection", exhibits=True)
def classes_that_agree_modulo_the_gcd_meet(s: Scope, _: Construction) -> Value:
    """If r = t modulo g = gcd(a, b), then [r]_a and [t]_b share a slot."""
    a, b, g, r, t = s.integers("a b g r t")
    s.given(a >= 1, b >= 1, g >= 1)
    u, v = s.bezout(a, b, g)
    s.needs((r - t) % g == 0)
    k = (r - t) // g
    return r - a * u * k == t + b * v * k


@obligation("lem:rigidity", whole=False)
def at_density_one_no_gap_is_short(s: Scope, _: Construction) -> Value:
    """In a cyclic schedule, if the other tasks take their share 1 - 1/a of the slots, then every
    gap between turns of a task of period a is exactly a."""
    a, length, turns, gap, other_gaps = s.integers("a length turns gap other_gaps")
    s.given(a >= 1, turns >= 1, gap >= 1, gap <= a, other_gaps >= turns - 1)
    s.given(other_gaps <= (turns - 1) * a, gap + other_gaps == length)
    s.needs(a * (length - turns) >= (a - 1) * length)
    return gap == a
