"""The ship's condition beside the decks: how she floats, her tanks, and finding ballast."""
