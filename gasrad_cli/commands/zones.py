from typing import Annotated

from gasrad_cli import runs
from gasrad_cli.commands.options import CaseFiles, Model, Output, Text, flags_of, text_option

Rows = Annotated[
    Text, text_option("--rows", "surfaces (default), zones, tiles or cells.", "Output", "KIND")
]


def zones(cases: CaseFiles, *, model: Model, rows: Rows = None, output: Output) -> None:
    """The furnace in three dimensions: gas that cools along it, and a flux map on every wall.

    Example: gasrad zones cases/vertical-heater.yaml --plot map.png
    """
    runs.deliver.run_on_cases(
        "zones", cases, flags_of(model), output, model.band_data, rows=rows or ""
    )
