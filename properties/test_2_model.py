"""Section 2: instances, density, encodings, the intersection test and dense rigidity."""

from fractions import Fraction
from itertools import groupby, product
from math import lcm, prod

from hypothesis import strategies as st

from pinwheel import strategies as generate
from pinwheel.engine.claims import NotApplicable, Undecided, Verified, claim
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.problems import PROBLEMS, Instance, classes_meet, encodings
from proofs_smt.oracle import Feasible, Infeasible, Unknown, decide_by_definition

from . import definitions
from .domains import Domain, cases
from .validators import Faults, expect_verdict

_ENTRIES = st.integers(1, 4) | st.sampled_from([1, 2, 2**70, 0, -1, True, 2.0, "3"])
_LONG = st.sampled_from([1, 2, 3, encodings.PIECE, encodings.PIECE + 1, 2 * encodings.PIECE + 3])

# The graph of ages, which stands in for the window definition, grows with the product of periods.
SMALL_DENSE = Domain(
    {"": st.fixed_dictionaries({"instance": generate.dense_instances(max_tasks=5, max_period=10)})},
    Fraction(1, 4),
    lambda: ({"instance": Instance.of(a)} for k in range(1, 5) for a in generate.dense_lists(k)),
    "4 tasks",
)
LARGER_DENSE = Domain(
    {"": st.fixed_dictionaries({"instance": generate.dense_instances(max_tasks=7, max_period=12)})},
    Fraction(1, 4),
    lambda: ({"instance": Instance.of(a)} for a in generate.dense_lists(5) if max(a) <= 12),
    "period 12 with 5 tasks",
)


@claim("sec:model/instances", cases(4, runs=st.lists(st.tuples(_ENTRIES, _ENTRIES), max_size=5)))
def test_an_instance_is_a_list_of_positive_integers(runs: list[tuple[int, int]]) -> None:
    faults: Faults = {
        "nonempty": set() if runs else {()},
        "period": {(a,) for a, _ in runs if type(a) is not int or a < 1},
        "count": {(c,) for _, c in runs if type(c) is not int or c < 1},
    }
    instance = expect_verdict(faults, Instance, runs)
    if instance is None or any(count > 4 for _, count in runs):
        return
    periods = [a for a, count in runs for _ in range(count)]
    assert list(instance.periods()) == periods, f"the list is {list(instance.periods())}"
    assert instance == Instance.of(periods), "equal lists give unequal instances"
    assert instance.tasks == len(periods), f"it counts {instance.tasks} tasks"
    counts = [(a, len(list(same))) for a, same in groupby(sorted(periods))]
    assert list(instance.counts.items()) == counts, f"the counts are {instance.counts}"
    assert Instance(dict(counts)) == Instance.of(sorted(periods)), "a mapping reads differently"
    for task, a in enumerate(periods):
        assert instance.position(a, periods[:task].count(a)) == task, f"task {task} is misplaced"


@claim(
    "sec:model/density-bound",
    cases(2, instance=generate.pinwheel_instances(max_tasks=4, max_period=7)),
)
def test_a_feasible_instance_has_density_at_most_one(instance: Instance) -> None:
    if not any(definitions.schedule_cycles(list(instance.periods()))):
        raise NotApplicable("it has no schedule")
    assert instance.density <= 1, f"it has a schedule, yet its density is {instance.density}"


