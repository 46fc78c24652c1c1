"""Whether, and by which way, a unit can reach the shore."""
