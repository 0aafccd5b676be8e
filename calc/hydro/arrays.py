"""The type that every function here takes and returns."""

from typing import Any

type Array = Any
"""A float, a NumPy array, or any number that passes through NumPy's functions."""
