"""A 3DM instance as rows or structured data."""
