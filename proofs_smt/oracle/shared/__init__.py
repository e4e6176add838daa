"""What both regimes use: the measure of effort, queries to z3, and the cutting of classes."""
