from pathlib import Path
from typing import Annotated

import typer

from gasrad_cli import runs
from gasrad_cli.commands.options import (
    Encoding,
    Method,
    Model,
    Quiet,
    Result,
    Strict,
    Surface,
    Text,
    UnitSystem,
    flags_of,
    text_option,
)


def report(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A case file (YAML).")],
    *,
    out: Annotated[
        Text, text_option("--out", "Default: the case's name, as .html.", "Output", "PATH")
    ] = None,
    appended: Annotated[
        Text,
        text_option(
            "--with", "Append these calculations in full, as flue,wall; or all.", "Output", "NAMES"
        ),
    ] = None,
    result: Result = None,
    surface: Surface = None,
    no_sensitivity: Annotated[
        bool,
        typer.Option(
            "--no-sensitivity",
            help="Leave it out, and so the uncertainties; it is the slow part.",
            rich_help_panel="Sensitivity",
        ),
    ] = False,
    model: Model,
    method: Method = None,
    units: UnitSystem = None,
    quiet: Quiet = False,
    strict: Strict = False,
    encoding: Encoding = None,
) -> None:
    """A calculation sheet: one HTML file with the answer, the inputs and how far to trust it.

    Example: gasrad report cases/walking-beam-zone.yaml --out sheet.html
    """
    request = runs.sheet.Request(
        out=f"{case.stem}.html" if out is None else out,
        band_data=model.band_data,
        result=result or "",
        surface=surface or "",
        has_sensitivity=not no_sensitivity,
        appended=appended,
        units=units,
        quiet=quiet,
        strict=strict,
        encoding=encoding,
    )
    runs.sheet.write_sheet(case, flags_of(model, method=method), request)
