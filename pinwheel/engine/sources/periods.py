"""The pinwheel problems, which the oracle decides.

The size of a list is its number of tasks, k. A *run* is a pair of a period and how many tasks in a
row have it. The *border* divides the lists with a schedule from those without, and a *corner* is a
list that lies right at it (see `borders.py`). A *rule* is a user's reduction from periods to
periods. A *certificate map* is a reduction's `forward` or `backward`, which turns one solution into
another.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, combinations_with_replacement, islice
from random import Random
from typing import Any

from pinwheel.engine.sources import period_lists
from pinwheel.engine.sources.borders import border
from pinwheel.engine.sources.description import (
    LARGEST_SIZE,
    MOST_SHOWN,
    Answer,
    Description,
    Evidence,
    Unusable,
    described,
    listed,
)
from pinwheel.formats.certificates import certificate_json, schedule_fields
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.periods import parse_tasks
from pinwheel.formats.reporting import Note, unheard
from pinwheel.problems import (
    PROBLEMS,
    Cuts,
    Cycle,
    Instance,
    Invalid,
    Problem,
    Schedule,
    TooLarge,
    check_schedule,
)
from pinwheel.problems.cuts import LazyResidues
from pinwheel.problems.schedules import as_classes
from pinwheel.strategies import dense_lists
from proofs_smt.oracle import Feasible, Infeasible, Unknown, Verdict, decide, method_in_words
from proofs_smt.oracle.decision import as_instance

_LONGEST_NUMBER = 10**1000  # an output with a period or a count this large is not decided
_STEPS = 64  # of a walk along the border, which `borders.py` explains
# The oracle is allowed so many rounds that in practice only the time limit stops it.
_ENDLESS = 1000
# A schedule with up to this many residue classes is written out in full for a certificate map. In a
# larger one, each residue is computed only when the map asks for it.
_MOST_CLASSES = 100_000
# A period that can grow without changing the answer is multiplied by each of these in turn. A rule
# on the density fails only once 1/period is below its margin, however small that is.
_LENGTHENINGS = 8, 10**3, 10**6, 10**12
# A list in which no period is known to be free to grow is lengthened with this probability.
_SHARE_LENGTHENED = 1 / 8


def answer_of(verdict: Verdict) -> Answer:
    """Turn a verdict of the oracle into an answer, with the schedule or the reason."""
    if isinstance(verdict, Feasible):
        return Answer(True, verdict.certificate, verdict.method)
    return Answer(False if isinstance(verdict, Infeasible) else None, reason=verdict.reason)


class Periods(Description[Instance]):
    """One of the pinwheel problems: "packing", "covering", "exact" or "dense".

    The dense problem is packing, with the further demand that the density is 1.
    """

    noun, letter, plural = "a list", "k", "lists"

    def __init__(self, name: str, solution_noun: str) -> None:
        super().__init__(name)
        self.solution_noun = solution_noun
        # The oracle knows no problem "dense", and decides it as packing.
        self.problem: Problem = next((known for known in PROBLEMS if known == name), "packing")
        self.sizes = range(3 if name == "dense" else 2, LARGEST_SIZE + 1)
        # In these two, the answer changes at most once as one period grows.
        self._is_monotone = name in ("packing", "covering")

    def value_of(self, given: Any) -> Instance:
        if isinstance(given, str | bytes) or not isinstance(given, Instance | Iterable):
            raise Unusable(f"returned {described(given)}, not an Instance, a list or a mapping")
        return Instance(as_instance(given).runs)

    def rank(self, instance: Instance) -> tuple[int, ...]:
        """Count the tasks, the sum of all their periods, and the runs."""
        return instance.tasks, sum(a * count for a, count in instance.runs), len(instance.runs)

    def verdict(self, instance: Instance, timeout: float | None = None) -> Verdict:
        """Ask the oracle, unless a number is too long, or a list for "dense" is too sparse."""
        if max(map(max, instance.runs)) >= _LONGEST_NUMBER:
            return Unknown("none", "a number has more than 1000 digits")
        if self.name == "dense" and instance.density < 1:
            reason = "the density is below one, and the dense problem asks for one"
            return Infeasible("density", reason)
        return decide(instance, problem=self.problem, timeout=timeout, rounds=_ENDLESS)

    def answer(self, instance: Instance) -> Answer:
        return answer_of(self.verdict(instance))

    def check(self, instance: Instance, solution: Any) -> None:
        if not isinstance(solution, Schedule):
            raise Unusable(f"returned {described(solution)}, not Residues, Cuts or a Cycle")
        if self.name == "dense" and not instance.is_dense:
            raise Invalid("density", "the density is not 1")
        check_schedule(instance, solution, self.problem)

    def solution_for_map(self, instance: Instance, answer: Answer) -> Schedule:
        """The schedule as residues wherever it has that form, since that is the easiest to read."""
        schedule: Schedule = answer.solution
        if isinstance(schedule, Cuts):
            if schedule.classes > _MOST_CLASSES:
                return LazyResidues(schedule, instance)
            return schedule.unfold(instance)
        if self.name == "exact" or instance.is_dense:
            with suppress(KeyError):  # a task that never runs: only a covering may have one
                return as_classes(instance, schedule)
        return schedule

    def evidence(self, instance: Instance, answer: Answer) -> Iterator[Evidence]:
        """Yield the checked schedule of a yes, or the reason and then the certificate of a no."""
        if answer.is_yes:
            self.check(instance, schedule := answer.solution)
            fields = {"problem": self.problem, "verdict": "feasible", **schedule_fields(schedule)}
            document = json.loads("".join(certificate_json(instance, fields)))
            method = method_in_words(answer.reason)
            yield Evidence(f"a checked schedule (found by {method})", schedule, document)
        elif not isinstance(verdict := self.verdict(instance), Infeasible):
            raise Invalid("verdict", f"asked again, the oracle says {verdict.word}")
        elif verdict.instance is None:  # too sparse for the dense problem, which a sum shows
            yield Evidence(verdict.reason)
        else:
            yield Evidence(verdict.reason, uncertified="the time ran out; --replay has more")
            try:
                yield Evidence(verdict.reason, certificate=verdict.certify())
            except TooLarge as error:
                yield Evidence(verdict.reason, uncertified=str(error))

    def small(self) -> list[Instance]:
        """List every sorted list of up to three periods from 1 to 8.

        For the dense problem, list instead every dense list of up to four periods.
        """
        lists: Iterable[Iterable[tuple[int, ...]]]
        if self.name == "dense":
            lists = map(dense_lists, range(1, 5))
        else:
            lists = (combinations_with_replacement(range(1, 9), k) for k in range(1, 4))
        return self.in_turns(map(Instance.of, chain.from_iterable(lists)))

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Instance:
        return Instance.of(period_lists.drawn(random, self.name, size, likely_answer))

    def shapes(self) -> dict[str, Callable[[Random, int], Instance]]:
        """Families for measuring growth. All have density one, and so suit each of the problems."""
        return {
            "equal periods": lambda _, k: Instance({k: k}),
            # 1/2 + 1/6 + ... + 1/((k - 1) k) is 1 - 1/k, and the period k makes up the rest.
            "distinct periods": lambda _, k: Instance.of(
                sorted([k, *(i * i + i for i in range(1, k))])
            ),
            # These are 2, 4, 8, ..., with the last one twice.
            "long periods": lambda _, k: Instance.of(2 << min(i, k - 2) for i in range(k)),
        }

    def share(self, size: int) -> float:
        """Give most of the time to the sizes at which a false rule tends to fail first.

        In packing and covering, most rules hold for up to four tasks. With ten tasks or more, the
        lists near the border are too hard to decide.
        """
        if not self._is_monotone:
            return min(1, 20 / size)
        if size in (5, 6):
            return 1
        return 2 / 3 if 7 <= size < 10 else 1 / max(10, size)

    def hunt(self, random: Random, size: int, ask: Callable[[Instance], bool | None]) -> None:
        """Ask about a few random lists, and then walk among lists close to the other answer."""
        for _ in range(4):
            self._ask_and_lengthen(random, self.sample(random, size), ask)
        if self._is_monotone:
            for corner in self._corners(random, size, walks=1):
                self._ask_and_lengthen(random, corner, ask)
            return
        # Here any edit may change the answer. The walk tries one, and steps back from a no.
        periods = period_lists.drawn(random, self.name, size, likely_answer=True)
        ask(Instance.of(periods))
        for _ in range(_STEPS // size):
            edited = period_lists.edited(random, self.name, periods)
            if ask(Instance.of(edited)):
                periods = edited

    def _ask_and_lengthen(
        self, random: Random, instance: Instance, ask: Callable[[Instance], bool | None]
    ) -> None:
        """Ask about a list, and then lengthen its longest periods while its answer stays the same.

        For example 2, 3, a has no schedule however large a is. Its density falls toward 5/6, so it
        refutes any rule that a higher density is enough, but only once a is large.
        """
        answer = ask(instance)
        if answer is None or self.name == "dense":  # a longer period would change the density
            return
        periods = list(instance.periods())
        # `count` is how many of the longest periods to lengthen. The walk along the border stops a
        # period at `longest` if it could grow for ever, so those are the ones to take. There are no
        # walks with ten tasks or more.
        count = 0
        if len(periods) < 10:
            count = periods.count(border(self.problem, len(periods)).longest)
        if not count and random.random() > _SHARE_LENGTHENED:
            return
        count = count or random.choice([1, 1, 2, len(periods) // 2])
        for factor in _LENGTHENINGS:
            longer = periods[:-count] + [factor * a for a in periods[-count:]]
            if ask(Instance.of(longer)) != answer:
                return

    def _corners(self, random: Random, k: int, walks: int) -> Iterator[Instance]:
        """Yield lists of k periods that only just have a schedule, or only just lack one.

        A false rule fails first on such corners. They are found by `walks` random walks along the
        border. Nothing is yielded for k = 1, or for k of ten or more.
        """
        # Each task past seven makes a step far slower, so the walks get eight times shorter.
        steps = _STEPS // 8 ** max(0, k - 7)
        if steps and k > 1:
            for _ in range(walks):
                yield from islice(border(self.problem, k).corners(random), steps)

    def simpler(self, instance: Instance, random: Random) -> Iterator[Instance]:
        """Yield edits of the list, and then corners of the border with as many tasks or fewer.

        Corners are far apart, so an edit seldom leads from one to another.
        """
        if instance.tasks > LARGEST_SIZE:
            return
        for periods in period_lists.simpler([*instance.periods()]):
            if periods and min(periods) > 0:
                other = Instance.of(sorted(periods))
                if other.is_dense or self.name != "dense":
                    yield other
        if self._is_monotone:
            for k in range(2, instance.tasks + 1):
                yield from self._corners(random, k, walks=30 if k < instance.tasks else 2)

    def rows(self, instance: Instance) -> list[str]:
        if max(map(max, instance.runs)) >= _LONGEST_NUMBER:
            return [f"{len(instance.counts):,} distinct periods, with numbers too long to show"]
        runs = (f"{a}x{count}" if count > 1 else str(a) for a, count in instance.counts.items())
        density = "1"
        if not instance.is_dense:
            density = "below 1" if instance.density < 1 else "above 1"
        return [f"{listed(runs, len(instance.counts), ' ')} (density {density})"]

    def solution_text(self, instance: Instance, schedule: Schedule) -> str:
        """Write the first slots of a cycle, or else the first residues of each period."""
        if isinstance(schedule, Cycle):
            return f"tasks {' '.join(map(str, schedule.slots(MOST_SHOWN)))} ... in turn"

        def classes(a: int, count: int) -> str:
            first = " ".join(str(schedule.residue(a, rank)) for rank in range(min(count, 4)))
            return f"{first} ... mod {a}" if count > 4 else f"{first} mod {a}"

        counts = instance.counts
        return listed((classes(*run) for run in counts.items()), len(counts), "; ")

    def periods(self, instance: Instance) -> Instance | None:
        """The list itself, or None if a period or a count is too long to decide or to print."""
        return instance if max(map(max, instance.runs)) < _LONGEST_NUMBER else None

    def document(self, instance: Instance) -> Any:
        """The list as JSON, or None if a period or a count is too long to print."""
        return self.periods(instance) and to_document(instance)

    def as_source(self, instance: Instance, note: Note = unheard) -> Instance:
        """Put the periods in increasing order, as a reduction is promised."""
        in_order = Instance(instance.counts)
        if in_order != instance:
            note("the periods are tried in increasing order")
        return in_order

    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Instance:
        """Read periods from a saved counterexample, or in any form that `solve` reads."""
        if saved:
            return from_document(saved.get("source"), Instance)
        periods = parse_tasks(text, note, self.problem)
        if periods.problem not in (None, self.problem):
            note(f"the file is for {periods.problem}, but its periods are tried as {self.name}")
        return self.as_source(periods.instance, note)


PINWHEEL_PROBLEMS = {
    "packing": Periods("packing", "a schedule"),
    "dense": Periods("dense", "a dense schedule"),
    "covering": Periods("covering", "a covering schedule"),
    "exact": Periods("exact", "an exact schedule"),
}
