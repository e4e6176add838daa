"""The pytest side: options, the `construction` fixture, and gathering results across workers.

Each test of a claim runs one *job*: a *shard*, which is a part of a property's cases, or a proof
obligation. The *controller* is the process that the user started, and under xdist the tests run in
*workers*. A `Campaign` holds what all of them must agree on, such as the variant and the seed.
"""

import gc
import secrets
from argparse import ArgumentTypeError
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import settings

from pinwheel.engine.claims import cases, counterexamples, running
from pinwheel.engine.claims.counterexamples import SavedFailure, check_fit, read_replay
from pinwheel.engine.claims.limited import keep_in_this_process, loaded
from pinwheel.engine.claims.one_case import require_assertions
from pinwheel.engine.claims.profiles import register_profiles, shards
from pinwheel.engine.claims.records import Record
from pinwheel.engine.claims.registry import Job, Shard, proofs, turn
from pinwheel.engine.claims.steps_reached import is_exposed
from pinwheel.engine.generating import is_observed
from pinwheel.engine.plugin.campaign import RECORD, Campaign
from pinwheel.engine.variants import Choice
from pinwheel.formats.files import check_output
from pinwheel.formats.text import BadInput
from pinwheel.limits import LONGEST_TIMEOUT, standby
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation

_RECORD = pytest.StashKey[Record]()
_CAMPAIGN = pytest.StashKey[Campaign]()
_FOLDER = Path(import_module("pinwheel.properties").__path__[0])


def pytest_addoption(parser: pytest.Parser) -> None:
    # When loaded during collection, pytest 8 sets only the options that state a default.
    add = partial(parser.getgroup("pinwheel").addoption, default=None)
    add("--construction", metavar="FILE.py", help="check the variant that this file defines")
    add("--mutant", metavar="NAME", help="check a mutant; `pinwheel mutants --list` names them")
    add("--replay", metavar="FILE", help="rerun a saved counterexample, and nothing else")
    add(
        "--map",
        dest="proof_map",
        metavar="PAGE.html",
        help="draw the claims and this run on a page",
    )
    add(
        "--shrink",
        type=_seconds,
        metavar="SECONDS",
        help="how long each test may shrink a failure (default: 8, and with --replay 0)",
    )
    add(
        "--challenge-budget",
        type=_seconds,
        metavar="SECONDS",
        help="for the challenge that opens the summary of a variant; 0 leaves it out",
    )
    add("--installed-properties", action="store_true", help="collect the installed properties")


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= LONGEST_TIMEOUT:
            return float(text)
    raise ArgumentTypeError(f"{text!r} is not a number of seconds from 0 to {LONGEST_TIMEOUT:,}")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    """Make the `Campaign`: the controller from its options, and a worker from what it is sent."""
    option = config.option
    # If `@claim` loads this plugin during collection, the run is the user's own, and its settings
    # are left alone. "funcmanage" is pytest's fixture manager, which exists once the session
    # starts.
    has_session_started = config.pluginmanager.has_plugin("funcmanage")
    if not has_session_started:
        _take_charge(config)
    if option.usepdb or option.trace:
        keep_in_this_process()
    if sent := getattr(config, "workerinput", {}).get("pinwheel"):
        choice, seed, replay, command = sent
        replay = replay and SavedFailure(**replay)
        choice = Choice(**choice)
        config.stash[_CAMPAIGN] = Campaign(choice, choice.load(), seed, replay, command)
        return
    try:
        require_assertions()
        if option.proof_map in ("", "-"):
            raise BadInput("--map needs the name of a file")
        choice = Choice.of(option.mutant, option.construction)
        if option.proof_map:
            for input_file in (choice.path, option.replay):
                check_output(option.proof_map, input_file or "-")  # it must not overwrite either
        campaign = config.stash[_CAMPAIGN] = Campaign(
            choice,
            loaded(choice),
            option.hypothesis_seed or str(secrets.randbelow(10**6)),
            None if option.replay is None else read_replay(option.replay),
            "pinwheel test" if option.installed_properties else _pytest_command(),
        )
    except BadInput as error:
        raise pytest.UsageError(str(error)) from None
    config.pluginmanager.register(campaign, "pinwheel-campaign")


def _take_charge(config: pytest.Config) -> None:
    """Set up a run of our own: the profile, the files to collect, and the order of the tests."""
    option = config.option
    # The shared cases are many long-lived objects, which the collector would scan again and again.
    gc.set_threshold(50_000, 20, 100)
    register_profiles()
    profile = option.hypothesis_profile or "default"
    try:
        settings.load_profile(profile)
    except Exception:
        raise pytest.UsageError(f"no profile {profile!r}; use quick, default or thorough") from None
    if option.installed_properties:
        is_named = config.args_source is pytest.Config.ArgsSource.ARGS
        # Each worker finds its own copy.
        config.args = [*map(_installed, config.args)] if is_named else [str(_FOLDER)]
    # This is an option of xdist. It is missing without xdist, and None unless the user set it.
    if getattr(option, "maxschedchunk", 1) is None:
        option.maxschedchunk = 1  # hand out tests one by one, in the order of the paper


