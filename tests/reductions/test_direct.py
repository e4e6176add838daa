"""The reduction without gadgets: its certificate maps, its command, and why it needs cells."""

import json
from math import lcm, prod
from random import Random

import pytest

import strategies as generate
from pinwheel import decide
from pinwheel.exact import find_matching
from pinwheel.problems import Instance, Invalid, Residues, ThreeDM, check_matching, check_residues
from pinwheel.reductions import Direct
from properties import definitions, large
from strategies.sampling import sample_three_dm
from tests.conftest import EXAMPLES

SOURCES = [*generate.small_three_dms(), *(sample_three_dm(Random(q), q) for q in range(3, 12))]
# Any two triples share an element, so there is no matching.
PAIRWISE = ThreeDM.of([("a", "c", "e"), ("a", "d", "f"), ("b", "c", "f"), ("b", "d", "e")])


def test_a_matching_becomes_a_schedule_and_any_shift_of_that_decodes():
    direct = Direct()
    solved = [(source, matching) for source in SOURCES if (matching := find_matching(source))]
    assert len(solved) > 30
    for source, matching in solved:
        instance, schedule = direct.instance(source), direct.forward(source, matching)
        assert instance.is_dense
        check_residues(instance, schedule)
        assert direct.backward(source, schedule) == tuple(matching)
        mirrored = Residues({a: ((7 - residues) % a)[::-1] for a, residues in schedule.items()})
        check_matching(source, direct.backward(source, mirrored))


def test_three_elements_that_meet_only_in_pairs_are_no_triple():
    assert len(Direct().instance(PAIRWISE).counts) == 12
    with pytest.raises(Invalid, match="no triangle or triple"):
        Direct().forward(PAIRWISE, [("a", "c", "f"), ("b", "d", "e")])


def test_bad_arguments_are_refused():
    with pytest.raises(Invalid, match="residues"):
        Direct().backward(PAIRWISE, Residues({70: [0]}))
    with pytest.raises(TypeError, match="takes a ThreeDM, not Graph"):
        Direct().instance(generate.disjoint_triangles(2))


def test_padding_in_place_of_cells_would_schedule_a_no_instance():
    assert find_matching(PAIRWISE) is None
    witnesses = [period for period, count in Direct().instance(PAIRWISE).runs if count == 1]
    # Colors 0 and 1 go to a, c, f and to b, d, e.
    taken = dict(zip(witnesses, [0, 1, 2, 3, 5, 4], strict=True))
    length = lcm(*witnesses)
    free = [t for t in range(length) if all(t % a != r for a, r in taken.items())]
    padded = Instance([*((a, 1) for a in witnesses), (length, len(free))])
    assert padded.is_dense
    check_residues(padded, Residues({a: [r] for a, r in taken.items()} | {length: free}))


def test_the_command_shows_streams_and_reads_back(pinwheel):
    def direct(*arguments, **options):
        return pinwheel("reduce", "--reduction", "direct", *arguments, **options)

    path = EXAMPLES / "3dm-yes.csv"
    stored = direct(path, "--json").stdout
    assert len(direct(path, "--list").stdout.split()) == json.loads(stored)["tasks"]
    assert direct("-", stdin=stored).stdout == direct(path).stdout
    assert direct(path).stdout.startswith("triple ")
    assert pinwheel("solve", "-", stdin=stored).stdout.startswith("feasible")
    assert "this is a graph" in direct(EXAMPLES / "graph-no.json", status=2).stderr


@pytest.mark.parametrize("is_yes", [True, False])
def test_a_large_instance_has_a_block_for_each_element_and_keeps_its_answer(is_yes):
    q = 300
    source = large.three_dm_of(q, large.chain_rows(q, is_twisted=not is_yes))
    primes = [p for p in range(5, 5000) if definitions.is_prime(p)]
    marker = dict(zip(source.triples, primes, strict=False))
    expected = []
    for e in source.elements:
        m = prod(p for triple, p in marker.items() if e in triple)
        expected += [(q * m, 1), (3 * q * m, m - 3)]
    instance = Direct().instance(source)
    assert len(marker) == 600 and instance == Instance(expected)

    verdict = decide(instance)
    assert verdict.word == ("feasible" if is_yes else "infeasible")
    if is_yes:
        check_matching(source, Direct().backward(source, verdict.schedule))
