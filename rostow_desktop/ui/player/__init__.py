"""Plays a port call, unit by unit."""
