"""What tries a construction on instances, for the pytest run and for `challenge` alike.

`sources/` describes each problem. The files here generate, shrink and save cases of any of them.
`claims/` asks the paper's lemmas about those cases, and `challenge/` asks only for the answers.
"""
