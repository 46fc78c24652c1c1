"""The open project and what has been found about it."""
