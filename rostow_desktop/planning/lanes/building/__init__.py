"""Fills a surface row by row, in an order in which each row can be driven in."""
