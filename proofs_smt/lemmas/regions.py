"""Section 5: the grid, its regions, and their preimages."""

from itertools import combinations

from pinwheel.reductions import Construction
from proofs_smt.lemmas.arithmetic import PRIMALITY, same_remainder, unique_division
from proofs_smt.lemmas.obligations import Scope, obligation
from proofs_smt.lemmas.terms import Value, below, every, iff, implies, some


def labels(c: Construction) -> list[int]:
    return [c.label(part) for part in range(3)]


def marker(s: Scope) -> Value:
    (p,) = s.integers("p")
    s.given(s.prime(p))
    s.needs(p > 3)
    return p


def _point(s: Scope, p: Value) -> list[Value]:
    row, column = s.integers("row column")
    s.given(below(row, 3), below(column, p))
    return [row, column]


def _same(a: tuple[Value, Value], b: tuple[Value, Value]) -> Value:
    return (a[0] == b[0]) & (a[1] == b[1])


@obligation("prop:completeness/regions")
def the_regions_partition_the_grid(s: Scope, c: Construction) -> Value:
    """Every point of the 3 x p grid lies in exactly one of R_x, R_y and R_z."""
    p, row, column = s.integers("p row column")
    s.given(s.prime(p), p > 3, below(column, p))
    s.needs(below(row, 3))
    return sum(c.in_region(label, p, row, column) for label in labels(c)) == 1


@obligation("prop:completeness/regions", "prop:completeness/preimage", exhibits=True)
def each_region_has_p_points(s: Scope, c: Construction) -> Value:
    """j -> (j, c_i) for j < 3, and j -> (c_i, j) otherwise, is a bijection from [0, p) to R_i."""
    p = marker(s)
    row, column = _point(s, p)
    j, k = s.integers("j k")
    s.given(below(j, p), below(k, p))

    def bijection(label: int) -> Value:
        def point(j: Value) -> tuple[Value, Value]:
            return (j < 3) * j + (j >= 3) * label, (j < 3) * label + (j >= 3) * j

        into = below(point(j)[0], 3) & below(point(j)[1], p) & c.in_region(label, p, *point(j))
        one_to_one = implies(_same(point(j), point(k)), j == k)
        reached = some(*(below(i, p) & _same(point(i), (row, column)) for i in (row, column)))
        return into & one_to_one & implies(c.in_region(label, p, row, column), reached)

    return every(*map(bijection, labels(c)))


@obligation("prop:completeness/fibres", "prop:completeness/preimage")
def a_stretch_of_3p_phases_meets_no_point_twice(s: Scope, c: Construction) -> Value:
    """pi_i maps into the grid, and two phases less than 3p apart have different images."""
    p = marker(s)
    a, b = s.integers("s1 s2")
    s.given(a >= 0, a < b, b < a + 3 * p)
    s.hint(PRIMALITY, p, 3)
    for laps in range(4):
        s.hint(unique_division, b, p, a // p + laps, a % p)
    row, column = c.project(p, a)
    other_row, other_column = c.project(p, b)
    return below(row, 3) & below(column, p) & ((row != other_row) | (column != other_column))


@obligation("prop:completeness/fibres", "prop:completeness/preimage", exhibits=True)
def each_stretch_of_3p_phases_meets_every_point(s: Scope, c: Construction) -> Value:
    """Each of the m/p stretches of 3p phases below 3m holds a preimage of each point. So
    s -> (pi_i(s), s // 3p) is a bijection, from B_i to R_i x [0, m/p) in particular."""
    p = marker(s)
    row, column = _point(s, p)
    m_over_p, stretch = s.integers("m_over_p stretch")
    s.given(below(stretch, m_over_p))
    s.hint(PRIMALITY, p, 3)
    found = []
    for lap in range(3):
        offset = column + p * lap
        phase = offset + 3 * p * stretch
        s.hint(unique_division, phase, p, lap + 3 * stretch, column)
        s.hint(same_remainder, phase, offset, 3, p * stretch)
        within = below(offset, 3 * p) & below(phase, 3 * p * m_over_p)
        found.append(within & _same(c.project(p, phase), (row, column)))
    return some(*found)


@obligation("eq:witness-split")
def a_witness_splits_into_three_classes(s: Scope, c: Construction) -> Value:
    """W_i lists, once each, the phases below 3m that are congruent to alpha_i modulo m."""
    m, phase = s.integers("m s")
    s.given(below(phase, 3 * m))
    s.needs(m >= 5)

    def splits(label: int) -> Value:
        alpha, split = c.witness_phase(label), c.witness_split(label, m)
        for lap in range(3):
            s.hint(unique_division, phase, m, lap, phase - lap * m)
        return every(
            iff(phase % m == alpha, some(*(phase == w for w in split))),
            *(below(w, 3 * m) for w in split),
            *(v != w for v, w in combinations(split, 2)),
        )

    return every(*map(splits, labels(c)))


@obligation("prop:completeness/witness-inside")
def the_witness_lies_in_its_own_region(s: Scope, c: Construction) -> Value:
    """pi_i maps every phase of W_i into R_i."""
    p = marker(s)
    (m_over_p,) = s.integers("m_over_p")
    s.given(m_over_p >= 1)
    inside = []
    for label in labels(c):
        for lap, w in enumerate(c.witness_split(label, p * m_over_p)):
            s.hint(unique_division, w, p, lap * m_over_p, label)
            inside.append(c.in_region(label, p, *c.project(p, w)))
    return every(*inside)
