"""Which of a construction's steps a property calls, and so which properties a variant can break.

A *step* is a method of the construction, and a *variant* is a construction with some steps changed.
"""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import cache, partial
from itertools import islice
from random import Random
from typing import Any

from pinwheel import exact
from pinwheel.engine.claims.domains import Case, Domain
from pinwheel.engine.claims.registry import Property
from pinwheel.engine.generating import as_an_example
from pinwheel.engine.mutants import faulty_solver
from pinwheel.engine.variants import STEPS, overridden
from pinwheel.reductions import Construction

# The first ten enumerated cases include a yes and a no, so they take each branch of a property.
_CASES = 10


def steps_called(work: Callable[[Construction], object], construction: Construction) -> list[str]:
    """Run `work` on a copy of the construction, and list the steps that it calls, in order.

    Each step is listed once, and whatever the work raises is dropped. The properties cache results
    for each construction object. The copy is a new object, so no cached result hides a call.
    """
    watched, called = copy(construction), dict[str, None]()

    def noting(name: str, step: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        called[name] = None
        return step(*arguments, **named)

    for name in STEPS:
        vars(watched)[name] = partial(noting, name, getattr(watched, name))
    with suppress(Exception, SystemExit):
        work(watched)
    return list(called)


def call(prop: Property, case: Case, construction: Construction) -> None:
    """Call a property's function on one case."""
    work = partial(prop.function, construction=construction, **case)
    if prop.file:
        as_an_example(work)
    else:
        work()


@cache
def steps_used(prop: Property, most_cases: int = _CASES) -> frozenset[str]:
    """The steps that a property calls on its first few cases, with the paper's construction."""
    paper, first = Construction(), _first_cases(prop.domain)[:most_cases]
    called = (steps_called(partial(call, prop, case), paper) for case in first)
    return frozenset().union(*called)


def _first_cases(domain: Domain) -> list[Case]:
    """A few cases that are quick to try."""
    found = list(islice(domain.exhaustive(), _CASES))
    if found:
        return found
    if domain.scale:
        return [domain.scale.case(domain.scale.least)]
    for sampler in domain.samplers.values():
        # Only one case is needed, so the first sampler is asked for a tiny share of a batch.
        return [sampler.draw(Random(0), 0.002, Construction()).cases[0].case]
    return list(islice(domain.landmarks(), 1))


def is_exposed(prop: Property, construction: Construction, most_cases: int = _CASES) -> bool:
    """Whether the property calls something that this variant changes, on its first few cases."""
    if faulty_solver(construction):
        # This mutant breaks `pinwheel.exact`, so look for a name from there in the property's code.
        return not vars(exact).keys().isdisjoint(prop.function.__code__.co_names)
    changed = overridden(construction)
    return bool(changed and prop.concerns_construction and steps_used(prop, most_cases) & changed)
