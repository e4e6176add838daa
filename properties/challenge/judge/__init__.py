"""Trying one source instance, in a process of its own where a user's code can do no harm."""
