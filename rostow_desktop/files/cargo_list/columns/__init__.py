"""What each column of a list holds, by its heading and by its values."""