@claim(
    "sec:model/density-test",
    cases(
        2,
        instance=generate.dense_instances() | generate.pinwheel_instances(),
        extra=st.sampled_from([[], [], [10**30]]),  # which floating point would not notice
    ),
)
def test_density_is_one_iff_the_cofactors_add_up(instance: Instance, extra: list[int]) -> None:
    periods = [*instance.periods(), *extra]
    instance, whole = Instance.of(periods), prod(periods)
    cofactors = sum(whole // a for a in periods)
    assert instance.density * whole == cofactors, f"the density is given as {instance.density}"
    assert instance.is_dense == (cofactors == whole), f"is_dense is {instance.is_dense}"


@claim(
    "sec:model/encodings",
    cases(instance=generate.pinwheel_instances(max_period=300), period=_LONG, count=_LONG),
)
def test_encodings_spell_the_list_at_the_stated_length(
    instance: Instance, period: int, count: int
) -> None:
    instance = Instance([*instance.runs, (period, 1), (2, count)])
    periods = list(instance.periods())
    for stream, length, spell in (
        (encodings.unary, encodings.unary_length, lambda a: "1" * a + "0"),
        (encodings.binary, encodings.binary_length, lambda a: bin(a)[2:] + ","),
        (encodings.decimal, encodings.decimal_length, lambda a: str(a) + "\n"),
    ):
        text = b"".join(stream(instance)).decode()
        is_right = text == "".join(map(spell, periods))
        assert is_right, f"the {stream.__name__} encoding starts {text[:40]!r}"
        assert length(instance) == len(text), f"{length(instance)} is not its length {len(text)}"
    assert encodings.unary_length(instance) == len(periods) + sum(periods), "not k + sum of a_i"


@claim("eq:crt-intersection", cases(a=st.integers(1, 24), b=st.integers(1, 24)))
def test_classes_meet_iff_they_agree_modulo_the_gcd(a: int, b: int) -> None:
    for r, s in product(range(-2, a + 1), range(-2, b + 1)):
        shared = definitions.slots_of(r, a, a * b) & definitions.slots_of(s, b, a * b)
        assert classes_meet(r, a, s, b) == bool(shared), f"[{r}]_{a} and [{s}]_{b} share {shared}"


@claim("lem:rigidity", SMALL_DENSE)
def test_a_feasible_dense_schedule_consists_of_classes(instance: Instance) -> None:
    periods = list(instance.periods())
    words = list(definitions.schedule_cycles(periods))
    for word, (task, a) in product(words, enumerate(periods)):
        turns = {t for t in range(a * len(word)) if word[t % len(word)] == task}
        in_class = definitions.slots_of(min(turns), a, a * len(word))
        assert turns == in_class, f"in the schedule {word}, task {task} keeps to no class"
    # The oracle takes the lemma for granted, so here it is held against the windows.
    verdict = dense_verdict(instance)
    assert isinstance(verdict, Feasible) == bool(words), f"the oracle says {verdict.word}"


@claim("lem:rigidity", cases(system=generate.covering_systems(max_tasks=20, max_period=60)))
def test_disjoint_classes_of_density_one_are_a_schedule(system: list[tuple[int, int]]) -> None:
    periods = [a for _, a in system]
    owners = [[i for i, (r, a) in enumerate(system) if t % a == r] for t in range(lcm(*periods))]
    assert Instance.of(periods).is_dense, "the classes do not have density one"
    assert all(len(tasks) == 1 for tasks in owners), "the classes do not partition the slots"
    missed = definitions.missed_windows(periods, [task for (task,) in owners])
    assert not missed, f"task and window {min(missed)} are missed"


@claim("lem:rigidity/variants", SMALL_DENSE)
def test_packing_covering_and_exact_coincide_at_density_one(instance: Instance) -> None:
    periods = list(instance.periods())
    answers = {
        "packing": any(definitions.schedule_cycles(periods)),
        "covering": any(definitions.schedule_cycles(periods, covering=True)),
        "exact packing": any(definitions.residue_choices(periods)),
        "exact covering": any(definitions.residue_choices(periods, covering=True)),
    }
    assert len(set(answers.values())) == 1, f"the answers differ: {answers}"


@claim("lem:rigidity/variants", LARGER_DENSE, z3=True)
def test_z3_finds_the_three_problems_alike_at_density_one(instance: Instance) -> str:
    """Each problem is encoded by its own definition, so no answer leans on rigidity."""
    verdicts = {problem: decide_by_definition(instance, problem) for problem in PROBLEMS}
    for problem, verdict in verdicts.items():
        if isinstance(verdict, Unknown):
            raise Undecided(f"{problem}: {verdict.reason}")
        if isinstance(verdict, Infeasible):
            verdict.certify()
    answers = {problem: verdict.word for problem, verdict in verdicts.items()}
    assert len(set(answers.values())) == 1, f"the answers differ: {answers}"
    return Verified("yes" if isinstance(verdicts["packing"], Feasible) else "no")
