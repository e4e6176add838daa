"""`pinwheel test`."""

import ast
import os
from pathlib import Path

import click

from pinwheel.cli.terminal import note

# Whatever the current folder holds, its configuration and conftest files are not ours.
_ISOLATED = (
    *("-p", "pinwheel.engine.plugin.hooks", "--installed-properties", "--noconftest"),
    f"--config-file={os.devnull}",
)
_CHOOSE_WORKERS = ("-n", "--numprocesses", "--tx", "--pdb", "--replay", "--co")
_TAKE_FILES = ("--construction", "--replay", "--map")


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.argument("arguments", metavar="[PYTEST ARGUMENTS]", nargs=-1, type=click.UNPROCESSED)
def test(arguments: tuple[str, ...]) -> int:
    """Run the properties, from any folder, on all cores.

    Takes pytest's arguments, and --mutant NAME, --construction FILE.py, --replay FILE, --shrink
    SECONDS and --map PAGE.html. A test file of your own is run in place of the paper's claims.

    \b
    Examples:
      pinwheel test --hypothesis-profile quick
      pinwheel test --construction variant.py -x
      pinwheel test test_my_lemmas.py
      pinwheel test --replay counterexamples/marker-gcd-1a2b3c.json
    """
    import pytest

    given: list[str] = []
    for argument in arguments:
        # On its own, a path would look like a test to pytest, and xdist would refuse to send it.
        if given and given[-1] in _TAKE_FILES:
            given[-1] += f"={argument}"
        elif _is_variant(argument):
            note(f"{argument} holds a variant and no tests, so it is taken as --construction")
            given.append(f"--construction={argument}")
        else:
            given.append(argument)
    options = {a.partition("=")[0] if a.startswith("--") else a[:2] for a in given}
    if options.isdisjoint((*_CHOOSE_WORKERS, "--collect-only")):
        given += ["-n", "auto"]
    # Tests are named relative to the root. Workers elsewhere must agree on the names, so they get
    # the folder of the null device, which holds nobody's installation.
    defaults = ["--dist=load"] if "--tx" in options else ["--rootdir=."]
    # A cache apart from that of the user's own tests, so that neither --lf sees the other's.
    defaults += [f"--override-ini=cache_dir={Path('.pytest_cache/pinwheel').absolute()}"]
    return int(pytest.main([*_ISOLATED, *defaults, *given]))


def _is_variant(argument: str) -> bool:
    if not argument.endswith(".py") or Path(argument).name.startswith("test_"):
        return False
    try:
        nodes = list(ast.walk(ast.parse(Path(argument).read_bytes())))
    except (OSError, SyntaxError, ValueError):  # pytest will say what is wrong with it
        return False
    names = [getattr(node, "name", "") or "" for node in nodes]
    bases = [ast.unparse(base) for node in nodes for base in getattr(node, "bases", ())]
    has_tests = any(name == "claim" or name.startswith("test") for name in names)
    return not has_tests and any(base.endswith(("Construction", "Reduction")) for base in bases)
