"""Getting a plan out of the window: the PDF, the other exports, and the sequence player."""
