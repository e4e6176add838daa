"""What the `dense` and `sparse` methods share: effort, queries to z3, and cuts of classes."""
