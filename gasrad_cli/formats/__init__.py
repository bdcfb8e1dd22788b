"""File formats on the way in: bytes to text, YAML to a tree, CSV to columns.

They know nothing of cases.
"""
