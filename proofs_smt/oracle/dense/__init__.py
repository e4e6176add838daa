"""The methods for lists in which each task keeps to one residue class.

That holds in exact packing by definition, and at density one by the paper's Lemma 2.2. `search.py`
is for tasks that fill all their slots, and `slack.py` for tasks that leave some idle. The other
files are the methods that those two try. `shared/fillings.py` defines the words class, cut and
filling.
"""

from pinwheel.import_paths import moved_members

# Names that earlier releases had in this package can still be looked up here.
__getattr__ = moved_members(__name__)
