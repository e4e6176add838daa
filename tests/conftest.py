import os
import signal
import subprocess
import sys
from pathlib import Path

import cvc5
import pytest

from tests import forking

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def pytest_addoption(pluginmanager):
    pluginmanager.import_plugin("pinwheel.engine.plugin.hooks")  # for its Hypothesis profiles


def pytest_configure():
    # A job in the background ignores Ctrl-C, and so would each command that a test starts.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # numpy would start a thread for each core in every such command, and use none of them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a Python module as a user would, in an empty folder."""
    monkeypatch.setenv("PYTEST_XDIST_AUTO_NUM_WORKERS", "0")  # a test that wants workers says -n

    def run(module, *arguments, stdin=None, status=0):
        arguments = list(map(str, arguments))
        # pytest must be the first to import Hypothesis, in order to rewrite its assertions.
        if forking.IS_AVAILABLE and module == "pinwheel" and arguments[:1] != ["test"]:
            done = forking.run_forked(module, arguments, tmp_path, stdin, seconds=600)
        else:
            done = subprocess.run(
                [sys.executable, "-m", module, *arguments],
                cwd=tmp_path,
                input=stdin,
                capture_output=True,
                encoding="utf-8",
                timeout=600,
            )
        assert "Traceback (most" not in done.stdout + done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def pinwheel(run):
    return lambda *arguments, **options: run("pinwheel", *arguments, **options)


@pytest.fixture
def without_coq(tmp_path, monkeypatch):
    """As on most users' machines. It also spares each command the seconds that coqtop takes."""
    monkeypatch.delenv("PINWHEEL_REQUIRE_COQ", raising=False)
    monkeypatch.setenv("COQBIN", str(tmp_path))


def ask_cvc5(script, milliseconds=4000):
    """cvc5's answer to a standalone script, parsed strictly by the standard."""
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(milliseconds))  # it can overrun a resource limit without end
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.split()[0]
