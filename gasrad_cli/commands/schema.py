from gasrad_cli import runs


def schema() -> None:
    """Print the JSON Schema of the case file, for editors.

    Example: gasrad schema
    """
    runs.inspection.show_schema()
