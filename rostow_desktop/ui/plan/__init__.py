"""The Plan page: making a plan, reading it, and changing it by hand."""
