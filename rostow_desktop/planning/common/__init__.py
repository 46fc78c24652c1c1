"""What the planning methods share."""
