"""One pytest run as the controller sees it: what it tells the workers, and what comes back.

The *controller* is the process that the user started. Under xdist the tests run in *workers*.

A *record* is what one test of a claim found. The *map* is the HTML page of all the claims that
--map asks for. A *challenge* is a search for a source instance whose answer the construction
changes.
"""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import Any

import pytest
from hypothesis import settings

from pinwheel.engine.challenge import Result
from pinwheel.engine.claims import cases, counterexamples, follow_up
from pinwheel.engine.claims.counterexamples import SavedFailure
from pinwheel.engine.claims.follow_up import shown_path
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.claims.running import unchecked
from pinwheel.engine.edits import edited_files
from pinwheel.engine.labels import CLAIMS, Claim
from pinwheel.engine.plugin.status import Status
from pinwheel.engine.reports import conclusion, ledger, summary, verdict
from pinwheel.engine.saved import command_line
from pinwheel.engine.variants import Choice
from pinwheel.formats.files import write_output
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction

# The attribute of a test report that holds a `Record` as data. xdist sends it along with the rest.
RECORD = "pinwheel_record"

_FAILING_SEED = "pinwheel/seed"  # a key in pytest's cache
_SECONDS_TO_RESUME = 300  # of shrinking, in the command that a report suggests


@dataclass(eq=False)
class Campaign:
    """What the controller decides for all workers, and the records that come back.

    The controller registers it as a pytest plugin. A worker has one too, only for its fields.
    """

    choice: Choice
    construction: Construction
    seed: str
    replay: SavedFailure | None
    command: str  # that runs our properties here, such as "pytest properties/"
    records: list[Record] = field(default_factory=list)
    # The messages on files that could not be written. Here and below, a dict whose values are None
    # serves as a set that keeps its order.
    unsaved: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._running: dict[str, None] = {}  # the ids of the tests that are running
        self._awaited: dict[str, Record] = {}  # an empty record for each test that owes us one
        self._other_failures = 0  # of tests that are no claims, and of collection
        self._is_interrupted = self._has_a_map = False

    # Reports of failures

    def publish(self, record: Record, failure: Failure) -> str:
        """Save a failing case, and return its report with the commands that use the file.

        An "unchecked" failure has no case to save. If saving fails, the report gives the seed
        instead.
        """
        if failure.kind == "unchecked":
            return counterexamples.report(record, failure)
        try:
            if not cases.is_faithful(failure.case):
                raise BadInput("the case holds an object that JSON cannot")
            counterexamples.save(record, failure, self.choice)
        except BadInput as error:
            self.unsaved[f"A counterexample was not saved: {error}"] = None
            why = f"{error}; --hypothesis-seed {self.seed} finds it again"
            resume = self._to_resume(record, failure, is_saved=False)
            return counterexamples.report(record, failure, unsaved=why, resume=resume)
        path = counterexamples.path_for(record, failure, self.choice)
        again = self._command_for(record, "--replay", path)
        resume = self._to_resume(record, failure, is_saved=True)
        return counterexamples.report(record, failure, again, resume=resume)

    def _to_resume(self, record: Record, failure: Failure, is_saved: bool) -> str:
        """The command that goes on shrinking, or "" if shrinking came to its end."""
        if not failure.resumes_from:
            return ""
        start: list[object] = ["-k", record.name, "--hypothesis-seed", self.seed]
        if failure.resumes_from == "case" and is_saved:
            start = ["--replay", counterexamples.path_for(record, failure, self.choice)]
        elif (profile := settings.get_current_profile_name()) != "default":
            start += ["--hypothesis-profile", profile]
        return self._command_for(record, *start, "--shrink", _SECONDS_TO_RESUME)

    def _command_for(self, record: Record, *options: object) -> str:
        """The command that runs this record's test again on the same variant, with `options`."""
        command = (
            ["pinwheel", "test", shown_path(record.file)] if record.file else self.command.split()
        )
        return command_line([*command, *options, *self.choice.arguments])

    # The start of the run

    def pytest_configure(self, config: pytest.Config) -> None:
        # This hook, unlike the start of the session, is also called for a plugin that loads late.
        self._status = Status()
        config.add_cleanup(self._status.close)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self, session: pytest.Session) -> None:
        """Give --lf and its like the seed that failed, since under another the failure may hide."""
        config = session.config
        again = any(config.getoption(name, False) for name in ("lf", "failedfirst", "stepwise"))
        if again and not config.option.hypothesis_seed:
            self.seed = str(config.cache.get(_FAILING_SEED, self.seed))

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """Tell an xdist worker what is under test."""
        replay = self.replay and asdict(self.replay)
        node.workerinput["pinwheel"] = self.choice.to_data(), self.seed, replay, self.command

    def pytest_report_header(self) -> str:
        return f"pinwheel: {self._heading}"

    @property
    def _heading(self) -> str:
        profile = settings.get_current_profile_name()
        return f"{self.choice}, profile {profile}, --hypothesis-seed {self.seed}"

    # While the tests run

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        """Show which test is running whenever pytest has been silent for a while."""
        if session.config.getoption("usepdb") or session.config.getoption("trace"):
            return (yield)
        with self._status.ticking(self._oldest_test):
            return (yield)

    def _oldest_test(self) -> str:
        """The name of the test that has been running the longest, or "start-up" if none is."""
        return [*self._running, "start-up"][0].rpartition("::")[2]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._status.clear()
        self._running[nodeid] = None

    def pytest_runtest_logfinish(self, nodeid: str) -> None:
        self._running.pop(nodeid, None)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self._other_failures += report.failed

    # First, so that whatever shows or sends the report gets the replay line with it.
    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Take in the record of a test. One that fails without a record gets one that says so.

        The report of a test's setup names its claim, so that is known even if the worker then dies.
        """
        self._status.clear()
        data = getattr(report, RECORD, None)
        record = Record.from_data(data) if data else None
        for claim in record.own_claims if record else ():
            CLAIMS.setdefault(claim["label"], Claim(**claim))
        if record and report.when == "setup":
            self._awaited[report.nodeid] = record
            record = None

        if record and hasattr(report, "wasxfail") and record.failure:
            record.failure, record.skipped = None, "it fails, as its xfail mark expects"
            record.passed.clear()
        if record and (record.failure or not report.failed):
            self.records.append(record)
            if record.failure:
                report.longrepr = self.publish(record, record.failure)
        elif report.failed and (unfinished := self._awaited.pop(report.nodeid, None)):
            last_line = report.longreprtext.strip().rpartition("\n")[2][:200]
            unfinished.failure = unchecked(f"its test ended without a result: {last_line}")
            self.records.append(unfinished)
        elif report.failed:
            self._other_failures += 1

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # The type must match exactly: xdist raises a subclass to stop for -x, and that is no
        # Ctrl-C.
        self._is_interrupted = excinfo.type is KeyboardInterrupt

    # The end of the run

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Keep the seed of a failing run in pytest's cache, for --lf to use."""
        if hasattr(session.config, "cache") and not self.replay and session.testsfailed:
            session.config.cache.set(_FAILING_SEED, self.seed)

    # The outermost wrapper, so that this comes after pytest's own summaries.
    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Generator[None, None, None]:
        """After pytest's summary, follow up the failures, print our summary, and write the map."""
        with self._without_our_failures(terminalreporter):
            yield
        if not self.records:
            return
        challenged = self.follow_up(terminalreporter.config)
        for heading, lines in self._sections(challenged, unfold=terminalreporter.verbosity > 0):
            terminalreporter.write_sep("=", heading)
            for line in lines:
                terminalreporter.write_line(line)
        for line in self.unsaved:
            terminalreporter.write_line(line)
        if said := self._write_the_map(terminalreporter.config, challenged):
            terminalreporter.write_line(said)

    def pytest_unconfigure(self, config: pytest.Config) -> None:
        """Write the map if there was no summary, as with --no-summary."""
        if said := self._write_the_map(config, None):
            print(said)

    def _write_the_map(self, config: pytest.Config, challenged: Result | None) -> str:
        """Write the page that --map asks for, once, and return a line for the user.

        The line says where the page is, or why writing failed. It is "" if no page is wanted, or if
        this has been done already.
        """
        path = config.getoption("proof_map")
        if not path or self._has_a_map or config.getoption("collectonly"):
            return ""
        self._has_a_map = True
        # It is imported late and by name, because `pinwheel.report` itself imports the engine.
        proof_map = import_module("pinwheel.report.proof_map")
        earliest, reports = summary.earliest(self.records), {}
        for record, failure in summary.findings(self.records):
            if (record, failure) == earliest:
                failure = follow_up.with_steps(record, failure, self.construction)
            reports[record.labels[0] if record.labels else ""] = self.publish(record, failure)
        paragraphs = [*conclusion.paragraphs(self.records, challenged, self._ending)]
        page = proof_map.render(proof_map.Run(self._heading, self.records, paragraphs, reports))
        try:
            write_output(path, [page.encode(errors="replace")])
        except BadInput as error:
            return f"The map was not written: {error}"
        return f"The map of this run is in {path}"

    @property
    def _ending(self) -> conclusion.Ending:
        return conclusion.Ending(str(self.choice), self._other_failures, self._is_interrupted)

    @contextmanager
    def _without_our_failures(self, terminalreporter: Any) -> Iterator[None]:
        """Keep pytest from listing the failures that our own summary reports, each claim once.

        A test that printed something stays, so that its output is shown.
        """
        failed = terminalreporter.stats.get("failed", [])
        everything = list(failed)
        failed[:] = [r for r in everything if r.sections or not self._is_in_our_summary(r)]
        # pytest lists nothing of this category, but --durations still reads it.
        terminalreporter.stats.setdefault("", []).extend(r for r in everything if r not in failed)
        try:
            yield
        finally:
            failed[:] = everything

    @staticmethod
    def _is_in_our_summary(report: pytest.TestReport) -> bool:
        return bool(getattr(report, RECORD, {}).get("failure"))

    def follow_up(self, config: pytest.Config) -> Result | None:
        """Try the counterexamples on the other claims, and then run a short challenge.

        The challenge runs for a variant, and for the paper's construction if one of our claims
        fails. Return its result, or None if none ran. A replay or an interrupted run gets no
        follow-up at all.
        """
        if self.replay or self._is_interrupted:
            return None
        show = self._status.show
        try:
            self.records += follow_up.try_on_the_others(self.records, self.construction, show)
        finally:
            show("")
        budget = config.getoption("challenge_budget")
        if budget is None:
            budget = verdict.BUDGETS.get(
                settings.get_current_profile_name(), verdict.BUDGETS["default"]
            )
        is_changed = self.choice.arguments or edited_files()
        if budget and (is_changed or any(r.failure and not r.file for r in self.records)):
            return verdict.short_challenge(self.construction, self.records, budget, self.seed, show)
        return None

    def _sections(self, challenged: Result | None, unfold: bool) -> Iterator[tuple[str, list[str]]]:
        """Yield the heading and the lines of each section of the summary.

        `challenged` is the result of the challenge, if one ran. `unfold` is true under -v, and asks
        for more detail on the failures.
        """
        records = self.records
        opening = [*verdict.opening(challenged, records, self.choice)] if challenged else []
        if any(record.failure for record in records):
            rest = summary.diagnosis(records, self.construction, self.publish, challenged, unfold)
            yield "the verdict, and what broke" if opening else "what broke", [*opening, *rest]
        else:
            if opening:
                yield "the verdict", opening
            yield "evidence from this run", [*ledger.compact(records), *ledger.totals(records)]
        yield "the answer", conclusion.lines(records, challenged, self._ending)
