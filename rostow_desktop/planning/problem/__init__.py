"""The parts of a stowage problem and of its solution."""
