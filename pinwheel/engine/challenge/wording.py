"""A result as text: the verdict first, and the detail after it.

A *row* is one line of the detail, as a heading and a text. A row with the heading "" continues the
one above it. A *route* is one of the maps under test, and a *fault* is a call of the user's code
that gave no usable result. An *open* case is a small one whose answer is still unknown.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from pinwheel.engine.challenge.cases import Fault, Route, SourceCase, Trial
from pinwheel.engine.challenge.outcome import LEAST_DECIDED, Counterexample, Result, Tally
from pinwheel.engine.growth import growth_rows
from pinwheel.engine.sources import Description, Evidence

Row = tuple[str, str]


def lines(result: Result, files: Mapping[str, str] | None = None) -> list[str]:
    """The whole report, as lines of text. `files` is what `save` returned."""
    return [headline(result), *(f"  {head:<11} {text}" for head, text in details(result, files))]


def details(result: Result, files: Mapping[str, str] | None) -> list[Row]:
    """The rows below the first line, each with its heading."""
    found, faults = result.counterexample, result.faults
    rows = [*_counterexample(found)] if found else []
    for number, fault in enumerate(faults[:3]):
        rows.append(("failure", _fault(result, fault)))
        if fault.case and not number and not found:
            rows += _instance("source", fault.case.route.start, fault.case.source)
    if not (found or faults) and (trial := result.open_case):
        rows += [*_both(trial), ("why open", trial.unknown.reason)]
    # The rows on growth say what hardness the reduction would show. They are left out if it is
    # refuted or nothing was decided, and if its sources are lists of periods (`period_range`),
    # since such a map states a rule about schedules and claims no hardness.
    if result.growth.source and not found and result.yes + result.no and not result.period_range:
        rows += growth_rows(result.growth)
    return [*rows, *(files or {}).items(), *_counts(result)]


def headline(result: Result) -> str:
    """The first line of the report: the verdict, and its reason."""
    if found := result.counterexample:
        return f"refuted: {found.direction}. {disagreement(found.case, found.direction)}"
    if result.unconfirmed:
        return f"undecided: two answers seemed to differ, but {result.unconfirmed}"
    if faults := result.faults:
        if not faults[0].case:
            return f"undecided: {faults[0].step} failed"
        return f"undecided: {faults[0].step_name} fails on {faults[0].case.where}"
    if result.is_replay:
        agreed = "survived: on this one instance, source and output have the same answer"
        return agreed if result.has_enough else "undecided: the answer is unknown"
    if trial := result.open_case:
        return f"undecided: a small case is still open, {trial.case.where}"
    if not (result.has_enough and result.main):
        return f"undecided: too little was decided; it takes {LEAST_DECIDED} yes and as many no"
    route, tally = result.main
    reach = f"every case tried was decided up to {route.start.letter} = {tally.decided_up_to}"
    if tally.decided_up_to is None:
        reach = "even the smallest size has cases that were left out"
    agreed = f"{result.yes:,} yes-instances and {result.no:,} no-instances"
    if result.is_complete:
        agreed += ", all that the strategy gave"
    if result.period_range:
        agreed += ", with periods from {:,} to {:,}".format(*result.period_range)
    return (
        f"survived: source and output agreed on {agreed}, and {reach}. "
        "This is evidence, not a proof."
    )


def disagreement(case: SourceCase, direction: str) -> str:
    """A sentence that says which answer the source has, and which its output."""

    def has(problem: Description[Any], is_yes: bool) -> str:
        if noun := problem.solution_noun:
            # The noun starts with its article, as in "a schedule", which "has no" must drop.
            return f"has {noun}" if is_yes else f"has no {noun.partition(' ')[2]}"
        return f"is a {'yes' if is_yes else 'no'}"

    is_yes, route, subject = direction == "incomplete", case.route, case.where
    output = {"gadgets": "gadget graph", "rings": "3DM instance"}.get(route.name, "output")
    return (
        f"{subject[0].upper()}{subject[1:]} {has(route.start, is_yes)}, "
        f"but its {output} {has(route.end, not is_yes)}."
    )


def progress_line(result: Result) -> str:
    """One line on a challenge that is still running: its time, its activity and its counts."""
    sides = (side.values() for t in result.tallies.values() for side in (t.yes, t.no) if side)
    failures = f", {count:,} failures" if (count := result.fault_counts.total()) else ""
    return (
        f"{result.seconds:.0f} of {result.budget:g} s, {result.activity}: {result.yes:,} yes, "
        f"{result.no:,} no, {result.unknown:,} unknown{failures}, "
        f"size up to {max(map(max, sides), default=0)}"
    )


def _fault(result: Result, fault: Fault) -> str:
    """Say what a step did, how often, and on which case."""
    times = result.fault_counts[fault.step, fault.kind]
    if not fault.case:
        return f"{fault.step_name} {fault.detail}"
    often = f"the simplest of {times:,} such cases is" if times > 1 else "on"
    return f"{fault.step_name} {fault.detail} ({often} {fault.case.where})"


def _instance(head: str, problem: Description[Any], value: object) -> list[Row]:
    """The rows that show an instance. Only the first has the heading."""
    return [("" if number else head, row) for number, row in enumerate(problem.rows(value))]


def _both(trial: Trial) -> list[Row]:
    """The rows that show a trial's source, and its output if it has one."""
    route = trial.case.route
    output = [] if trial.output is None else _instance("output", route.end, trial.output)
    return [*_instance("source", route.start, trial.case.source), *output]


