"""One file a calculation: a case in, a report out."""
