"""Making a plan: cells, the MILP, the search and its worker processes."""
