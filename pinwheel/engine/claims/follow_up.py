"""What the controller does with the counterexamples of a run, before it reports them.

Each test shrinks its own failure, and knows nothing of the others. So one claim may be found to
fail at n = 21, while the case with n = 5 that breaks another would break it too.

The *controller* is the pytest process that the user started. The *relatives* of a counterexample
are other small random cases that break the same property.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from inspect import unwrap
from pathlib import Path
from random import Random
from typing import Any

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.domains import Case
from pinwheel.engine.claims.limited import Stopped, limited
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.claims.registry import Property, named
from pinwheel.engine.claims.running import replay
from pinwheel.engine.claims.steps_reached import call, steps_called
from pinwheel.engine.labels import THEOREM, in_order
from pinwheel.engine.variants import overridden
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, state

_SECONDS = 20  # for all of this
_SECONDS_TO_SHRINK = 4.0  # each case that it finds
_MOST_SHARED = 6  # counterexamples that are tried on the other properties
_LARGEST_SHARED = 40  # n or q. Some properties would take seconds on a larger case.
_DRAWS = 1500  # in the search for further small cases that break the earliest step
_MOST_RELATIVES = 150  # that search ends once it has found this many
_SIZES_SEARCHED = 3  # from the size of the earliest counterexample upward


def try_on_the_others(
    records: Sequence[Record], construction: Construction, show: Callable[[str], None]
) -> list[Record]:
    """Try the counterexamples of a run on those of our properties that took part in it.

    Return a record for each time that a property got its first counterexample, or a better one.
    `show` is given a line of progress now and then.
    """
    follow_up = _FollowUp(records, construction, show)
    suspects = follow_up.smallest_cases()
    for case in suspects:
        follow_up.try_on(follow_up.properties, case)
    if suspects:
        follow_up.try_relatives()
    return follow_up.found


class _FollowUp:
    """Keeps the best counterexample to each of our properties, and looks for better ones."""

    def __init__(
        self, records: Sequence[Record], construction: Construction, show: Callable[[str], None]
    ) -> None:
        self._construction, self._show = construction, show
        self._deadline = time.monotonic() + _SECONDS
        ours = [record for record in records if not (record.file or record.is_proof)]
        # The theorem's property comes first, so that it is reached whatever the time allows.
        self.properties = sorted(
            {named(record.name) for record in ours if not record.skipped},
            key=lambda prop: (prop.label != THEOREM, in_order(prop.label), prop.name),
        )
        self._best: dict[str, Failure] = {}  # by the name of the property
        self._failures: list[Failure] = []  # those of a user's lemmas too
        self.found: list[Record] = []
        for record in records:
            if record.failure and record.failure.is_counterexample and not record.is_proof:
                self._failures.append(record.failure)
                if not record.file and self._is_better(record.name, record.failure):
                    self._best[record.name] = record.failure

    def _is_better(self, name: str, failure: Failure) -> bool:
        """Whether this failure is a better counterexample than the property `name` has so far.

        A case that contradicts the theorem itself (the kind "refuted") beats any other. Between two
        that are alike in this, the smaller wins.
        """
        best = self._best.get(name)
        if best is None:
            return True
        return (failure.kind != "refuted", failure.size) < (best.kind != "refuted", best.size)

    def smallest_cases(self) -> list[Case]:
        """The distinct counterexamples that hold just one source instance, smallest first."""
        distinct = {}
        for failure in sorted(self._failures, key=lambda failure: failure.size):
            if cases.is_faithful(failure.case) and failure.size[0] <= _LARGEST_SHARED:
                case = cases.decode(failure.case)
                if len(case) == 1 and cases.subject(case):
                    distinct[repr(case)] = case
        return list(distinct.values())[:_MOST_SHARED]

    def try_on(self, properties: Iterable[Property], case: Case) -> None:
        """Try a case on each property that takes it, unless that has a better counterexample."""
        for prop in properties:
            if time.monotonic() < self._deadline and self._could_gain(prop, case):
                self._show(f"trying a counterexample on {prop.name}")
                failure = judge(prop, self._construction, case)
                if isinstance(failure, Failure) and failure.is_counterexample:
                    self._keep(prop, failure)

    def _could_gain(self, prop: Property, case: Case) -> bool:
        """Whether the property takes this case, and a failure on it could beat its best so far.

        The theorem's property takes a case of any size until one has refuted it.
        """
        if prop.parameters - {"construction"} != case.keys():
            return False
        best = self._best.get(prop.name)
        is_unrefuted_theorem = prop.label == THEOREM and not (best and best.kind == "refuted")
        return is_unrefuted_theorem or best is None or list(cases.size(case)) < best.size

    def _keep(self, prop: Property, failure: Failure) -> None:
        if self._is_better(prop.name, failure):
            self._best[prop.name] = failure
            self.found.append(Record(prop.name, [prop.label], failure=failure))

    def try_relatives(self) -> None:
        """Draw more small cases that break the earliest broken step, and try those on the rest.

        A later claim often needs more than the earliest counterexample has, such as that the lost
        triangle is in every partition. The earliest step is quick to check, so it serves as a
        sieve.
        """
        broken = [prop for prop in self.properties if prop.name in self._best]
        if not broken:
            return
        earliest = min(broken, key=lambda prop: in_order(prop.label))
        start = cases.decode(self._best[earliest.name].case)
        later = [prop for prop in self.properties if prop in broken or prop.label == THEOREM]
        before = dict(self._best)
        for case in self._relatives(earliest, start, later):
            self.try_on(later, case)
        for prop in later:
            failure = self._best.get(prop.name)
            if failure and failure is not before.get(prop.name):
                self._shrink(prop, failure)

    def _relatives(self, earliest: Property, start: Case, later: list[Property]) -> Iterator[Case]:
        """Yield random cases on which `earliest` fails, from the size of `start` upward.

        This stops once no property in `later` could gain from a case of the size reached. It yields
        nothing unless `start` is a single source instance, and not too large.
        """
        subject = cases.subject(start)
        if not subject or len(start) > 1 or cases.size(start)[0] > _LARGEST_SHARED:
            return
        name, problem = subject
        least = max(cases.size(start)[0], problem.sizes.start)
        random, count = Random(0), 0
        for number in range(_DRAWS):
            # The draws are spread evenly over `_SIZES_SEARCHED` sizes, the smallest first.
            size = least + number * _SIZES_SEARCHED // _DRAWS
            is_over = count >= _MOST_RELATIVES or time.monotonic() > self._deadline
            if is_over or not any(self._could_improve(prop, name, size) for prop in later):
                return
            case = {name: problem.sample(random, size)}
            if isinstance(judge(earliest, self._construction, case), Failure):
                count += 1
                yield case

    def _could_improve(self, prop: Property, argument: str, size: int) -> bool:
        """Whether a case of this size might improve on the property's counterexample."""
        best = self._best.get(prop.name)
        if best is None or argument not in best.case:
            return False
        # On the theorem's case so far, a step may merely have raised.
        return best.size[0] > size or (prop.label == THEOREM and best.kind != "refuted")

    def _shrink(self, prop: Property, failure: Failure) -> None:
        """Shrink a counterexample by edits in the time that is left, and keep any smaller one.

        If there is none, the failure notes whether shrinking was cut short, so that the report can
        say so.
        """
        seconds = min(_SECONDS_TO_SHRINK, self._deadline - time.monotonic())
        shrunk = None
        if seconds > 0:
            self._show(f"shrinking a counterexample to {prop.name}")
            # The search for relatives has drawn the smaller cases already.
            case = cases.decode(failure.case)
            shrunk = replay(prop, self._construction, case, seconds, only_edits=True).failure
        if shrunk and shrunk.size < failure.size:
            self._keep(prop, shrunk)
        else:
            failure.resumes_from = shrunk.resumes_from if shrunk else "case"


