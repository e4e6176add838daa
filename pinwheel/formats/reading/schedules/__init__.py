"""Readers for schedules as people write them."""
