"""Claims at sizes where the usual checks would list too much. See `large.py`."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import gcd

import numpy as np
from hypothesis import strategies as st

from pinwheel.engine.claims import NotApplicable, claim
from pinwheel.problems import (
    Cycle,
    Instance,
    Residues,
    TooLarge,
    check_assignment,
    check_matching,
    check_partition,
    check_schedule,
    classes_meet,
    encodings,
)
from pinwheel.reductions import Construction

from . import large
from .definitions import covers_once, is_partition
from .domains import at_size, cases
from .outputs import planted_schedule
from .samplers import MOST_TASKS
from .validators import Faults, expect_verdict

# Where machine integers and the exact range of floats end.
_WIDTHS = 8, 15, 16, 24, 31, 32, 53, 63, 64
_EVERY_WIDTH = replace(
    cases(bits=st.integers(3, 80)), landmarks=lambda: ({"bits": bits} for bits in _WIDTHS)
)


@claim("sec:model/verifier", _EVERY_WIDTH)
def test_wide_residues_are_told_apart(bits: int) -> None:
    """Rounding would join r and r + 1, and wrapping would join r and r + 2^bits."""
    edge = 2**bits
    for g, (i, j) in product((edge - 1, edge + 1, 2 * edge + 3), ((1, 1), (1, 2), (2, 3))):
        a, b = i * g, j * g
        for r, step in product((1, a - 2), (0, 1, edge, g, g + 1)):
            s = (r + step) % b
            meet = (r - s) % gcd(a, b) == 0
            assert classes_meet(r, a, s, b) == meet, f"[{r}]_{a} and [{s}]_{b} are misjudged"
            residues = Residues({a: [r, s]} if a == b else {a: [r], b: [s]})
            assert residues.residue(a, 0) == r, f"{r} is stored as {residues.residue(a, 0)}"
            faults: Faults = {"disjoint": {(0, 1), (1, 0)} if meet else set()}
            expect_verdict(faults, check_schedule, Instance.of([a, b]), residues)


@claim("sec:model/encodings", _EVERY_WIDTH)
def test_wide_periods_and_counts_are_added_exactly(bits: int) -> None:
    runs = [(a, 2**bits + 1) for a in (2**bits - 1, 2**bits, 2**bits + 1, 10 ** (bits // 3) - 1)]
    instance = Instance(runs)
    for what, found, share in (
        ("task count", instance.tasks, lambda a: 1),
        ("density", instance.density, lambda a: Fraction(1, a)),
        ("unary length", encodings.unary_length(instance), lambda a: a + 1),
        ("binary length", encodings.binary_length(instance), lambda a: len(f"{a:b},")),
        ("decimal length", encodings.decimal_length(instance), lambda a: len(f"{a},")),
    ):
        wanted = sum(count * share(a) for a, count in runs)
        assert found == wanted, f"the {what} of {runs} is {found}, not {wanted}"


@claim("sec:model/verifier", at_size("tasks", 3, 70_000))
def test_a_fault_in_the_last_of_many_tasks_is_found(tasks: int) -> None:
    instance, last = Instance([(tasks, tasks - 1), (2 * tasks, 1)]), tasks - 1
    for r in (tasks + last, tasks + last - 1):
        faults: Faults = {"disjoint": {(last - 1, last)} if r % tasks < last else set()}
        residues = Residues({tasks: np.arange(last), 2 * tasks: [r]})
        expect_verdict(faults, check_schedule, instance, residues)


@claim("sec:model/windows", at_size("tasks", 3, 66_000))
def test_a_missed_window_in_a_long_cycle_is_found(tasks: int) -> None:
    in_turn, last = Cycle.of(list(range(tasks))), tasks - 1
    check_schedule(Instance({tasks: tasks}), in_turn)
    faults: Faults = {"window": {(last, 0), (last, tasks)}}
    expect_verdict(faults, check_schedule, Instance([(tasks, last), (last, 1)]), in_turn)


@claim("sec:source-reduction/partitions", at_size("n", large.SMALLEST_RING, large.MANY_TRIANGLES))
def test_a_fault_in_the_last_of_many_triangles_is_found(n: int) -> None:
    graph = large.ring(n)
    *others, last = zip(*graph.parts, strict=True)
    check_partition(graph, [*others, last])
    for chosen in (others, [*others, last, last]):
        expect_verdict({"cover": {(v,) for v in last}}, check_partition, graph, chosen)


@claim("prop:soundness", at_size("n", large.SMALLEST_RING, large.MANY_TRIANGLES), argument=True)
def test_a_schedule_of_wide_residues_decodes_to_its_partition(
    construction: Construction, n: int
) -> None:
    graph = large.ring(n)
    planted = list(zip(*graph.parts, strict=True))
    schedule = planted_schedule(construction, graph, planted)
    if schedule is None:
        raise NotApplicable("the blocks are not the paper's, which is for Section 3 to say")
    # The recipe cuts the t-th class modulo n for the t-th triangle, which fixes its color.
    for t, (found, wanted) in enumerate(
        zip(construction.partition(graph, schedule), planted, strict=True)
    ):
        assert set(found) == set(wanted), f"color {t} decodes to {found}, not {wanted}"


@claim("prop:completeness", at_size("n", 3, large.MANY_COLORS), argument=True)
def test_a_partition_into_many_triangles_gives_a_schedule(
    construction: Construction, n: int
) -> None:
    graph = large.one_heavy_vertex(n)
    if (instance := construction.instance(graph)).tasks > MOST_TASKS:
        raise TooLarge(f"A(G) has {instance.tasks:,} tasks; the limit is {MOST_TASKS:,}")
    check_schedule(instance, construction.schedule(graph, zip(*graph.parts, strict=True)))


@claim(
    "prop:completeness/cell-phases",
    replace(cases(p=st.sampled_from([5, 7, 131])), landmarks=lambda: ({"p": 257}, {"p": 65_537})),
)
def test_the_phases_of_a_large_marker_fill_the_grid(construction: Construction, p: int) -> None:
    blocks = [construction.local_phases(part, p, p) for part in range(3)]
    taken = [*(b.cells for b in blocks), *(b.witness + p * np.arange(3) for b in blocks)]
    uses = np.bincount(np.concatenate(taken).astype(np.int64) % (3 * p), minlength=3 * p)
    worst = int(np.argmax(uses != 1))
    assert uses[worst] == 1, f"with every m = p, the phase {worst} is taken {uses[worst]} times"


@claim("thm:source", at_size("q", large.SMALLEST_RING, large.MANY_TRIPLES), argument=True)
def test_a_matching_of_many_triples_survives_the_round_trip(
    construction: Construction, q: int
) -> None:
    source = large.triple_ring(q)
    check_matching(source, planted := list(zip(*source.parts, strict=True)))
    partition = construction.gadget_partition(source, planted)
    assert is_partition(construction.graph(source), partition), "the matching gives no partition"
    found = construction.matching(source, partition)
    assert covers_once(source.elements, found), f"{len(found)} triples come back, of {q}"
    assert set(found) == set(planted), f"{min(set(found) - set(planted))} comes back unasked"


@claim("sat/equivalence", at_size("clauses", 2, large.MANY_CLAUSES), argument=True)
def test_an_assignment_of_many_clauses_survives_the_round_trip(
    construction: Construction, clauses: int
) -> None:
    formula, planted = large.implications(clauses)
    source = construction.three_dm(formula)
    assert source.q == 14 * clauses, f"{clauses} clauses give q = {source.q}"
    matching = construction.ring_matching(formula, planted)
    check_matching(source, matching)
    found = construction.assignment(formula, matching)
    check_assignment(formula, found)
    wrong = [v for v in planted if found[v] != planted[v]]
    assert not wrong, f"variable {wrong[0]} comes back with the other value"
