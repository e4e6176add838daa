"""What `@claim` needs in a user's test file: a new claim, a domain, and the pytest plugin."""

from collections.abc import Callable, Sequence
from importlib import import_module
from inspect import getdoc, signature
from pathlib import Path
from typing import Any

from pinwheel.engine.claims.domains import Domain, cases
from pinwheel.engine.labels import CLAIMS, Claim
from pinwheel.import_paths import OUR_FOLDERS

Function = Callable[..., str | None]

_PLUGIN = "pinwheel.engine.plugin.hooks"


def users_file(module: dict[str, Any]) -> str:
    """Empty for the project's own files, in which a new label can only be a misspelled one."""
    file = module.get("__file__", "<input>")
    return "" if str(Path(file).resolve()).startswith(OUR_FOLDERS) else str(file)


def enter(
    label: str, place: str, function: Function, statement: str, rests_on: Sequence[str]
) -> None:
    """A label that is already known keeps its claim, and so gains a further property."""
    rests_on = (rests_on,) if isinstance(rests_on, str) else tuple(rests_on)
    for other in rests_on:
        if other not in CLAIMS:
            raise KeyError(f"{label} rests on {other}, which is no label; see `pinwheel claims`")
    named = function.__name__.removeprefix("test_").replace("_", " ")
    words = " ".join((statement or getdoc(function) or named).split())
    CLAIMS.setdefault(label, Claim(label, place, label, words, rests_on, "", is_own=True))


def with_domain(function: Function, domain: Domain | None) -> tuple[Function, Domain]:
    """The function without any `@given` around it, and what it ranges over."""
    if handle := getattr(function, "hypothesis", None):
        if domain:
            raise TypeError(f"{function.__name__} has both a domain and @given; keep one")
        function, domain = handle.inner_test, cases(**handle._given_kwargs)
    parameters = signature(function).parameters
    wanted = {name for name, p in parameters.items() if p.default is p.empty} - {"construction"}
    if not domain:
        papers = import_module("pinwheel.properties.domains")
        domain = papers.THREE_DMS if "source" in wanted else papers.GRAPHS
    if not isinstance(domain, Domain):
        raise TypeError("a domain comes from properties.domains, as in cases(graph=yes_graphs())")
    if domain.arguments and not wanted <= set(domain.arguments) <= parameters.keys():
        raise TypeError(
            f"{function.__name__} takes ({', '.join(parameters)}), but its domain gives "
            f"({', '.join(domain.arguments)}); only `construction` may be added"
        )
    return function, domain


def ask_for_plugin(module: dict[str, Any]) -> None:
    """pytest loads the plugins that a test module names, so the file needs no conftest.py."""
    named = module.get("pytest_plugins", [])
    named = named.split(",") if isinstance(named, str) else list(named)
    module["pytest_plugins"] = list(dict.fromkeys([*named, _PLUGIN]))
