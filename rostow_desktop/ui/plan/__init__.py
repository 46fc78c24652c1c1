"""The Stowage page: making a plan, reading it, and changing it by hand."""
