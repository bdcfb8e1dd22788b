"""A report as CSV or JSON, written whole or not at all."""
