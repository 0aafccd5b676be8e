"""Measurements of speed and of false alarms. Not part of the package."""
