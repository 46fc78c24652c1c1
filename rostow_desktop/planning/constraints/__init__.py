"""The rules as the planner keeps them."""
