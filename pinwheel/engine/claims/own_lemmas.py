"""What `@claim` needs in a user's test file: a new claim, a domain, and the pytest plugin.

`@claim` runs a lemma itself, and not through the `@given` below it. So whatever Hypothesis's
decorators ask for must be read here and done by us, or else refused. It must never be dropped.

A *claim* is one statement with a label, and a *domain* is the set of cases that its function is
tried on.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from inspect import (
    getdoc,
    isasyncgenfunction,
    iscoroutinefunction,
    isgeneratorfunction,
    signature,
)
from pathlib import Path
from typing import Any

import hypothesis

from pinwheel.engine.claims.domains import Case, Domain, cases
from pinwheel.engine.labels import CLAIMS, Claim
from pinwheel.import_paths import OUR_FOLDERS

Function = Callable[..., str | None]

_PLUGIN = "pinwheel.engine.plugin.hooks"
# The settings that can change whether a test passes. The others concern its database and output.
_SETTINGS = ("max_examples", "deadline", "phases", "suppress_health_check", "backend")


def users_file(module: dict[str, Any]) -> str:
    """The file of the module with these globals, or "" if it is one of the project's own."""
    file = module.get("__file__", "<input>")
    return "" if str(Path(file).resolve()).startswith(OUR_FOLDERS) else str(file)


def enter(
    label: str, place: str, function: Function, statement: str, rests_on: Sequence[str]
) -> None:
    """Enter a user's lemma as a claim. If a claim has this label already, keep that one.

    `place` is the name of the user's file. The claim's words are `statement`, or else the
    function's docstring, or else its name.
    """
    rests_on = (rests_on,) if isinstance(rests_on, str) else tuple(rests_on)
    for other in rests_on:
        if other not in CLAIMS:
            raise KeyError(f"{label} rests on {other}, which is no label; see `pinwheel claims`")
    named = function.__name__.removeprefix("test_").replace("_", " ")
    words = " ".join((statement or getdoc(function) or named).split())
    CLAIMS.setdefault(label, Claim(label, place, label, words, rests_on, "", is_own=True))


def with_domain(decorated: Function, domain: Domain | None) -> tuple[Function, Domain]:
    """Return the function without any `@given` around it, and what it is to be tried on.

    Raises `TypeError` for a function that could pass without being checked as it is written.
    """
    function = decorated
    if hypothesis.is_hypothesis_test(decorated):
        if domain:
            raise TypeError(f"{decorated.__name__} has both a domain and @given; keep one")
        function, domain = _taken_out_of_given(decorated)
    _refuse_if_never_run(function)

    parameters = signature(function).parameters
    wanted = {name for name, p in parameters.items() if p.default is p.empty} - {"construction"}
    domain = domain or _domain_by_name(wanted)
    if not isinstance(domain, Domain):
        raise TypeError("a domain comes from properties.domains, as in cases(graph=yes_graphs())")
    if domain.arguments and not wanted <= set(domain.arguments) <= parameters.keys():
        raise TypeError(
            f"{function.__name__} takes ({', '.join(parameters)}), but its domain gives "
            f"({', '.join(domain.arguments)}); only `construction` may be added"
        )
    names = [name for name in parameters if name in domain.arguments]
    return function, _with_decorators_of(decorated, domain, names)


def _domain_by_name(parameters: set[str]) -> Domain:
    """Choose one of the paper's domains by the names of a function's parameters.

    It is formulas if one is called `formula`, or else 3DM instances if one is called `source`, or
    else graphs.
    """
    papers = import_module("pinwheel.properties.domains")
    name = "THREE_DMS" if "source" in parameters else "GRAPHS"
    domain: Domain = getattr(papers, "FORMULAS" if "formula" in parameters else name)
    return domain


