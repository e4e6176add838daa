"""The first plugin of `pinwheel test`, and so the first of our code that each worker runs."""

from pinwheel.import_paths import prefer_ours

prefer_ours()
