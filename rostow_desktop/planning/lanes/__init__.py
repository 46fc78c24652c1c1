"""Stows cargo in straight lanes, with a route for every unit."""
