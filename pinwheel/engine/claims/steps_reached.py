"""Which properties a variant can break: those that reach a step which it overrides."""

from contextlib import suppress
from functools import cache, partial
from itertools import islice

from pinwheel import exact
from pinwheel.engine.claims.registry import Property
from pinwheel.engine.generating import as_an_example
from pinwheel.engine.mutants import faulty_solver
from pinwheel.engine.variants import STEPS, overridden
from pinwheel.reductions import Construction


@cache
def steps_used(prop: Property) -> frozenset[str]:
    """The steps that a property reaches on the paper's construction."""
    reached = set()

    class Watched(Construction):
        def __getattribute__(self, name: str) -> object:
            reached.add(name)
            return super().__getattribute__(name)

    # The first few small cases include a yes-instance, which goes through every branch.
    domain = prop.domain
    least = [domain.scale.case(domain.scale.least)] if domain.scale else []
    for case in [*islice(domain.exhaustive(), 10)] or [*islice(domain.landmarks(), 1), *least]:
        with suppress(Exception):  # the run itself reports what fails
            work = partial(prop.function, construction=Watched(), **case)
            as_an_example(work) if prop.file else work()
    return STEPS & reached


def is_exposed(prop: Property, construction: Construction) -> bool:
    if faulty_solver(construction):
        return not vars(exact).keys().isdisjoint(prop.function.__code__.co_names)
    changed = overridden(construction)
    return bool(changed and prop.concerns_construction and steps_used(prop) & changed)
