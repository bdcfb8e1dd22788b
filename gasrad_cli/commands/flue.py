from gasrad_cli import runs
from gasrad_cli.commands.options import CaseFiles, Output


def flue(cases: CaseFiles, *, output: Output) -> None:
    """A fuel's flue gas, heating value and flame temperature.

    Example: gasrad flue cases/hydrogen-switch.yaml
    """
    runs.deliver.run_on_cases("flue", cases, {}, output)
