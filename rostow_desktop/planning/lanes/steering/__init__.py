"""How a vehicle gets from a lane to a ramp: turns, straight runs, and what they sweep."""
