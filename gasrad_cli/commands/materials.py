from gasrad_cli import runs
from gasrad_cli.commands.options import UnitSystem


def materials(*, units: UnitSystem = None) -> None:
    """List the materials of linings and loads, each with its source and range.

    Example: gasrad materials --units us
    """
    runs.inspection.show_materials(units or "metric")
