"""State reduction, which all three arithmetics run: one plan, and the rings that it runs in."""
