"""Running a command in a process of its own, without paying each time to import the libraries.

The process is forked from a server that has imported them, and none of this project. The tests of
the docs, and all that start pytest, use new interpreters instead.
"""

import multiprocessing
import os
import runpy
import sys
import tempfile
from pathlib import Path
from subprocess import CompletedProcess

IS_AVAILABLE = "forkserver" in multiprocessing.get_all_start_methods()
LIBRARIES = [
    *("numpy", "networkx", "hypothesis", "hypothesis.strategies", "hypothesis_networkx", "z3"),
    *("click", "rich.progress", "jinja2", "psutil", "cloudpickle", "pysat.solvers", __name__),
]


def run_forked(module, arguments, folder, stdin, seconds):
    """Do what `python -m module arguments` would do in this folder."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(LIBRARIES)
    with tempfile.TemporaryDirectory() as scratch:
        streams = [Path(scratch, name) for name in ("stdin", "stdout", "stderr")]
        streams[0].write_text(stdin or "", "utf-8")
        order = module, arguments, folder, dict(os.environ), streams
        process = context.Process(target=_be_the_command, args=order)
        process.start()
        process.join(seconds)
        if process.is_alive():
            process.kill()
            process.join()
        printed = [stream.read_text("utf-8") for stream in streams[1:]]
    return CompletedProcess(arguments, process.exitcode, *printed)


def _be_the_command(module, arguments, folder, environment, streams):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for number, (path, mode) in enumerate(zip(streams, "rww", strict=True)):
        with path.open(mode) as file:
            os.dup2(file.fileno(), number)
        setattr(sys, path.name, os.fdopen(number, mode, encoding="utf-8", closefd=False))
    sys.path.insert(0, str(folder))
    sys.argv = [module, *arguments]
    runpy.run_module(module, run_name="__main__", alter_sys=True)
