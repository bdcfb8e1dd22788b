"""One result type, out to the terminal, to files and to pictures."""
