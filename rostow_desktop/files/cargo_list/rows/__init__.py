"""The rows of a list: which are cargo, and the booking that each gives."""
