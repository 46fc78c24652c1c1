"""Ships to start from, each laid out for the particulars given."""
