"""Dangerous goods in a plan: their faults, where they may not stand, warnings and the manifest."""
