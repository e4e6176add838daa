"""The machinery that tries a reduction on instances.

It serves two kinds of run. `claims/` and `plugin/` test the paper's lemmas under pytest.
`challenge/` only compares the answer of each source with that of its output. Both use `sources/`,
which describes each problem, and the files here, which generate, shrink and save cases.
"""
