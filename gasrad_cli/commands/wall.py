from gasrad_cli import runs
from gasrad_cli.commands.options import (
    Model,
    OptionalCaseFiles,
    Output,
    State,
    WallEmissivity,
    flags_of,
)


def wall(
    cases: OptionalCaseFiles = None,
    *,
    state: State,
    wall_emissivity: WallEmissivity = None,
    model: Model,
    output: Output,
) -> None:
    """The radiative coefficient α_r between the gas and one wall, grey beside non-grey.

    Example: gasrad wall cases/flue-duct.yaml
    """
    runs.deliver.run_on_cases(
        "wall",
        cases,
        flags_of(state, model, wall_emissivity=wall_emissivity),
        output,
        model.band_data,
    )
