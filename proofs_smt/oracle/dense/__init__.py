"""Where every task has a residue class: density one, and exact packing at any density."""

from pinwheel.import_paths import moved_members

__getattr__ = moved_members(__name__)
