"""Sections 3 and 4: blocks, density, marker products and colors."""

from itertools import product

from pinwheel.reductions import Construction
from proofs_smt.lemmas.arithmetic import EUCLID, PRIMALITY, unique_division
from proofs_smt.lemmas.obligations import Scope, obligation
from proofs_smt.lemmas.terms import Value, every, implies, some


def _block_density(c: Construction, n: Value, m: Value) -> tuple[Value, Value]:
    """As numerator and denominator."""
    witness, cell, cells = c.block(n, m)
    return cell + cells * witness, witness * cell


def _marker_slots(s: Scope, names: str) -> list[Value]:
    """A vertex's markers; a 1 stands in for a second or third that it does not have."""
    first, *others = slots = s.integers(names)
    s.given(s.prime(first) & (first > 3), *((p == 1) | (s.prime(p) & (p > 3)) for p in others))
    return slots


@obligation("eq:marker-product/five")
def marker_products_are_at_least_five(s: Scope, c: Construction) -> Value:
    """A product of one, two or three primes above 3 is at least 5."""
    markers = s.integers("p1 p2 p3")
    s.given(*map(s.prime, markers))
    s.needs(every(*(p > 3 for p in markers)))
    for p in markers:
        s.hint(PRIMALITY, p, 2)
    return every(*(c.marker_product(markers[:size]) >= 5 for size in (1, 2, 3)))


@obligation("prop:density/block")
def a_block_has_density_one_over_3n(s: Scope, c: Construction) -> Value:
    """The witness and the cells of any vertex are proper tasks, of total density 1/(3n)."""
    n, m = s.integers("n m")
    s.given(n >= 1)
    s.needs(m >= 5)
    top, bottom = _block_density(c, n, m)
    return every(*(size >= 1 for size in c.block(n, m)), 3 * n * top == bottom)


@obligation("prop:density")
def the_blocks_add_up_to_one(s: Scope, c: Construction) -> Value:
    """If j blocks have density j/(3n), one more makes (j + 1)/(3n), which is 1 at the 3n-th."""
    n, m, j = s.integers("n m j")
    s.given(n >= 1, m >= 5, j >= 0)
    top, bottom = _block_density(c, n, m)
    top, bottom = j * bottom + 3 * n * top, 3 * n * bottom
    s.but_not(implies(j + 1 == 2 * n, top == bottom))
    return (3 * n * top == (j + 1) * bottom) & implies(j + 1 == 3 * n, top == bottom)


@obligation("eq:marker-gcd")
def a_common_prime_factor_is_a_common_marker(s: Scope, c: Construction) -> Value:
    """A prime that divides both m_u and m_v is a marker of both vertices."""
    of_u, of_v = _marker_slots(s, "p1 p2 p3"), _marker_slots(s, "q1 q2 q3")
    (d,) = s.integers("d")
    s.given(d > 1, s.prime(d), c.marker_product(of_u) % d == 0)
    s.needs(c.marker_product(of_v) % d == 0)
    for first, second, third in (of_u, of_v):
        s.hint(EUCLID, d, first * second, third)
        s.hint(EUCLID, d, first, second)
        for p in (first, second, third):
            s.hint(unique_division, p, d, 0, 1)
            s.hint(PRIMALITY, p, d)
    return some(*((p == d) & (q == d) for p, q in product(of_u, of_v)))


@obligation("eq:marker-gcd")
def every_marker_divides_its_marker_product(s: Scope, c: Construction) -> Value:
    """Each marker of a vertex divides m_v, so a shared triangle gives a common factor."""
    markers = _marker_slots(s, "p1 p2 p3")
    m = c.marker_product(markers)
    for i, p in enumerate(markers):
        s.hint(unique_division, m, p, markers[i - 1] * markers[i - 2], 0)
    s.but_not(m % (markers[0] + 1) == 0)
    return every(*(m % p == 0 for p in markers))


@obligation("lem:part-colors", "lem:color-triangle", whole=False, exhibits=True)
def coprime_witnesses_of_one_color_collide(s: Scope, c: Construction) -> Value:
    """If gcd(m_u, m_v) = 1 and u and v have the same color, then their witnesses share a slot."""
    n, m_u, m_v, r_u, r_v = s.integers("n m_u m_v r_u r_v")
    s.given(n >= 1, m_u >= 5, m_v >= 5, r_u >= 0, r_v >= 0)
    u, v = s.bezout(m_u, m_v, 1)
    s.needs(c.color(n, r_u) == c.color(n, r_v))
    k = r_u // n - r_v // n
    period_u, period_v = c.block(n, m_u).witness_period, c.block(n, m_v).witness_period
    return r_u - period_u * u * k == r_v + period_v * v * k
