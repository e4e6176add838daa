"""Periods as a list, a table or structured data."""
