"""Step 3: a reader for each form.

`cells`, `literals` and `fields` know syntax only. The folders know what is being described.
"""
