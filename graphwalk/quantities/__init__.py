"""The quantities of a walk. Each finds the states that matter, states a system, and solves it."""
