"""Deck outlines from DXF drawings."""
