"""Forms that edit the fields of a value."""
