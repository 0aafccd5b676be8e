"""The quality manager's review: one web page, and budgets as a live spreadsheet."""
