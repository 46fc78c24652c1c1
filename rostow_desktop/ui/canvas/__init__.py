"""The view of the decks."""
