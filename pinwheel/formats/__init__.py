"""Reading and writing files. Whatever is wrong with one is a `BadInput` that says where.

The readers are `periods`, `sources` and `schedules`. Each takes the same steps: `files` decodes,
`markup` takes off Markdown and LaTeX, `literals` reads brackets and `tables` rows, and `labels`
says what a key or a heading means. Every step keeps line numbers, for `reporting`.
"""
