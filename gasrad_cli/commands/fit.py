from pathlib import Path
from typing import Annotated

import typer

from gasrad_cli.commands.deliver import progress_bar, protect_inputs, show_line, warn
from gasrad_cli.commands.options import BandData, Quiet, Text, flags_of, text_option

fit = typer.Typer(
    help="Fit a model's coefficients.\n\nExample: gasrad fit wsgg --co2 9% --h2o 18% --out flue.json",
    no_args_is_help=True,
)
Out = Annotated[str, typer.Option("--out", metavar="PATH", help="The coefficient file, which --model accepts.")]


@fit.command()
def band(out: Out = "band.json", band_data: BandData = None, quiet: Quiet = False) -> None:
    """Fit the band model to the narrow-band tables; about a minute.

    Example: gasrad fit band --band-data narrow-band --out band.json
    """
    from gasrad_cli.fitting.band import FITTED_INTERVALS, fit_band
    from gasrad_cli.gas.coefficient_file import coefficient_text
    from gasrad_cli.gas.snb import NarrowBand
    from gasrad_cli.reports.files import is_standard_output, writing

    tables = NarrowBand(band_data)
    protect_inputs([out], (), band_data)
    with writing([out]) as (file,), progress_bar("intervals", FITTED_INTERVALS, quiet) as advance:
        file.write(coefficient_text("band", fit_band(tables, advance)))
    if not quiet and not is_standard_output(out):
        show_line(f"Wrote {out}. Use it with: --model {out}")


@fit.command()
def wsgg(
    out: Out = "wsgg.json",
    csv: Annotated[
        Text, text_option("--csv", "The coefficients as CSV; default: beside --out.", "Options", "PATH")
    ] = None,
    source: Annotated[str, typer.Option("--source", "--model", metavar="NAME", help="Fit to band or snb.")] = "band",
    pressure: Annotated[Text, text_option("--pressure", "Default 1 bar.", "States")] = None,
    co2: Annotated[Text, text_option("--co2", "With --h2o, one composition; default: undiluted.", "States")] = None,
    h2o: Annotated[Text, text_option("--h2o", "See --co2.", "States")] = None,
    ratio: Annotated[
        Text, text_option("--ratio", "H2O/CO2 at that dilution; default 0.125:4.", "States", "FROM:TO")
    ] = None,
    temperature: Annotated[Text, text_option("--temperature", "Default 400K:2600K.", "States", "FROM:TO")] = None,
    length: Annotated[Text, text_option("--length", "Default 0.01m:60m.", "States", "FROM:TO")] = None,
    gases: Annotated[int, typer.Option(min=1, max=8, help="The number of grey gases.")] = 4,
    constant_k: Annotated[bool, typer.Option("--constant-k", help="Hold k constant in temperature, for CFD.")] = False,
    band_data: BandData = None,
    quiet: Quiet = False,
) -> None:
    """Fit a weighted sum of grey gases in Nie's form. With no states given, it takes the paper's 1,840.

    Example: gasrad fit wsgg --co2 9% --h2o 18% --temperature 600K:2000K --constant-k --out flue.json
    """
    from gasrad_cli.analyses.fit_wsgg import coefficient_table, error_lines, source_model, source_warnings
    from gasrad_cli.cases.fit_grid import read_grid
    from gasrad_cli.fitting.wsgg import NORMS, fit_wsgg
    from gasrad_cli.gas.coefficient_file import coefficient_text
    from gasrad_cli.reports.files import is_standard_output, writing
    from gasrad_cli.reports.text_formats import CsvFormat

    grid = read_grid(flags_of(pressure=pressure, co2=co2, h2o=h2o, ratio=ratio, temperature=temperature, length=length))
    model = source_model(source, band_data)
    names = [out, csv or str(Path(out if Path(out).name not in ("", "-") else "wsgg").with_suffix(".csv"))]
    protect_inputs(names, (), band_data)
    with writing(names) as (file, table), progress_bar("stages", len(NORMS), quiet) as advance:
        content = fit_wsgg(model, grid, gases=gases, constant_k=constant_k, progress=advance)
        file.write(coefficient_text("wsgg", content))
        table.write("".join(CsvFormat().rows(coefficient_table(content))))
    warn(source_warnings(model, grid))
    if not quiet and not any(map(is_standard_output, names)):
        for line in (*error_lines(content, model, grid), f"Wrote {' and '.join(names)}. Use it with: --model {out}"):
            show_line(line)
