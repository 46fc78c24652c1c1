"""One QPainter renderer for the canvas and for paper."""
