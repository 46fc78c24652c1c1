"""Re-planning with few changes, under the driving rule."""
