"""Reading and writing files. Whatever is wrong with one is a `BadInput` that says where.

`periods.read_periods` and `sources.read_source` take a file through four steps:

1. `decoding/` turns bytes into plain text, and takes off Markdown and LaTeX.
2. `recognition` names the form of that text, from its content alone.
3. `reading/` has a reader for each form.
4. `reporting` is how every step speaks: a note for what was assumed or passed over, and a refusal
   that names both readings where there are two.

Every step keeps line numbers, so a message points into the file as the user sees it.
"""
