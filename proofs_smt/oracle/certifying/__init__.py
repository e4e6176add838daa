"""Turns the outline of a no into a certificate. Nothing here is trusted: the checker decides."""
