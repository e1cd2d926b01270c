"""Benchmarks and the audit. `scripts/benchmark` runs them, and docs/ holds their results."""
