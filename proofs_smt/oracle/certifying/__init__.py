"""Turns the outline of a no into a certificate. Start reading at `documents.py`.

Nothing here has to be trusted, since the checker in `pinwheel.refutations` has the last word.
"""
