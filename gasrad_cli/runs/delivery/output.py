"""The flags that say where results go, and their checks before any work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import Protocol

from gasrad_cli.calculations import RUN
from gasrad_cli.errors import InputError
from gasrad_cli.reports import files, plots
from gasrad_cli.reports.files.atomic import is_standard_output, refuse_overwrites
from gasrad_cli.units.labels import Units, named_units


class Output(Protocol):
    """Where results go, as the output flags say."""

    @property
    def csv(self) -> str | None: ...
    @property
    def json(self) -> str | None: ...
    @property
    def xlsx(self) -> str | None: ...
    @property
    def units(self) -> str | None: ...
    @property
    def plot(self) -> str | None: ...
    @property
    def plot_column(self) -> str | None: ...
    @property
    def all_rows(self) -> bool: ...
    @property
    def quiet(self) -> bool: ...
    @property
    def strict(self) -> bool: ...
    @property
    def encoding(self) -> str | None: ...


class Form(Enum):
    """How much the terminal shows: a command's tables, one screen, or the answer and all tables."""

    TABLES = auto()
    SCREEN = auto()
    DETAILS = auto()


def chosen_form(command: str, output: Output, details: bool) -> Form:
    if details and is_unwatched(output):
        raise InputError(
            "--details is for the tables on the terminal, which are not shown under --quiet or "
            "beside a file on standard output; leave it out"
        )
    if command != RUN:
        return Form.TABLES
    return Form.DETAILS if details or output.all_rows else Form.SCREEN


def check_outputs(
    output: Output, inputs: Iterable[Path], band_data: Path | None, vtk: str | None = None
) -> None:
    """Refuse flags that cannot be met, and a file that would replace an input."""
    if output.units is not None:
        named_units(output.units)  # Refuses an unknown system.
    if output.xlsx is not None:
        files.workbook.check_name(output.xlsx)
    if output.plot_column is not None and output.plot is None:
        raise InputError("--plot-column is for --plot; give that, or leave it out")
    if output.plot is not None:
        plots.picture.plot_format(output.plot)  # Refuses an unknown format.
    names = file_names(output)
    if vtk is not None:
        files.vtk.check_name(vtk)
        names.append(vtk)
    protect_inputs(names, inputs, band_data)


def protect_inputs(outputs: Sequence[str], inputs: Iterable[Path], band_data: Path | None) -> None:
    """Refuse an output that is one of the inputs, or one of the narrow-band tables."""
    protected = list(inputs)
    if band_data:
        protected += band_data.glob("SNB*")
    refuse_overwrites(outputs, protected)


def chosen_units(system: str | None, typed: Units) -> Units:
    """The units that `--units` names, or else those in which the input was typed."""
    if system is None:
        return typed
    return typed._replace(system=named_units(system).system, exceptions=())


def is_unwatched(output: Output) -> bool:
    """Whether to show no table and no bar: under `--quiet`, or with a file on standard output."""
    return output.quiet or any(map(is_standard_output, file_names(output)))


def takes_only_csv(output: Output) -> bool:
    return not (output.json or output.xlsx)


def file_names(output: Output) -> list[str]:
    names = (output.csv, output.json, output.xlsx, output.plot)
    return [name for name in names if name is not None]
