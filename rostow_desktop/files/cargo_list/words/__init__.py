"""The words of cargo lists, and what they say within a cell."""
