"""The search's moves: what is taken out of a stow, and how it is built again."""
