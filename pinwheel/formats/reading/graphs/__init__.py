"""Graphs as other tools write them. Every reader ends in `nodes.graph_of`."""
