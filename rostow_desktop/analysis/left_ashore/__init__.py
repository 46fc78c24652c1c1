"""Why cargo is shut out."""
