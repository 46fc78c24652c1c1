"""What the fire measures cost: on one voyage, and on random voyages as in the paper's section 5."""
