"""The order of work at each port."""
