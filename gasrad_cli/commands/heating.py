from gasrad_cli import runs
from gasrad_cli.commands.options import CaseFiles, Method, Model, Output, flags_of


def heating(cases: CaseFiles, *, model: Model, method: Method = None, output: Output) -> None:
    """How long a load takes to heat, how even it gets, and the fuel for each tonne.

    Example: gasrad heating cases/batch-forge.yaml --plot curve.png
    """
    runs.deliver.run_on_cases(
        "heating", cases, flags_of(model, method=method), output, model.band_data
    )
