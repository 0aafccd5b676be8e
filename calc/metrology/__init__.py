"""Uncertainty budgets, fits, rounding and traceability, for any kind of measurement."""
