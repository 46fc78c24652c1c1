"""Free packing, improved by ruin and recreate."""
