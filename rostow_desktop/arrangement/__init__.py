"""The general arrangement of a ship: ramps with what they take up, and ships to start from."""