def _counterexample(found: Counterexample) -> Iterator[Row]:
    """Yield the rows that show the source and the output, each with the evidence for its answer."""
    trial, route = found.trial, found.case.route
    source, is_yes = trial.case.source, bool(trial.source_answer)
    yield from _instance("source", route.start, source)
    # A source that is a list of periods was decided by the oracle, so it needs evidence too.
    if route.start.periods(source):
        yield "evidence" if is_yes else "why none", found.of_source.words
    yield from _evidence(route.start, source, is_yes, found.of_source)
    yield from _instance("output", route.end, trial.output)
    yield "why none" if is_yes else "evidence", found.of_output.words
    yield from _evidence(route.end, trial.output, not is_yes, found.of_output)


def _evidence(problem: Description[Any], value: Any, is_yes: bool, it: Evidence) -> Iterator[Row]:
    """Yield the solution of a yes, or say whether a no has a certificate."""
    if it.solution is not None:
        head = "schedule" if problem.periods(value) else "solution"
        yield head, problem.solution_text(value, it.solution)
    if it.certificate and not is_yes:
        yield "", "the checker has verified a certificate of this no"
    elif it.uncertified:
        yield "note", f"this no rests on the oracle alone, with no certificate: {it.uncertified}"


def _counts(result: Result) -> Iterator[Row]:
    """Yield the last rows: what was decided, what was left out, and the time."""
    if not result.is_replay:
        for number, (route, tally) in enumerate(by_route(result)):
            yield "" if number else "decided", _tally(route, tally)
        yield "unknown", f"{result.unknown:,}"
    for limit in result.limits:
        yield "left out", _fault(result, limit)
    if checked := result.maps_checked:
        yield "maps", ", ".join(f"{name} was right {n:,} times" for name, n in checked.items())
    leads_to_packing = any(r.target == "packing" and r.source != "packing" for r in result.tallies)
    if result.not_dense and leads_to_packing and result.verdict == "survived":
        yield "note", "not every output has density 1, so this says nothing of the dense problem"
    how = "interrupted after " if result.is_interrupted else ""
    yield "time", f"{how}{result.seconds:.1f} s of {result.budget:g}, with --seed {result.seed}"


def by_route(result: Result) -> list[tuple[Route, Tally]]:
    """The tallies in the order in which they are shown."""
    order = ["main", "gadgets", "chain", "rings"]
    return sorted(result.tallies.items(), key=lambda item: order.index(item[0].name))


def route_name(route: Route) -> str:
    names = {"gadgets": "3DM to graph", "chain": "3DM to periods", "rings": "formula to 3DM"}
    return names.get(route.name, route.start.plural or route.source)


def _tally(route: Route, tally: Tally) -> str:
    """Write the counts of one route, as in "graphs: 40 yes (n up to 9), 12 no (n up to 7)"."""
    letter, what = route.start.letter, route_name(route)

    def side(name: str, sizes: Mapping[str, int]) -> str:
        reach = f" ({letter} up to {max(sizes.values())})" if sizes else ""
        return f"{len(sizes):,} {name}{reach}"

    text = f"{what}: {side('yes', tally.yes)}, {side('no', tally.no)}"
    if tally.unknown:
        text += f", {len(tally.unknown):,} unknown (from {letter} = {min(tally.unknown.values())})"
    return text