def _taken_out_of_given(test: Any) -> tuple[Function, Domain]:
    """The function that `@given` wraps, and its strategies as a domain."""
    if hypothesis.is_hypothesis_test(getattr(test, "__wrapped__", None)):
        raise TypeError(
            f"{test.__name__} has a decorator between @claim and @given, which @claim would not "
            "run; move it below @given"
        )
    try:
        return test.hypothesis.inner_test, cases(**test.hypothesis._given_kwargs)
    except (AttributeError, TypeError):
        raise TypeError(
            f"@claim cannot read the @given of {test.__name__} under Hypothesis "
            f"{hypothesis.__version__}. Check the arguments of @given, or give the strategies to "
            "@claim, as in @claim(label, cases(x=integers())) with `cases` from "
            "pinwheel.properties.domains"
        ) from None


def _refuse_if_never_run(function: Function) -> None:
    """Raise `TypeError` for a generator or an async function, whose body a call does not run."""
    if isgeneratorfunction(function):
        what = "a generator"
    elif iscoroutinefunction(function) or isasyncgenfunction(function):
        what = "async"
    else:
        return
    raise TypeError(f"{function.__name__} is {what}, so calling it would check nothing")


def _with_decorators_of(test: Function, domain: Domain, names: list[str]) -> Domain:
    """Add to the domain what `@example`, `@settings` and `@seed` have noted on the function."""
    if not any("hypothesis" in attribute for attribute in vars(test)):
        return domain
    _require_known_attributes()
    if getattr(test, "_hypothesis_internal_use_reproduce_failure", None):
        raise TypeError(f"{test.__name__} has @reproduce_failure; with @claim, use --replay")
    # Decorators apply from the bottom up, and the examples are to be tried from the top down.
    written = reversed(getattr(test, "hypothesis_explicit_examples", []))
    examples = [_case_of(example, test, names) for example in written]

    own = getattr(test, "_hypothesis_internal_use_settings", None) or hypothesis.settings()
    usual = hypothesis.settings()
    settings = {
        key: getattr(own, key) for key in _SETTINGS if getattr(own, key) != getattr(usual, key)
    }
    seed = getattr(test, "_hypothesis_internal_use_seed", None)
    if seed is None and own.derandomize and not usual.derandomize:
        # `derandomize=True` asks for the same cases in every run, which a fixed seed gives.
        seed = 0
    seed = None if seed is None else str(seed)
    return replace(domain, examples=examples, settings=settings, seed=seed)


def _case_of(example: Any, test: Function, names: list[str]) -> Case:
    """Turn one `@example` into a case. `names` are the parameters that it must give, in order."""
    if example.raises is not None:
        raise TypeError(f"{test.__name__} has an @example(...).xfail(), which @claim cannot run")
    case = dict(example.kwargs)
    if len(example.args) == len(names):
        case.update(zip(names, example.args, strict=True))
    if case.keys() != set(names):
        raise TypeError(f"an @example of {test.__name__} must give exactly ({', '.join(names)})")
    return case


def _require_known_attributes() -> None:
    """Refuse a release of Hypothesis whose decorators no longer leave what is read above.

    Those attributes are private. If one were renamed, we would take its decorator to be absent.
    """

    @hypothesis.reproduce_failure("0", b"")
    @hypothesis.seed(7)
    @hypothesis.settings(max_examples=7)
    @hypothesis.example(7)
    def probe(number: int) -> None: ...

    noted = vars(probe)
    try:
        (example,) = noted["hypothesis_explicit_examples"]
        is_known = (
            (example.args, example.kwargs, example.raises) == ((7,), {}, None)
            and noted["_hypothesis_internal_use_settings"].max_examples == 7
            and noted["_hypothesis_internal_use_seed"] == 7
            and noted["_hypothesis_internal_use_reproduce_failure"]
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        is_known = False
    if not is_known:
        raise TypeError(
            f"@claim cannot read the decorators of Hypothesis {hypothesis.__version__}; give the "
            "strategies to @claim, as in @claim(label, cases(x=integers())), and use no others"
        )


def ask_for_plugin(module: dict[str, Any]) -> None:
    """Name our pytest plugin in the user's module, so that their project needs no conftest.py."""
    named = module.get("pytest_plugins", [])
    named = named.split(",") if isinstance(named, str) else list(named)
    module["pytest_plugins"] = list(dict.fromkeys([*named, _PLUGIN]))
