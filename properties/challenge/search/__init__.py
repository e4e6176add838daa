"""Which source instance to try next: to find a counterexample, and then to shrink it."""
