"""Rostow, a stowage planner for Ro-Ro ships."""

__version__ = "0.1.0"
