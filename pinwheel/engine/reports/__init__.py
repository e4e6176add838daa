"""Writing the text at the end of a run: the evidence for each claim, or what broke."""
