"""However a schedule is written, `verify` gives the verdict of the original, or refuses.

A plain form must not be refused. The verdict of the original comes from the definitions.
"""

import json
from collections import Counter
from dataclasses import dataclass
from math import lcm
from random import Random

import pytest

from pinwheel.problems import PROBLEMS
from tests.formats.conftest import holds

NAMES = [
    ["pump", "fan", "lamp", "bell", "door"],
    ["A", "B", "C", "D", "E"],
    ["T1", "T2", "T3", "T4", "T5"],
    ["room", "time", "rest", "start", "owner"],  # which are also headings, or mean an idle slot
    ["Tür", "x_ray", "Niño", "b2", "scan"],
]
# Right ones, as (period, offset). The first few are right for all three problems.
SYSTEMS = [
    [(2, 0), (4, 1), (4, 3)],
    [(3, 0), (3, 1), (6, 2), (6, 5)],
    [(2, 1), (4, 0), (8, 2), (8, 6)],
    [(2, 0), (6, 1), (6, 3), (12, 5), (12, 11)],
    [(4, 0), (6, 1), (8, 2)],
    [(2, 0), (4, 1)],
]
REMARKS = ["note", "Comment", "author", "description", "created by"]


@dataclass
class Original:
    """Tasks with names, and either the offset of each or the task in each slot."""

    random: Random
    problem: str
    names: list
    periods: list
    offsets: list = None
    slots: list = None

    @classmethod
    def draw(cls, random, has_offsets):
        system = random.choice(SYSTEMS)
        periods, offsets = map(list, zip(*random.sample(system, len(system)), strict=True))
        names = random.sample(random.choice(NAMES), len(periods))
        case = cls(random, random.choice(PROBLEMS), names, periods, offsets)
        if not has_offsets:
            case.slots, case.offsets = [next(iter(o), None) for o in case.owners()], None
        if random.random() < 0.5 and has_offsets:
            i, j = random.sample(range(len(periods)), 2)
            offsets[i], offsets[j] = offsets[j] % periods[i], offsets[i] % periods[j]
        elif random.random() < 0.5 and not has_offsets:
            i, j = random.sample(range(len(case.slots)), 2)
            case.slots[i], case.slots[j] = case.slots[j], case.slots[i]
        return case

    def owners(self):
        classes = list(enumerate(zip(self.periods, self.offsets, strict=True)))
        return [[k for k, (a, r) in classes if t % a == r] for t in range(lcm(*self.periods))]

    def is_valid(self):
        if self.slots:
            return holds(self.periods, self.slots * 3, self.problem)
        sizes = set(map(len, self.owners()))
        return min(sizes) > 0 if self.problem == "covering" else max(sizes) == 1

    def cased(self, word):
        return self.random.choice([str, str, str.upper, str.lower, str.title])(word)

    def shuffled(self, rows):
        return self.random.sample(rows, len(rows))

    def tasks(self):
        """Each name, period and offset, in any order."""
        rows = zip(map(self.cased, self.names), self.periods, self.offsets, strict=True)
        return self.shuffled(list(rows))

    def word(self, idle="-"):
        return [idle if task is None else self.cased(self.names[task]) for task in self.slots]

    def turns(self):
        return self.shuffled(list(enumerate(self.word(), start=self.random.randint(0, 1))))

    def named_periods(self):
        return dict(self.shuffled(list(zip(self.names, self.periods, strict=True))))

    def objects(self, keys, rows):
        """With the keys in any order and case, and perhaps a remark."""
        remarks = self.random.sample(REMARKS, self.random.randint(0, 1))
        keys = self.shuffled(list(enumerate(map(self.cased, [*keys, *remarks]))))
        return [{key: [*row, "seen"][k] for k, key in keys} for row in rows]

    def table(self, headings, rows):
        objects = self.objects(headings, rows)
        mark = self.random.choice([",", ";", "\t", " | "])
        lines = [mark.join(map(str, row)) for row in (objects[0], *map(dict.values, objects))]
        return self.random.choice(["", "Plan for May\n\n", "# saved\n"]) + "\n".join(lines)

    def document(self, **fields):
        return json.dumps(self.objects(fields, [fields.values()])[0])


def lines(pattern, rows):
    return "\n".join(pattern.format(*row) for row in rows)


def by_period(case):
    return {a: [r for _, b, r in case.tasks() if a == b] for a in case.periods}


