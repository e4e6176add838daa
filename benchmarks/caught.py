"""Rewrites `properties/mutants/caught.json`: for each fault, the claims that catch it with seed 0.

The map of the proof shows that table, and the tests try each fault's first claim first. Run this
after adding a mutant or a claim. With names as arguments, only those mutants are run again.
"""

import json
import subprocess
import sys

from pinwheel.engine.mutants import CAUGHT, catalogue, claims_that_catch


def main() -> None:
    faults = [name for name, mutant in catalogue().items() if not mutant.harmless]
    command = [sys.executable, "-m", "pinwheel", "mutants", "--seeds", "1", "--json"]
    output = subprocess.run([*command, *(sys.argv[1:] or faults)], stdout=subprocess.PIPE).stdout
    table = claims_that_catch() | {row["name"]: row["claims"] for row in json.loads(output)}
    rows = ",\n".join(f" {json.dumps(name)}: {json.dumps(table[name])}" for name in faults)
    CAUGHT.write_text(f"{{\n{rows}\n}}\n", "utf-8")


if __name__ == "__main__":
    main()
