"""Step 1: from bytes to plain text, however the file was saved or pasted."""
