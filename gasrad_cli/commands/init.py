from typing import Annotated

import typer

from gasrad_cli import runs
from gasrad_cli.commands.options import Text, text_option
from gasrad_cli.errors import InputError, did_you_mean

# Each template, and the command that it is written for.
TEMPLATES = {
    "furnace": "balance",
    "gas": "emissivity",
    "fired": "balance",
    "zones": "zones",
    "burners": "run",
    "bodies": "run",
    "heating": "heating",
    "continuous": "heating",
    "heater": "run",
    "electric": "heating",
    "kiln": "heating",
    "slab": "slab",
    "chamber": "chamber",
}


def init(
    template: Annotated[str, typer.Argument(help=f"One of {', '.join(TEMPLATES)}.")] = "furnace",
    out: Annotated[
        Text,
        text_option("--out", "Default: TEMPLATE.yaml; - for standard output.", "Options", "PATH"),
    ] = None,
) -> None:
    """Write a commented case that runs. It never overwrites a file.

    Example: gasrad init fired
    """
    name = template.lower()
    if name not in TEMPLATES:
        cure = "name the file with --out" if "." in name else did_you_mean(name, TEMPLATES)
        raise InputError(f"the template is {template}, which is unknown; {cure}")
    runs.inspection.write_template(name, TEMPLATES[name], out or f"{name}.yaml")
