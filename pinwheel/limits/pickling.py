"""Work as bytes for a fresh interpreter, which never runs the user's script again."""

import sys
import threading
from functools import lru_cache
from io import BytesIO
from types import FunctionType
from typing import Any

import cloudpickle

_CACHED = type(lru_cache(len))
_MADE_ANEW = {
    type(threading.Lock()): threading.Lock,
    type(threading.RLock()): threading.RLock,
    threading.local: threading.local,
}


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Adds what fills a user's script and its Hypothesis strategies: caches and locks."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) in _MADE_ANEW:
            return _MADE_ANEW[type(value)], ()
        if isinstance(value, type | FunctionType | _CACHED) and _is_private(value.__module__):
            cloudpickle.register_pickle_by_value(sys.modules[value.__module__])
            if isinstance(value, _CACHED):
                return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _cached(function: Any, parameters: dict[str, Any]) -> object:
    return lru_cache(**parameters)(function)


@lru_cache(maxsize=1024)
def _is_private(name: str) -> bool:
    """Whether the module is a script, or a file that was loaded by its path."""
    top = (name or "").partition(".")[0]
    if name not in sys.modules or top in ("pinwheel", *sys.stdlib_module_names):
        return name == "__main__"
    finders = (finder for finder in sys.meta_path if "_pytest" not in type(finder).__module__)
    return top == "__main__" or not any(finder.find_spec(top, None) for finder in finders)


def pickled(work: object) -> bytes:
    _Pickler(stream := BytesIO()).dump(work)
    return stream.getvalue()


def why_unsendable(work: object) -> str:
    """Empty if it can be pickled."""
    try:
        pickled(work)
    except Exception as error:
        return str(error) or type(error).__name__
    return ""
