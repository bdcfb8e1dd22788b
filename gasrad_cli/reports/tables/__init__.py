"""A report as tables on the terminal."""
