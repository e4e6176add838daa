"""Turns the outline of a no into a certificate. Start reading at `documents.py`.

An *outline* names the rules that lead to a no (see `shared/arguments.py`). A *certificate* is the
whole proof, in the format of docs/certificates.md. Nothing here has to be trusted, since every
certificate is checked by the *checker* in `pinwheel.refutations` before it is returned.
"""
