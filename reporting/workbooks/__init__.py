"""Blank and example workbooks, and their reference page, from the sheets' declarations."""
