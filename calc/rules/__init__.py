"""Checks that hold for every method."""
