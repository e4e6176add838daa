"""Where tasks have room to move: packing below density one, and covering above it."""

from pinwheel.import_paths import moved_members

__getattr__ = moved_members(__name__)