# Each is given the periods, with their names, and the problem as options.
PLAIN_OFFSETS = {
    "table": lambda c: c.table(["task", "offset"], [(n, r) for n, _, r in c.tasks()]),
    "table with periods": lambda c: c.table(["name", "period", "phase"], c.tasks()),
    "table with moduli": lambda c: c.table(["job", "modulus", "residue"], c.tasks()),
    "objects": lambda c: json.dumps(c.objects(["task", "period", "offset"], c.tasks())),
    "mapping": lambda c: repr({n: r for n, _, r in c.tasks()}),
    "mapping in a document": lambda c: c.document(offsets={n: r for n, _, r in c.tasks()}),
    "list in a document": lambda c: c.document(periods=c.periods, offsets=c.offsets),
    "certificate": lambda c: c.document(periods=c.periods, residues=by_period(c)),
    "list with a label": lambda c: f"offsets = {c.offsets}",
    "labelled lines": lambda c: lines("{0}: {2}", c.tasks()),
    "rows without a header": lambda c: lines("{0},{2}", c.tasks()),
    "labelled congruences": lambda c: lines("{0}: {2} (mod {1})", c.tasks()),
    "congruences": lambda c: lines("{2} mod {1}", c.tasks()),
    "keyed lines": lambda c: lines("{0}: period {1}, offset {2}", c.tasks()),
    "tuples": lambda c: repr(c.tasks()),
    "period and offset": lambda c: repr([(a, r) for _, a, r in c.tasks()]),
}
PLAIN_WORDS = {
    "word": lambda c: c.random.choice([" ", ", ", "\n", " -> "]).join(c.word()),
    "list": lambda c: repr(c.word(None)),
    "repeating word": lambda c: f"({' '.join(c.word())})^ω",
    "word in a document": lambda c: c.document(periods=c.named_periods(), cycle=c.word(None)),
    "labelled word": lambda c: f"{c.cased('schedule')}: {' '.join(c.word())}",
    "timetable": lambda c: c.table(["slot", "task"], c.turns()),
    "timetable of objects": lambda c: json.dumps(c.objects(["time", "job"], c.turns())),
    "numbered lines": lambda c: lines("{}: {}", c.turns()),
    "keyed slots": lambda c: lines("day {}: {}", c.turns()),
}
OTHER_OFFSETS = {
    "offset and period": lambda c: lines("{2} {1}", c.tasks()),
    "numbered tasks": lambda c: repr(dict(c.shuffled(list(enumerate(c.offsets))))),
    "unknown column": lambda c: c.table(["task", "shift", "offset"], c.tasks()),
}
OTHER_WORDS = {
    "numbers from 0": lambda c: json.dumps(c.slots),
    "numbers from 1": lambda c: " ".join("-" if k is None else str(k + 1) for k in c.slots),
    "other order": lambda c: c.document(periods=c.shuffled(c.periods), cycle=c.slots),
    "after a prefix": lambda c: f"{c.names[0]} ({' '.join(c.word())})*",
    "unknown key": lambda c: c.document(cycle=c.word()[1:], prefix=c.word()[:1]),
    "slots of each task": lambda c: repr(
        {n: [t for t, k in enumerate(c.slots) if k == task] for task, n in enumerate(c.names)}
    ),
}
PLAIN, OFFSETS = PLAIN_OFFSETS | PLAIN_WORDS, PLAIN_OFFSETS | OTHER_OFFSETS
FORMS = PLAIN | OTHER_OFFSETS | OTHER_WORDS


@pytest.mark.parametrize("draws", [20, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("form", FORMS)
def test_the_verdict_is_that_of_the_original_or_a_refusal(verify, form, draws):
    random, verdicts = Random(form), Counter()
    for _ in range(draws):
        case = Original.draw(random, form in OFFSETS)
        periods = " ".join(map("{}={}".format, case.names, case.periods))
        text, right = FORMS[form](case), 0 if case.is_valid() else 1
        status, said = verify(text, "--periods", periods, "--problem", case.problem)
        assert status in ([right] if form in PLAIN else [right, 2]), (periods, text, said)
        verdicts[right] += 1
    assert min(verdicts[0], verdicts[1]) >= 2


def test_a_document_may_name_its_problem_and_periods_in_any_case(verify):
    random, verdicts = Random(0), Counter()
    for _ in range(60):
        case = Original.draw(random, has_offsets=True)
        fields = {
            "periods": case.named_periods(),
            "offsets": {name: offset for name, _, offset in case.tasks()},
            random.choice(["problem", "variant", "mode"]): case.cased(case.problem),
        }
        status, said = verify(text := case.document(**fields))
        assert (status, f"read as {case.problem};" in said) == (1 - case.is_valid(), True), text
        verdicts[status] += 1
    assert min(verdicts[0], verdicts[1]) >= 3
