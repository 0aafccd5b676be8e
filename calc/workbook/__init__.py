"""Cells to a typed Campaign. The only reader of spreadsheets and logs."""
