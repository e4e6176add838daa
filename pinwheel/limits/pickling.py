"""Turns work and its results into bytes, for the pipes between a parent and its worker.

Plain pickle sends a function or a class *by name*, and the receiver imports it. That fails for one
that is defined in a user's script, since a worker never runs the script. cloudpickle sends such a
thing *by value*, with its code, and the worker gets a copy.

A reply may hold an object of such a copied class. The parent must then get an object of its own
class, so that `isinstance` and `==` work. So each copied class travels with a *ticket*, and a reply
names it by that ticket.
"""

import os
import pickle
import sys
import threading
from functools import lru_cache
from io import BytesIO
from types import FunctionType
from typing import Any

import cloudpickle

_Ticket = tuple[int, int]  # the sender's process id, and the `id` that the class has there

_CACHED_FUNCTION = type(lru_cache(len))
# These cannot be pickled, and the receiver can as well have new ones.
_MADE_ANEW = {
    type(threading.Lock()): threading.Lock,
    type(threading.RLock()): threading.RLock,
    threading.local: threading.local,
}

_class_with_ticket: dict[_Ticket, type] = {}  # those that this process has sent or received
_ticket_from_parent: dict[type, _Ticket] = {}  # those that it has received


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle, extended to the locks and caches that scripts and their strategies hold."""

    def __init__(self, stream: BytesIO) -> None:
        super().__init__(stream)
        self.copied_classes: list[type] = []

    def reducer_override(self, value: Any) -> Any:
        """Say how to rebuild a value: pickle calls this for all but the plainest ones."""
        if type(value) in _MADE_ANEW:
            return _MADE_ANEW[type(value)], ()
        is_code = isinstance(value, type | FunctionType | _CACHED_FUNCTION)
        if is_code and _cannot_be_imported(value.__module__):
            cloudpickle.register_pickle_by_value(sys.modules[value.__module__])
            if isinstance(value, _CACHED_FUNCTION):
                return _with_cache, (value.__wrapped__, value.cache_parameters())
        recipe = super().reducer_override(value)
        if isinstance(value, type) and recipe is not NotImplemented:  # that would mean "by name"
            self.copied_classes.append(value)
        return recipe


class _ReplyPickler(_Pickler):
    """Names by its ticket each class that came from the parent.

    Were it sent back by value, cloudpickle would overwrite the methods of the parent's class with
    copies, which no longer see the script's variables.
    """

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, type) and value in _ticket_from_parent:
            return _class_for, (_ticket_from_parent[value],)
        return super().reducer_override(value)


def _with_cache(function: Any, parameters: dict[str, Any]) -> object:
    return lru_cache(**parameters)(function)


def _class_for(ticket: _Ticket) -> type:
    return _class_with_ticket[ticket]


@lru_cache(maxsize=1024)
def _cannot_be_imported(module: str) -> bool:
    """Whether a new interpreter would fail to find this loaded module by its name.

    That is so for a script, and for a file that was loaded by its path.
    """
    package = (module or "").partition(".")[0]
    if module not in sys.modules or package in ("pinwheel", *sys.stdlib_module_names):
        return module == "__main__"
    if package == "__main__":
        return True
    # pytest's own finder knows the test files, but a worker does not have that finder.
    finders = [finder for finder in sys.meta_path if "_pytest" not in type(finder).__module__]
    return not any(finder.find_spec(package, None) for finder in finders)


def pickled(work: object) -> bytes:
    """Return bytes from which `pickle.loads` rebuilds the object, in any process."""
    stream = BytesIO()
    _Pickler(stream).dump(work)
    return stream.getvalue()


def why_unsendable(work: object) -> str:
    """Return the reason why the object cannot be sent to a worker, or "" if it can."""
    try:
        pickled(work)
    except Exception as error:
        return str(error) or type(error).__name__
    return ""


def pickled_order(order: object) -> bytes:
    """Pickle something for a worker, followed by a ticket for each class that it copies."""
    stream = BytesIO()
    pickler = _Pickler(stream)
    pickler.dump(order)
    tickets = {(os.getpid(), id(copied)): copied for copied in pickler.copied_classes}
    _class_with_ticket.update(tickets)
    pickler.dump(tickets)  # a pickler remembers what it has written, so no class is sent twice
    return stream.getvalue()


def unpickled_order(data: bytes) -> Any:
    """In a worker, rebuild what `pickled_order` was given, and keep the tickets for the replies."""
    unpickler = pickle.Unpickler(BytesIO(data))
    order = unpickler.load()
    for ticket, copied in unpickler.load().items():
        _class_with_ticket[ticket] = copied
        _ticket_from_parent[copied] = ticket
    return order


def pickled_reply(reply: object) -> bytes:
    """In a worker, pickle something for the parent, which reads it with plain pickle."""
    stream = BytesIO()
    _ReplyPickler(stream).dump(reply)
    return stream.getvalue()
