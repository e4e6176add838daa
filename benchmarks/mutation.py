"""mutmut over one part of the code, against that part's own tests. Ends with what survives."""

import argparse
import os
import shutil
import subprocess
import sysconfig
from collections import Counter
from pathlib import Path
from random import Random

MUTMUT = Path(sysconfig.get_path("scripts"), "mutmut")
_TABLES = " ".join(
    f"tests/refutations/test_{name}.py"
    for name in ("arithmetic", "checking", "clauses", "colorings", "propagation", "states")
)
# The packages to mutate, and pytest's options: mutmut's own settings hold only one set of tests.
PARTS = {
    "checker": (
        ["pinwheel.refutations"],
        f"-o 'testpaths={_TABLES}' --noconftest -p no:hypothesispytest -p no:xdist",
    ),
    "reductions": (
        ["pinwheel.problems", "pinwheel.reductions"],
        "-o testpaths=properties --hypothesis-profile quick --hypothesis-seed 0 --no-summary",
    ),
}


def outcomes(packages: list[str]) -> dict[str, str]:
    listing = subprocess.check_output([MUTMUT, "results", "--all", "true"], text=True)
    rows = (line.strip().split(": ") for line in listing.splitlines())
    return {name: outcome for name, outcome in rows if name.startswith(tuple(packages))}


def sample(packages: list[str], size: int, seed: int) -> list[str]:
    # Only a run makes the mutants and names them. This one then fails, as it selects none.
    subprocess.run([MUTMUT, "run", "--max-children", "1", "none"], stderr=subprocess.DEVNULL)
    names = sorted(outcomes(packages))
    Random(seed).shuffle(names)
    return names[:size]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--sample", type=int, help="run only this many mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()

    packages, os.environ["PYTEST_ADDOPTS"] = PARTS[options.part]
    shutil.rmtree("mutants", ignore_errors=True)
    names = [f"{package}.*" for package in packages]
    if options.sample:
        names = sample(packages, options.sample, options.seed)
    subprocess.run([MUTMUT, "run", "--max-children", str(options.jobs), *names], check=True)

    found = outcomes(packages)
    for name, outcome in found.items():
        if outcome not in ("killed", "not checked"):
            print(f"{outcome}: {name}")
    print(f"{options.part}, {len(found)} mutants (`mutmut show NAME` prints one):")
    for outcome, count in Counter(found.values()).most_common():
        print(f"{count:6} {outcome}")


if __name__ == "__main__":
    main()
