"""The theorem under a proof checker, and the ways to run that checker."""
