"""The names of the steps of a challenge, and which of their faults are not the user's.

Here a *step* is one call that a worker makes under a time limit. A *fault* is a step that gave no
usable result. A *decider* is the function with which a user's own problem answers an instance.
"""

from pinwheel.engine.sources import Answer
from pinwheel.engine.user_code import Failed as Failed
from pinwheel.engine.user_code import Fault
from pinwheel.engine.user_code import fault_of as fault_of

# A step that runs a user's map has that method's name. These are the others.
SOLVING, DRAWING = "our solver", "our sampler"  # which run no code of a user's
LOADING, DECIDING, PREPARING = "loading the file", "the decider of", "getting a solution for"


def as_unknown(fault: Fault) -> Answer | None:
    """Turn a fault that is not the reduction's into an unknown answer. Return None for any other.

    Two kinds of fault say nothing about the reduction: any failure of our own solver or sampler,
    and a user's decider that runs out of time or memory, since deciding may take exponential time.
    """
    if fault.step in (SOLVING, DRAWING) or (fault.step.startswith(DECIDING) and fault.is_resource):
        return Answer(None, reason=f"{fault.step} {fault.detail}", may_yield=True)
    return None
