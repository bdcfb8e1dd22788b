from typing import Annotated

import typer

from gasrad_cli.calculations import RUN
from gasrad_cli.commands.options import (
    Log,
    Model,
    OptionalCaseFiles,
    Output,
    Rows,
    State,
    Text,
    Vtk,
    WallEmissivity,
    flags_of,
    run_calculation,
    text_option,
)

AnyMethod = Annotated[
    Text, text_option("--method", "As that calculation takes it; a list; or all.", "Model", "NAMES")
]
Details = Annotated[
    bool,
    typer.Option("--details", help="Print every table and assumption.", rich_help_panel="Output"),
]


def run(
    cases: OptionalCaseFiles = None,
    *,
    details: Details = False,
    rows: Rows = None,
    state: State,
    wall_emissivity: WallEmissivity = None,
    model: Model,
    method: AnyMethod = None,
    log: Log,
    output: Output,
    vtk: Vtk = None,
) -> None:
    """A case's answer on one screen, by the fullest calculation that it describes.

    Example: gasrad run cases/vertical-heater.yaml
    """
    flags = flags_of(state, model, method=method, wall_emissivity=wall_emissivity)
    run_calculation(RUN, cases, flags, log, output, model.band_data, rows or "", vtk, details)
