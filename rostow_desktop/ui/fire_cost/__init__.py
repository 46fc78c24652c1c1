"""What the fire measures cost on this voyage."""
