"""Edits to the ship."""
