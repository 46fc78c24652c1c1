"""The rules of a sound plan, and the checker that applies them."""
