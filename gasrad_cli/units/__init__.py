"""Quantities with their units, and numbers as engineers type them."""
