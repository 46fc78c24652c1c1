"""Rule 10: how vehicles steer, the replay of their routes, and the search for missing ones."""
