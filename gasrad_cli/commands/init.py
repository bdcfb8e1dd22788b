import os
from pathlib import Path
from typing import Annotated

import typer

from gasrad_cli.commands.deliver import show_line
from gasrad_cli.commands.options import Text, text_option
from gasrad_cli.errors import InputError, did_you_mean

# template: the command that it is written for
TEMPLATES = {"furnace": "balance", "gas": "emissivity", "fired": "balance", "slab": "slab", "chamber": "chamber"}


def init(
    template: Annotated[str, typer.Argument(help=f"One of {', '.join(TEMPLATES)}.")] = "furnace",
    out: Annotated[
        Text, text_option("--out", "Default: TEMPLATE.yaml; - for standard output.", "Options", "PATH")
    ] = None,
) -> None:
    """Write a commented case that runs. It never overwrites a file.

    Example: gasrad init fired
    """
    from gasrad_cli.reports.files import STANDARD_OUTPUT, write_file

    if (name := template.lower()) not in TEMPLATES:
        cure = "name the file with --out" if "." in name else did_you_mean(name, TEMPLATES)
        raise InputError(f"the template is {template}, which is unknown; {cure}")
    out = out or f"{name}.yaml"
    if out != STANDARD_OUTPUT and os.path.lexists(out):
        raise InputError(f"{out}: the file exists already; choose another name with --out")
    write_file(out, [(Path(__file__).parents[1] / "templates" / f"{name}.yaml").read_bytes()])
    if out != STANDARD_OUTPUT:
        show_line(f"Wrote {out}. Run it with: gasrad {TEMPLATES[name]} {out}")
