"""The printed plan. Pages are laid out in points, and painted to a PDF or a preview."""
