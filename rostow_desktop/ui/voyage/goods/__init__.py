"""Entering the dangerous goods of a booking."""
