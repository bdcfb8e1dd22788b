"""The options that several commands share, in groups."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from gasrad_cli import runs
from gasrad_cli.errors import InputError


def text_option(flag: str, about: str, panel: str, metavar: str = "VALUE") -> Any:
    return typer.Option(
        flag, help=about, metavar=metavar, rich_help_panel=panel, show_default=False
    )


Text = str | None
Vtk = Annotated[
    Text, text_option("--vtk", "Write tiles and cells for ParaView, as .vtu.", "Output", "PATH")
]
CaseFiles = Annotated[
    list[Path], typer.Argument(metavar="CASE...", help="Case files (YAML).", show_default=False)
]
OptionalCaseFiles = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[CASE]...", help="Case files (YAML); flags alone do too.", show_default=False
    ),
]
Method = Annotated[
    Text,
    text_option(
        "--method", "wandrasz (default), spectral, gray; a list; or all.", "Model", "NAMES"
    ),
]
Rows = Annotated[
    Text,
    text_option("--rows", "Of zones: surfaces (default), zones, tiles or cells.", "Output", "KIND"),
]
WallEmissivity = Annotated[
    Text, text_option("--wall-emissivity", "The wall's emissivity.", "State")
]
SlabMethod = Annotated[
    Text,
    text_option(
        "--method",
        "spectral (default), local, gray, thin, thick; a list; or all.",
        "Model",
        "NAMES",
    ),
]


def _refuse_wall_emissivity(value: Text) -> None:
    if value is not None:
        problem = "--wall-emissivity changes nothing in the gas itself"
        raise InputError(f"{problem}; leave it out, or use `gasrad wall`")


NoWallEmissivity = Annotated[
    Text, typer.Option("--wall-emissivity", hidden=True, callback=_refuse_wall_emissivity)
]
BandData = Annotated[
    Path | None,
    typer.Option(
        envvar="GASRAD_BAND_DATA",
        metavar="DIR",
        help="The folder of tables for snb.",
        rich_help_panel="Model",
    ),
]
Encoding = Annotated[
    Text,
    text_option(
        "--encoding", "The code page of inputs that are not Unicode, as cp1250.", "Options", "NAME"
    ),
]
Quiet = Annotated[
    bool,
    typer.Option("--quiet", "-q", help="Print only warnings and errors.", rich_help_panel="Output"),
]
Strict = Annotated[
    bool,
    typer.Option(
        "--strict", help="On a range warning, write no result and exit 3.", rich_help_panel="Output"
    ),
]


UnitSystem = Annotated[
    Text,
    text_option(
        "--units", "si, metric or us, for people; default: the case's own.", "Output", "NAME"
    ),
]


Result = Annotated[
    Text,
    text_option("--result", "A column; default: the case's main result.", "Sensitivity", "COLUMN"),
]
Surface = Annotated[
    Text, text_option("--surface", "Whose result, where each has its own.", "Sensitivity", "NAME")
]


class Log(NamedTuple):
    """The flags that say how a table of states or a log is read."""

    states: Annotated[
        Path | None,
        typer.Option(
            "--states",
            metavar="FILE",
            help="CSV or .xlsx, one state a row; - for standard input.",
            rich_help_panel="Log",
        ),
    ] = None
    column: Annotated[
        list[str] | None,
        text_option(
            "--column", "Maps a tag, as 'TI-101=gas.temperature (°C)'; repeat it.", "Log", "TAG=KEY"
        ),
    ] = None
    sheet: Annotated[
        Text, text_option("--sheet", "The workbook's, by name or number.", "Log", "NAME")
    ] = None
    decimal: Annotated[
        Text, text_option("--decimal", "point or comma, where 1.085 is unclear.", "Log", "MARK")
    ] = None
    keep_going: Annotated[
        bool,
        typer.Option(
            "--keep-going", help="Keep a bad row, with its reason.", rich_help_panel="Log"
        ),
    ] = False


class State(NamedTuple):
    """The flags that give a gas, its beam length and a wall."""

    temperature: Annotated[
        Text, text_option("--temperature", "The gas's, as 1273K or 1000C.", "State")
    ] = None
    pressure: Annotated[
        Text, text_option("--pressure", "Absolute, as 1bar; default 1 atm.", "State")
    ] = None
    co2: Annotated[
        Text, text_option("--co2", "Wet mole fraction (0.1, 10%) or partial pressure.", "State")
    ] = None
    h2o: Annotated[Text, text_option("--h2o", "As --co2.", "State")] = None
    co: Annotated[Text, text_option("--co", "As --co2.", "State")] = None
    ch4: Annotated[Text, text_option("--ch4", "As --co2.", "State")] = None
    soot: Annotated[Text, text_option("--soot", "Volume fraction, as 0.1ppm.", "State")] = None
    length: Annotated[Text, text_option("--length", "Beam length, as 1.75m.", "State")] = None
    wall_temperature: Annotated[
        Text, text_option("--wall-temperature", "The wall's temperature.", "State")
    ] = None


class Model(NamedTuple):
    """The flags that choose the gas model and its options."""

    model: Annotated[
        Text,
        text_option(
            "--model",
            "A model (default band) or coefficient file; a list; or all.",
            "Model",
            "NAMES",
        ),
    ] = None
    overlap: Annotated[
        Text,
        text_option(
            "--overlap",
            "A total correlation's overlap correction; a list; or all.",
            "Model",
            "NAMES",
        ),
    ] = None
    steam_correction: Annotated[
        Text, text_option("--steam-correction", "kostowski: beta or zeta.", "Model", "NAME")
    ] = None
    band_shape: Annotated[
        Text, text_option("--band-shape", "wide-band: gray or black.", "Model", "NAME")
    ] = None
    rotational_band: Annotated[
        Text, text_option("--rotational-band", "wide-band: 24b or 24a.", "Model", "NAME")
    ] = None
    band_data: BandData = None


class Output(NamedTuple):
    """The flags that say where results go."""

    csv: Annotated[
        Text, text_option("--csv", "Write CSV; with - it replaces the table.", "Output", "PATH")
    ] = None
    json: Annotated[
        Text, text_option("--json", "Write JSON; with - it replaces the table.", "Output", "PATH")
    ] = None
    xlsx: Annotated[Text, text_option("--xlsx", "Write a workbook.", "Output", "PATH")] = None
    plot: Annotated[
        Text, text_option("--plot", "Draw a .png, .svg or .pdf picture.", "Output", "PATH")
    ] = None
    plot_column: Annotated[
        Text, text_option("--plot-column", "The columns to draw, with commas.", "Output", "NAMES")
    ] = None
    all_rows: Annotated[
        bool,
        typer.Option("--all-rows", help="Print every table, in full.", rich_help_panel="Output"),
    ] = False
    units: UnitSystem = None
    quiet: Quiet = False
    strict: Strict = False
    encoding: Encoding = None


def flag_name(parameter: str) -> str:
    return f"--{parameter.replace('_', '-')}"


def flags_of(*groups: State | Model, **others: str | None) -> dict[str, str]:
    """The flags that stand for keys of a case file, with the text they were given."""
    values = {name: value for group in groups for name, value in group._asdict().items()} | others
    return {flag_name(name): value for name, value in values.items() if isinstance(value, str)}


def run_calculation(
    command: str,
    cases: list[Path] | None,
    flags: dict[str, str],
    log: Log,
    output: Output,
    band_data: Path | None = None,
    rows: str = "",
    vtk: str | None = None,
    details: bool = False,
) -> None:
    """Run a calculation on its cases, or on each row of a log."""
    if log.states is not None and vtk is not None:
        raise InputError("--vtk writes one furnace, and --states gives many; leave one out")
    if log.states is not None:
        runs.tables.logs.run_on_log(command, cases, log, flags, output, band_data, rows, details)
        return
    for name, value in log._asdict().items():
        if value:
            raise InputError(f"{flag_name(name)} is for --states; give that, or leave it out")
    runs.tables.cases.run_on_cases(
        command, cases, flags, output, band_data, rows=rows, vtk=vtk, details=details
    )


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each field of a group, such as `Output`, as an option of its own."""
    groups = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if parameter.annotation in (State, Model, Log, Output):
            groups[name] = parameter.annotation
            parameters += inspect.signature(parameter.annotation).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def with_groups(**values: Any) -> None:
        gathered = {}
        for name, group in groups.items():
            gathered[name] = group(*(values.pop(field) for field in group._fields))
        command(**gathered, **values)

    keywords = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    with_groups.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    with_groups.__annotations__ = {keyword.name: keyword.annotation for keyword in keywords}
    return with_groups