def _installed(argument: str) -> str:
    """Point an argument such as properties/test_6_size.py at the installed copy of that file.

    The argument stays as it is if its path exists, or if we have no such file.
    """
    name, colons, test = argument.partition("::")
    if not Path(name).exists():
        for path in (_FOLDER / name, _FOLDER.parent / name):
            if path.exists() and path.is_relative_to(_FOLDER):
                return f"{path}{colons}{test}"
    return argument


def _pytest_command() -> str:
    """The command that runs our properties from here, which is `pytest` only in a checkout."""
    return "pytest properties/" if Path("properties/claims.py").is_file() else "pinwheel test"


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Make a test for each shard of a property, and for each proof obligation."""
    if not {"check", "job"} <= set(metafunc.fixturenames):
        return
    if prop := getattr(metafunc.function, "prop", None):
        jobs = shards(prop, settings().max_examples)
        replaying = metafunc.config.stash[_CAMPAIGN].replay
        metafunc.parametrize("job", jobs[:1] if replaying else jobs, ids=lambda job: job.id)
    elif metafunc.function is proofs():
        metafunc.parametrize("job", OBLIGATIONS, ids=lambda job: job.name)


def _job(item: pytest.Item) -> Job | None:
    """The shard or obligation that a test runs, or None if it is not the test of a claim."""
    job = item.callspec.params.get("job") if hasattr(item, "callspec") else None
    return job if isinstance(job, Job) else None


def _urgency(job: Job | None, construction: Construction) -> tuple[int, ...]:
    """A key that sorts first what a variant can break, so that -x reports within seconds.

    Tests that have no job get the empty key, and so come before all the others.
    """
    if job is None:
        return ()
    # Only the order depends on this, so one case for each property is evidence enough.
    can_break = isinstance(job, Shard) and is_exposed(job.prop, construction, most_cases=1)
    return not can_break, *turn(job)


@pytest.hookimpl(trylast=True)  # after -k has dropped the tests that need no place in the order
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Keep only the test that --replay names, or else put the tests in the order of the proof."""
    campaign = config.stash[_CAMPAIGN]
    if replay := campaign.replay:
        items[:] = [item for item in items if (job := _job(item)) and job.name == replay.check]
        if replay.file:
            job = _job(items[0]) if items else None
            try:
                check_fit(replay, job.prop if isinstance(job, Shard) else None)
            except BadInput as error:
                raise pytest.UsageError(str(error)) from None
    elif not any("::" in argument for argument in config.args):  # tests named one by one stay so
        items.sort(key=lambda item: _urgency(_job(item), campaign.construction))


@pytest.fixture(scope="session")
def construction(pytestconfig: pytest.Config) -> Construction:
    """The paper's construction, or the one that --mutant or --construction names."""
    return pytestconfig.stash[_CAMPAIGN].construction


@pytest.fixture(scope="session")
def _oracle_process() -> Iterator[None]:
    """Keep one child process for all the oracle's work, since one for each case would be slow."""
    with standby():
        yield


@pytest.fixture
def check(
    request: pytest.FixtureRequest, construction: Construction, _oracle_process: None
) -> Callable[[Job], None]:
    """The function with which a claim's test runs its job, and fails if the job does."""
    config, campaign = request.config, request.config.stash[_CAMPAIGN]

    def check(job: Job) -> None:
        if not isinstance(job, Job):
            raise TypeError("@claim must be the outermost decorator, with @given below it")
        seconds = config.getoption("shrink")
        if campaign.replay and not isinstance(job, Obligation):
            case = cases.decode(campaign.replay.case)
            record = running.replay(job.prop, construction, case, seconds or 0)
        else:
            options = running.Options(
                campaign.seed,
                running.SHRINKING_SECONDS if seconds is None else seconds,
                is_watched=config.getoption("hypothesis_show_statistics") or is_observed(),
            )
            record = running.run(job, construction, campaign.seed, options=options)
        request.node.stash[_RECORD] = record
        if record.statistics:  # Hypothesis's plugin prints what it finds under this name
            request.node.hypothesis_statistics = record.statistics
        if record.failure:
            pytest.fail(counterexamples.report(record, record.failure), pytrace=False)
        if record.skipped:
            pytest.skip(record.skipped)

    return check


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    """Attach to a test's report its record. Before the test runs, that is an empty one."""
    report = yield
    if job := _job(item):
        if call.when == "setup":
            setattr(report, RECORD, running.new_record(job).to_data())
        elif call.when == "call" and _RECORD in item.stash:
            setattr(report, RECORD, item.stash[_RECORD].to_data())
    return report
