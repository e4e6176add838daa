"""What the user reads at the end: the evidence, or what broke."""
