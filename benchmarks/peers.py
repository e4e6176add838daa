"""Running a solver as a command, under limits on time and memory."""

import os
import re
import resource
import signal
import subprocess
import time
from contextlib import suppress
from typing import NamedTuple

from pinwheel.problems import Instance, Problem

MEMORY = 8 << 30
MOST_LISTED = 10_000_000


class Run(NamedTuple):
    verdict: str
    seconds: float


class Solver(NamedTuple):
    """A shell command that reads periods on standard input and prints feasible or infeasible."""

    name: str
    command: str
    reads_counts: bool = False  # whether it understands 15x6, and --problem

    def run(self, instance: Instance, limit: float, problem: Problem = "packing") -> Run:
        command = self.command if problem == "packing" else f"{self.command} --problem {problem}"
        if self.reads_counts:
            text = " ".join(f"{a}x{count}" for a, count in instance.counts.items())
        elif instance.tasks <= MOST_LISTED and problem == "packing":
            text = " ".join(map(str, sorted(instance.periods())))
        else:
            return Run("unknown", limit)
        started = time.perf_counter()
        with subprocess.Popen(
            command,
            shell=True,
            text=True,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
        ) as process:
            try:
                output, _ = process.communicate(text + "\n", timeout=limit)
            except subprocess.TimeoutExpired:
                output = ""
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
        said = re.search(r"\b(in)?feasible\b", output)
        return Run(said[0] if said else "unknown", time.perf_counter() - started)
