from pathlib import Path
from typing import Annotated

import typer

from gasrad_cli import runs
from gasrad_cli.commands.options import (
    Model,
    OptionalCaseFiles,
    Output,
    State,
    WallEmissivity,
    flags_of,
)
from gasrad_cli.errors import InputError

StatesFile = Annotated[
    Path | None,
    typer.Option(
        "--states",
        metavar="FILE.csv",
        help="One state a row; - for standard input.",
        rich_help_panel="State",
    ),
]


def emissivity(
    cases: OptionalCaseFiles = None,
    *,
    state: State,
    wall_emissivity: WallEmissivity = None,
    states: StatesFile = None,
    model: Model,
    output: Output,
) -> None:
    """The gas's emissivity, and its absorptivity for each surface's radiation.

    Example: gasrad emissivity --temperature 1273K --co2 10% --h2o 10% --length 1.75m
    """
    flags = flags_of(state, model, wall_emissivity=wall_emissivity)
    if states is None:
        runs.deliver.run_on_cases("emissivity", cases, flags, output, model.band_data)
        return
    if cases or output.plot:
        raise InputError(
            f"--states cannot be given with {'a case file' if cases else '--plot'}; keep one of "
            "the two"
        )
    runs.states.run_on_states(states, flags, output, model.band_data)
