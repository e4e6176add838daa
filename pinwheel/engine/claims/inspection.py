"""The whole chain, and every claim, on one instance of the user's.

The *chain* is the reductions in a row, from a formula to 3DM, to a graph, to periods. Each of them
is a *link*. A *result* is a claim that any right reduction must meet, as opposed to a step of the
paper's proof (see `labels.py`).
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from pinwheel.engine.claims.limited import limited
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.engine.claims.records import Failure
from pinwheel.engine.claims.registry import Property, Undecided, all_properties
from pinwheel.engine.claims.running import run
from pinwheel.engine.edits import edited_files
from pinwheel.engine.labels import CLAIMS, RESULTS, Claim
from pinwheel.engine.reports.kernel import TIES
from pinwheel.engine.sat_solver import MOST_CONFLICTS, true_variables
from pinwheel.engine.sources import GRAPHS, THREE_DMS
from pinwheel.engine.variants import overridden
from pinwheel.formats.sources import Source
from pinwheel.problems import (
    Assignment,
    Formula,
    Graph,
    Instance,
    Schedule,
    ThreeDM,
    TooLarge,
    Triangle,
    Triple,
    check_assignment,
    check_matching,
    check_partition,
)
from pinwheel.reductions import Construction
from proofs_coq import absence
from proofs_smt.lemmas import OBLIGATIONS
from proofs_smt.oracle import Feasible, Unknown, Verdict

MAX_N = 300  # of a graph on which the claims are checked

# Is given the list of properties and yields them again, so that it can show a progress bar.
Track = Callable[[list[Property]], Iterable[Property]]


@dataclass
class Standing:
    """How one claim fares on the instance."""

    claim: Claim
    checked: bool = False  # some property of the claim passed on it
    proved: bool = False  # z3 proves the claim for all parameters
    failures: list[Failure] = field(default_factory=list)

    @property
    def word(self) -> str:
        """The result in a word or two."""
        kinds = {failure.kind for failure in self.failures}
        blamed = {failure.blames for failure in self.failures if failure.is_counterexample}
        if self.claim.label in RESULTS and blamed == {"argument"}:
            return "argument breaks"
        if blamed:
            return "fails"
        if kinds & {"undecided", "stuck"}:
            return "undecided"
        if kinds - {"oversized"}:
            return "not proved"
        if self.checked:
            return "holds in part" if "oversized" in kinds else "holds"
        if self.proved:
            return "proved"
        # These claims compare the Python code with the Coq proof, and Coq may be missing here.
        if self.claim.label in TIES and absence():
            return "needs Coq"
        return "too large" if kinds else "does not apply"

    @property
    def detail(self) -> str:
        """What the most telling failure found, or "" if there was no failure.

        A counterexample comes before other failures, and one to the claim itself before one to the
        paper's argument for it.
        """
        if not self.failures:
            return ""
        first = min(self.failures, key=lambda f: (not f.is_counterexample, f.blames == "argument"))
        if self.word == "holds in part":
            # The text starts with "too large to check: ", which is dropped.
            return f"one check passed; another was left out: {first.found.partition(': ')[2]}"
        return first.found


@dataclass
class Inspection:
    """A source and all that was made of it. A broken variant may leave any link missing."""

    source: Source
    graph: Graph | None = None
    instance: Instance | None = None
    has_solution: bool | None = None  # by a solver for the source's own problem
    verdict: Verdict | None = None  # by the oracle
    # The next two and `assignment` are decoded from the oracle's schedule, and checked.
    partition: tuple[Triangle, ...] | None = None
    matching: tuple[Triple, ...] | None = None
    standings: list[Standing] = field(default_factory=list)
    three_dm: ThreeDM | None = None  # the source itself, or the image of a formula
    assignment: Assignment | None = None

    def __post_init__(self) -> None:
        if isinstance(self.source, ThreeDM):
            self.three_dm = self.source

    @property
    def is_large(self) -> bool:
        return bool(self.graph and self.graph.n > MAX_N)


def reduced(source: Source, construction: Construction) -> Inspection:
    """Run only the reductions, which are cheap at any size. What a step raises ends the chain."""
    found = Inspection(source, graph=source if isinstance(source, Graph) else None)
    with suppress(Exception, SystemExit):
        if isinstance(source, Formula):
            three_dm = construction.three_dm(source)
            found.three_dm = three_dm if isinstance(three_dm, ThreeDM) else None
        if found.three_dm:
            graph = construction.graph(found.three_dm)
            found.graph = graph if isinstance(graph, Graph) else None
        if found.graph:
            instance = construction.instance(found.graph)
            found.instance = instance if isinstance(instance, Instance) else None
    return found


def has_solution(source: Source) -> bool | None:
    """Decide the source with a solver for its own problem. Return None if a formula is too hard."""
    if isinstance(source, Graph):
        return GRAPHS.answer(source).is_yes
    if isinstance(source, ThreeDM):
        return THREE_DMS.answer(source).is_yes
    with suppress(TooLarge):
        return true_variables(source.clauses, MOST_CONFLICTS) is not None
    return None


def inspect(source: Source, construction: Construction, track: Track = iter) -> Inspection:
    """Run the chain and every claim on a source. `track` may show the progress.

    Raises `Stopped` if a variant's step does not return, and `TooLarge` if the source is a graph or
    a 3DM instance and the graph's n is above `MAX_N`. A formula is never refused, since even three
    clauses give so large a graph. Only the claims about formulas are then tried on it.
    """
    found = limited(construction, partial(_chain, source))
    found.standings = _standings(found, construction, track)
    return found


def _chain(source: Source, construction: Construction) -> Inspection:
    """Reduce the source, decide it and its periods, and decode the schedule if there is one."""
    found = reduced(source, construction)
    if found.graph and found.is_large and not isinstance(source, Formula):
        raise TooLarge(f"its graph has n = {found.graph.n}; claims are checked up to n = {MAX_N}")
    found.has_solution = has_solution(source)
    if found.instance and not found.is_large:
        try:
            found.verdict = dense_verdict(found.instance)
        except Undecided as error:
            found.verdict = Unknown("none", str(error))
        if isinstance(found.verdict, Feasible):
            with suppress(Exception, SystemExit):  # a claim will say what is wrong
                _decode(found, found.verdict.certificate, construction)
    return found


def _decode(found: Inspection, schedule: Schedule, construction: Construction) -> None:
    """Fill in the solutions, link by link, each once it has been checked."""
    assert found.graph
    partition = construction.partition(found.graph, schedule)
    check_partition(found.graph, partition)
    found.partition = partition
    if found.three_dm:
        matching = construction.matching(found.three_dm, partition)
        check_matching(found.three_dm, matching)
        found.matching = matching
        if isinstance(found.source, Formula):
            assignment = construction.assignment(found.source, matching)
            check_assignment(found.source, assignment)
            found.assignment = assignment


def _standings(found: Inspection, construction: Construction, track: Track) -> list[Standing]:
    """Run each property on the instance of the chain that it takes, and add z3's proofs."""
    standings: dict[str, Standing] = {}
    formula = found.source if isinstance(found.source, Formula) else None
    subjects = {"graph": found.graph, "source": found.three_dm, "formula": formula}
    for prop in track(all_properties()):
        for name, subject in subjects.items():
            if not (subject and name in prop.parameters):
                continue
            standing = standings.setdefault(prop.label, Standing(CLAIMS[prop.label]))
            if found.is_large and name != "formula":
                # The property is not run. This empty failure only marks its claim as too large.
                standing.failures.append(Failure("oversized", "", {}, "", [], []))
                continue
            result = judge(prop, construction, {name: subject})
            if isinstance(result, Failure):
                standing.failures.append(result)
            elif result is not None:
                standing.checked = True

    # A case that refutes the theorem contradicts soundness or completeness as well.
    for failure in [failure for standing in standings.values() for failure in standing.failures]:
        for label in standings.keys() & failure.also:
            standings[label].failures.append(failure)

    _add_proofs(standings, construction)
    return list(standings.values())


def _add_proofs(standings: dict[str, Standing], construction: Construction) -> None:
    """Have z3 prove the obligations of these claims, where that could change their standing.

    A claim counts as proved only by an obligation that covers the whole of it.
    """
    is_changed = overridden(construction) or edited_files()
    for obligation in OBLIGATIONS:
        affected = [standings[label] for label in obligation.labels if label in standings]
        # For the paper's own steps, a proof only stands in for a test that could not be run.
        if not affected or (not is_changed and all(standing.checked for standing in affected)):
            continue
        failure = run(obligation, construction, "").failure
        for standing in affected:
            if failure:
                standing.failures.append(failure)
            elif obligation.whole:
                standing.proved = True
