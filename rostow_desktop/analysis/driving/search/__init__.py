"""Finds routes that a plan lacks. A search that fails proves nothing."""
