"""The methods for lists whose tasks have room to move: packing below density one, covering above.

`states.py` is the one complete method that needs no solver, but it suits only a few tasks.
`search.py` and `covering.py` apply it to a list and to shorter lists that are made from it.
`beam.py`, `holes.py` and `rounding.py` look for schedules of long lists, and `windows.py` asks z3.
"""

from pinwheel.import_paths import moved_members

__getattr__ = moved_members(__name__)
