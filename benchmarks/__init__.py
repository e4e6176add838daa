"""Measurements of speed and memory. The tests time nothing."""
