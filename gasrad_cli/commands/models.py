from gasrad_cli import runs


def models() -> None:
    """List the gas models, each with its source, species and range.

    Example: gasrad models
    """
    runs.inspection.show_models()
