"""The exact arithmetic: integers over one denominator, proved by substitution."""
