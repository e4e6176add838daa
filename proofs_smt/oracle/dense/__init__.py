"""Where every task has a residue class: density one, and exact packing at any density."""
