"""Reading and writing files. Whatever is wrong with a file is raised as `BadInput`.

There is a reader for each kind of content: `periods`, `schedules`, `formulas`, and `sources` for
whatever a reduction starts from. They share these steps:

- `files` turns bytes into text, and `markup` takes Markdown and LaTeX off it.
- `literals` reads text with brackets, such as JSON, and `tables` reads text with rows.
- `labels` says what a key or the heading of a column means.

Every step keeps each line where it is, so that a message can give its true number. A reader takes
a function `note`, which it calls to tell the user what it assumed. docs/formats.md lists the forms.
"""
