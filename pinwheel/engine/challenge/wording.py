"""A result as text: the verdict first, and the detail after it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice

from pinwheel.problems import Cycle, Graph, Instance, Schedule, ThreeDM
from pinwheel.engine.challenge.cases import Case, Fault, Output, Route, Written
from properties.challenge.judge.clock import one_line
from pinwheel.engine.challenge.outcome import LEAST_DECIDED, Counterexample, Result, Tally

_MOST_SHOWN = 24
SOLUTIONS = {
    "graph": "triangle partition",
    "3DM": "perfect matching",
    "packing": "schedule",
    "dense": "dense schedule",
    "covering": "covering schedule",
    "exact": "exact schedule",
}

Row = tuple[str, str]


def lines(result: Result, files: Mapping[str, str] | None = None) -> list[str]:
    """`files` is what `save` returned."""
    rows: list[Row] = []
    if found := result.counterexample:
        rows += _counterexample(found)
    for number, fault in enumerate(result.faults[:3]):
        rows.append(("failure", _fault(result, fault)))
        if fault.case and not number and not found:
            rows += _instance("source", fault.case.source)
    rows += (files or {}).items()
    rows += _counts(result)
    return [headline(result), *(f"  {head:<11} {text}" for head, text in rows)]


def headline(result: Result) -> str:
    if found := result.counterexample:
        return f"refuted: {found.direction}. {disagreement(found.case, found.direction)}"
    if result.unconfirmed:
        return f"undecided: two answers seemed to differ, but {result.unconfirmed}"
    if faults := result.faults:
        if not faults[0].case:
            return f"undecided: {faults[0].step} failed"
        return f"undecided: {_step(faults[0])} fails on {where(faults[0].case)}"
    if result.is_replay:
        agreed = "survived: on this one instance, source and output have the same answer"
        return agreed if result.has_enough else "undecided: the answer is unknown"
    if not result.has_enough:
        return f"undecided: too little was decided; it takes {LEAST_DECIDED} yes and as many no"
    return (
        f"survived: source and output agreed on {result.yes:,} yes-instances and "
        f"{result.no:,} no-instances. This is evidence, not a proof."
    )


def disagreement(case: Case, direction: str) -> str:
    def has(problem: str, is_yes: bool) -> str:
        if solution := SOLUTIONS.get(problem):
            return f"has {('an' if problem == 'exact' else 'a') if is_yes else 'no'} {solution}"
        return f"is a {'yes' if is_yes else 'no'}"

    is_yes, route, subject = direction == "incomplete", case.route, where(case)
    output = "gadget graph" if route.name == "gadgets" else "output"
    return (
        f"{subject[0].upper()}{subject[1:]} {has(route.source, is_yes)}, "
        f"but its {output} {has(route.target, not is_yes)}."
    )


def where(case: Case) -> str:
    if isinstance(case.source, Written):
        return f"an instance of {case.route.source}"
    kind = "a graph with n" if isinstance(case.source, Graph) else "a 3DM instance with q"
    return f"{kind} = {case.size}"


def progress_line(result: Result) -> str:
    sizes = (n for t in result.tallies.values() for side in (t.yes, t.no) for n in side.values())
    largest = max(sizes, default=0)
    failures = f", {count:,} failures" if (count := result.fault_counts.total()) else ""
    return (
        f"{result.seconds:.0f} of {result.budget:g} s, {result.activity}: {result.yes:,} yes, "
        f"{result.no:,} no, {result.unknown:,} unknown{failures}, size up to {largest}"
    )


def _step(fault: Fault) -> str:
    return fault.step if " " in fault.step else f"{fault.step}()"


def _fault(result: Result, fault: Fault) -> str:
    times = result.fault_counts[fault.step, fault.kind]
    if not fault.case:
        return f"{_step(fault)} {fault.detail}"
    often = f"the simplest of {times:,} such cases is" if times > 1 else "on"
    return f"{_step(fault)} {fault.detail} ({often} {where(fault.case)})"


def _listed(items: Iterable[str], total: int, glue: str = ", ") -> str:
    rest = f"{glue}and {total - _MOST_SHOWN:,} more" if total > _MOST_SHOWN else ""
    return glue.join(islice(items, _MOST_SHOWN)) + rest


def _rows(rows: Sequence[Sequence[str]]) -> str:
    return _listed((" ".join(one_line(name, 40) for name in row) for row in rows), len(rows))


def _instance(head: str, value: Output) -> Iterator[Row]:
    if isinstance(value, Graph):
        yield head, f"triangles {_rows(value.triangles)}"
        used = {pair for triangle in value.triangles for pair in combinations(triangle, 2)}
        if loose := [edge for edge in value.edges if edge not in used]:
            yield "", f"other edges {_rows(loose)}"
    elif isinstance(value, ThreeDM):
        yield head, f"triples {_rows(value.triples)}"
    elif isinstance(value, Instance):
        runs = (f"{a}x{count}" if count > 1 else str(a) for a, count in value.counts.items())
        density = "1" if value.is_dense else "below 1" if value.density < 1 else "above 1"
        yield head, f"{_listed(runs, len(value.counts), ' ')} (density {density})"
    else:
        yield head, one_line(value.text, 1000)


def _counterexample(found: Counterexample) -> Iterator[Row]:
    trial = found.trial
    yield from _instance("source", trial.case.source)
    if trial.solution:
        yield "solution", _rows(trial.solution)
    if trial.output:
        yield from _instance("output", trial.output)
    yield "evidence" if trial.output_answer else "why none", found.evidence
    if isinstance(trial.output_solution, Schedule) and found.periods:
        yield "schedule", _schedule(found.periods, trial.output_solution)
    elif isinstance(trial.output_solution, tuple):
        yield "solution", _rows(trial.output_solution)
    if found.certificate:
        yield "", "the checker has verified a certificate of this no"
    elif found.uncertified:
        yield "note", f"this no rests on the oracle alone, with no certificate: {found.uncertified}"


def _schedule(instance: Instance, schedule: Schedule) -> str:
    if isinstance(schedule, Cycle):
        return f"tasks {' '.join(map(str, schedule.slots(_MOST_SHOWN)))} ... in turn"

    def classes(a: int, count: int) -> str:
        first = " ".join(str(schedule.residue(a, rank)) for rank in range(min(count, 4)))
        return f"{first}{' ...' * (count > 4)} mod {a}"

    return _listed((classes(*run) for run in instance.counts.items()), len(instance.counts), "; ")


def _counts(result: Result) -> Iterator[Row]:
    if not result.is_replay:
        for number, (route, tally) in enumerate(sorted(result.tallies.items(), reverse=True)):
            yield "" if number else "decided", _tally(route, tally)
        yield "unknown", f"{result.unknown:,}"
    for limit in result.limits:
        yield "left out", _fault(result, limit)
    if checked := result.maps_checked:
        yield "maps", ", ".join(f"{name} was right {n:,} times" for name, n in checked.items())
    is_packing = any(route.target == "packing" for route in result.tallies)
    if result.not_dense and is_packing and result.verdict == "survived":
        yield "note", "not every output has density 1, so this says nothing of the dense problem"
    how = "interrupted after " if result.is_interrupted else ""
    yield "time", f"{how}{result.seconds:.1f} s of {result.budget:g}, with --seed {result.seed}"


def _tally(route: Route, tally: Tally) -> str:
    what, letter = {"graph": ("graphs", "n"), "3DM": ("3DM", "q")}.get(route.source, ("", "size"))
    what = {"gadgets": "3DM to graph", "chain": "3DM to periods"}.get(route.name, what)

    def side(name: str, sizes: Mapping[int, int]) -> str:
        reach = f" ({letter} up to {max(sizes.values())})" if sizes else ""
        return f"{len(sizes):,} {name}{reach}"

    text = f"{what or route.source}: {side('yes', tally.yes)}, {side('no', tally.no)}"
    if tally.unknown:
        text += f", {len(tally.unknown):,} unknown (from {letter} = {min(tally.unknown.values())})"
    return text
