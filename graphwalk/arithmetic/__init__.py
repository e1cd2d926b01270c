"""Exact numbers, arrays of them, and expressions. Nothing here knows of graphs."""
