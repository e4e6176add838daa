"""The methods for lists whose tasks have room to move: packing below density one, covering above.

`states.py` has the state search. It is the one method here that needs no solver and can settle any
list within its limits, but it suits only a few tasks. `search.py` (for packing) and `covering.py`
apply it to a list and to shorter lists that are made from it. `beam.py`, `holes.py` and
`rounding.py` look for schedules of long lists, and `windows.py` asks z3.
"""

from pinwheel.import_paths import moved_members

# Names that earlier releases had in this package can still be looked up here.
__getattr__ = moved_members(__name__)
