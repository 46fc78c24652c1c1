"""Bringing in a cargo list."""
