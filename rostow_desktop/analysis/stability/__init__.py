"""How the ship floats: her condition on each leg, and its limits."""