def with_steps(record: Record, failure: Failure, construction: Construction) -> Failure:
    """Add to a failure the steps that its check called, each with its file and line.

    A *step* is a method of the construction. The failure is returned as it is if the property is a
    user's, or takes no construction.
    """
    work: Callable[[Construction], Any]
    if record.is_proof:
        work = partial(_state_ours, record.name)
    elif record.file or not named(record.name).concerns_construction:
        return failure  # the controller does not have a user's function
    else:
        work = partial(call, named(record.name), cases.decode(failure.case))
    names: list[str] = []
    with suppress(Stopped):
        names = limited(construction, partial(steps_called, work))
    changed = overridden(construction)
    lines = [
        f"{name}, at {_place_of(construction, name)}{' (overridden)' if name in changed else ''}"
        for name in names
    ]
    rows = [["" if number else "steps", line] for number, line in enumerate(lines)]
    return replace(failure, context=[*failure.context, *rows])


def _state_ours(name: str, construction: Construction) -> None:
    """Build the formulas of the obligation `name`, which calls its steps, without proving it."""
    state(next(found for found in OBLIGATIONS if found.name == name), construction)


def _place_of(construction: Construction, step: str) -> str:
    """Where a step is defined, as `file:line`."""
    code = getattr(unwrap(getattr(type(construction), step)), "__code__", None)
    if code is None:
        return "a place that is not known"
    return f"{shown_path(code.co_filename)}:{code.co_firstlineno}"


def shown_path(file: str) -> str:
    """The path as a user would type it: from the current folder, if it lies below that."""
    path = Path(file)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
