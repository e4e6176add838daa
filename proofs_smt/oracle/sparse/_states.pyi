"""The types of the compiled state search. `_states.c` has the code, and `states.py` the words."""

def start(
    periods: tuple[int, ...],
    buckets: int,
    memory: int,
    covering: bool,
    trailing: bool,
    tallying: bool,
    /,
) -> object: ...
def advance(search: object, steps: int, table_rows: int, /) -> bytes | None: ...
def trail(search: object, /) -> bytes: ...
