"""`pinwheel test`."""

import os

import click

# Whatever the current folder holds, its configuration and conftest files are not ours.
_ISOLATED = (
    *("-p", "properties.harness.plugin", "--installed-properties"),
    *("-p", "no:cacheprovider", "--noconftest", "--assert=plain"),
    f"--config-file={os.devnull}",
)
_CHOOSE_WORKERS = ("-n", "--numprocesses", "--tx", "--pdb", "--replay", "--co")
_TAKE_FILES = ("--construction", "--replay")


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.argument("arguments", metavar="[PYTEST ARGUMENTS]", nargs=-1, type=click.UNPROCESSED)
def test(arguments: tuple[str, ...]) -> int:
    """Run the properties, from any folder, on all cores.

    Takes pytest's arguments, and --mutant NAME, --construction FILE.py and --replay FILE.

    \b
    Examples:
      pinwheel test --hypothesis-profile quick
      pinwheel test --construction variant.py -x
      pinwheel test --replay counterexamples/marker-gcd-1a2b3c.json
    """
    import pytest

    given: list[str] = []
    for argument in arguments:
        # On its own, a path would look like a test to pytest, and xdist would refuse to send it.
        if given and given[-1] in _TAKE_FILES:
            given[-1] += f"={argument}"
        else:
            given.append(argument)
    options = {a.partition("=")[0] if a.startswith("--") else a[:2] for a in given}
    if options.isdisjoint((*_CHOOSE_WORKERS, "--collect-only")):
        given += ["-n", "auto"]
    # Tests are named relative to the root. Workers elsewhere must agree on the names, so they get
    # the folder of the null device, which holds nobody's installation.
    defaults = ["--dist=load"] if "--tx" in options else ["--rootdir=."]
    return int(pytest.main([*_ISOLATED, *defaults, *given]))
