from gasrad_cli import runs
from gasrad_cli.commands.options import CaseFiles, Method, Model, Output, flags_of


def balance(cases: CaseFiles, *, model: Model, method: Method = None, output: Output) -> None:
    """The radiosity balance of an enclosure; with a firing rate, its heat balance too.

    Example: gasrad balance cases/reheating-furnace.yaml --csv furnace.csv
    """
    runs.deliver.run_on_cases(
        "balance", cases, flags_of(model, method=method), output, model.band_data
    )
