"""Floating-point solvers. They only suggest digits, so any of them may be wrong or may fail."""
