"""The first plugin of `pinwheel test`, and so the first of our code that each worker runs."""

from pinwheel.siblings import prefer_ours

prefer_ours()
