"""Exact verdicts on numbers from elsewhere, and the likely cause when they are wrong."""
