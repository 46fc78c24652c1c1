"""The Ship page: drawing and editing a ship."""
