"""Section 5: no two tasks share a slot. A task's slots are written phase + period * i."""

from itertools import permutations

from pinwheel.reductions import Construction
from proofs_smt.lemmas.arithmetic import same_remainder, small_multiple, unique_division
from proofs_smt.lemmas.obligations import Scope, obligation
from proofs_smt.lemmas.regions import labels, marker
from proofs_smt.lemmas.terms import Value, below, every, iff, implies


def _in_preimage(c: Construction, label: int, p: Value, m: Value, phase: Value) -> Value:
    return below(phase, 3 * m) & c.in_region(label, p, *c.project(p, phase))


def _is_cell(c: Construction, label: int, p: Value, m: Value, phase: Value) -> Value:
    """Restates `cell_phases`, which lists the same phases as an array."""
    outside = (phase != w for w in c.witness_split(label, m))
    return every(_in_preimage(c, label, p, m, phase), *outside)


def _two_blocks(s: Scope) -> list[Value]:
    """m_i / p and m_j / p, and a lap for one task of each block."""
    k_i, k_j, i, j = s.integers("m_i_over_p m_j_over_p i j")
    s.given(k_i >= 1, k_j >= 1)
    return [k_i, k_j, i, j]


@obligation("prop:completeness/separation")
def different_colors_never_meet(s: Scope, c: Construction) -> Value:
    """Tasks of periods nd and ne in different triangles share no slot, whatever their phases."""
    n, t1, t2, d, e, alpha, beta, i, j = s.integers("n t1 t2 d e alpha beta i j")
    s.given(below(t1, n), below(t2, n), below(alpha, d), below(beta, e))
    s.needs(t1 != t2)
    s.hint(small_multiple, n, alpha + d * i - beta - e * j)
    return c.global_phase(n, t1, alpha) + n * d * i != c.global_phase(n, t2, beta) + n * e * j


@obligation("eq:cancel-outer-residue")
def the_outer_residue_cancels(s: Scope, c: Construction) -> Value:
    """Within one triangle, global phases differ by k*n*g exactly when local ones differ by k*g."""
    n, t, g, k, alpha, beta = s.integers("n t g k alpha beta")
    s.given(g >= 1, alpha >= 0, beta >= 0)
    s.needs(below(t, n))
    apart = c.global_phase(n, t, alpha) - c.global_phase(n, t, beta)
    return iff(apart == k * n * g, alpha - beta == k * g)


@obligation("prop:completeness/cell-cell")
def two_cells_of_one_block_are_disjoint(s: Scope, c: Construction) -> Value:
    """Distinct cell phases of one block give disjoint classes modulo 3m."""
    p, m_over_p, a, b, i = s.integers("p m_over_p beta1 beta2 i")
    s.given(s.prime(p), p > 3, m_over_p >= 1)
    s.needs(a != b)
    m = p * m_over_p
    s.hint(small_multiple, 3 * m, i)
    both = [_is_cell(c, label, p, m, a) & _is_cell(c, label, p, m, b) for label in labels(c)]
    return every(*(implies(cells, a + 3 * m * i != b) for cells in both))


@obligation("prop:completeness/witness-cell")
def a_witness_misses_its_own_cells(s: Scope, c: Construction) -> Value:
    """No cell phase of a block is congruent to its witness's phase modulo m."""
    p, m_over_p, beta, i = s.integers("p m_over_p beta i")
    s.given(s.prime(p), p > 3, m_over_p >= 1)
    m = p * m_over_p
    for lap in range(3):
        s.hint(small_multiple, m, i - lap)
    apart = {label: c.witness_phase(label) + m * i != beta for label in labels(c)}
    s.but_not(every(*(implies(_in_preimage(c, k, p, m, beta), apart[k]) for k in apart)))
    return every(*(implies(_is_cell(c, k, p, m, beta), apart[k]) for k in apart))


@obligation("prop:completeness/witness-witness")
def two_witnesses_are_disjoint(s: Scope, c: Construction) -> Value:
    """The witnesses of two vertices of one triangle share no slot."""
    p = marker(s)
    k_i, k_j, i, j = _two_blocks(s)
    s.hint(small_multiple, p, k_i * i - k_j * j)
    return every(
        *(
            c.witness_phase(first) + p * k_i * i != c.witness_phase(second) + p * k_j * j
            for first, second in permutations(labels(c), 2)
        )
    )


@obligation("prop:completeness/witness-other-cell")
def a_witness_misses_the_cells_of_other_blocks(s: Scope, c: Construction) -> Value:
    """The witness of one vertex of a triangle shares no slot with a cell of another."""
    p = marker(s)
    k_i, k_j, i, j = _two_blocks(s)
    (beta,) = s.integers("beta")
    cases = []
    for first, second in permutations(labels(c), 2):
        alpha = c.witness_phase(first)
        s.hint(unique_division, beta, p, k_i * i - 3 * k_j * j, alpha)
        apart = alpha + p * k_i * i != beta + 3 * p * k_j * j
        cases.append(implies(_is_cell(c, second, p, p * k_j, beta), apart))
    return every(*cases)


@obligation("prop:completeness/cell-other-cell")
def cells_of_two_blocks_are_disjoint(s: Scope, c: Construction) -> Value:
    """Cells of two vertices of one triangle share no slot."""
    p, a, b = s.integers("p beta_i beta_j")
    s.given(s.prime(p), p > 3)
    k_i, k_j, i, j = _two_blocks(s)
    laps = k_j * j - k_i * i
    s.hint(same_remainder, a, b, p, 3 * laps)
    s.hint(same_remainder, a, b, 3, p * laps)

    def disjoint(first: int, second: int) -> Value:
        cells = _is_cell(c, first, p, p * k_i, a) & _is_cell(c, second, p, p * k_j, b)
        return implies(cells, a + 3 * p * k_i * i != b + 3 * p * k_j * j)

    s.but_not(disjoint(c.label(0), c.label(0)))
    return every(*(disjoint(*pair) for pair in permutations(labels(c), 2)))
