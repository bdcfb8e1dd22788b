"""One result of a case, by its column's name: which command gives it, and its value."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace.rows.elements import Power
from gasrad_cli.analyses.furnace.rows.probes import Readings, probe_columns
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import CALCULATIONS
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import did_you_mean
from gasrad_cli.reports.report import POINT, TEXT, Column, Report
from gasrad_cli.runs.dispatch import columns_of, commands_of_the_state
from gasrad_cli.tabulation.columns import COMMON
from gasrad_cli.text import canonical

_NOT_OF_A_FLUE = ("gas_temperature_K", "wall_temperature_K", "beam_length_m")


class Result(NamedTuple):
    """A column, and the surface whose value it is where each has its own."""

    column: str
    surface: str = ""


def result_columns(case: Case, asked: str = "") -> dict[str, dict[str, Column]]:
    """The numeric columns of each command that shows the case's state, its answer first.

    They do not depend on the command that is `asked` for, unless that one stays one zone.
    """
    commands = commands_of_the_state(case)
    if asked and CALCULATIONS[asked].is_one_zone and asked not in commands:
        commands.insert(0, asked)
    return {command: _numeric_columns(case, command) for command in commands}


def _numeric_columns(case: Case, command: str) -> dict[str, Column]:
    lacking: tuple[str, ...] = _NOT_OF_A_FLUE if command == "flue" else ()
    columns = {**COMMON, **columns_of(command)}
    if set(Readings.names()) <= set(columns):
        # Those are the manual's patterns, and the case has the names.
        lacking = Readings.names()
        columns |= probe_columns(case)
    return {
        name: column
        for name, column in columns.items()
        if column.quantity is not TEXT and name not in lacking
    }


def result_cure(typed: str, known: Iterable[str]) -> str:
    cure = did_you_mean(typed, sorted(known))
    return cure if cure.endswith("?") else "name a column of the CSV, such as duty_W"


def surface_named(case: Case, typed: str) -> str | None:
    """The case's spelling of a surface's name; None if it has no such surface."""
    return canonical(typed, surface_names(case)) if typed else ""


def surface_names(case: Case) -> tuple[str, ...]:
    """Those of its surfaces, and then those of its recovery's sections."""
    surfaces = case.surfaces.given.names if case.surfaces.given else ()
    sections = case.heater.given.sections if case.heater.given else ()
    return (*surfaces, *(section.name for section in sections))


def report_with(
    result: Result, commands: Iterable[str], calculate: Callable[[str], Report]
) -> Report | None:
    """The report of the first of these commands that has a value of the result."""
    for command in commands:
        report = calculate(command)
        if _rows_with(report, result).any():
            return report
    return None


def commands_for(case: Case, result: Result, columns: dict[str, dict[str, Column]]) -> list[str]:
    """Those that have the column. A surface's is from the table of surfaces, where there is one.

    So is the elements', since at a moving load's discharge it is only the last zone's.
    """
    commands = [command for command in columns if result.column in columns[command]]
    is_of_a_surface = bool(result.surface) or result.column in Power.names()
    if is_of_a_surface and case.is_zoned and {"heating", "zones"} <= set(commands):
        commands.remove("heating")
    return commands


def _rows_with(report: Report, result: Result) -> Array:
    if result.column not in report.table:
        return np.zeros(report.rows, dtype=bool)
    rows: Array = ~np.isnan(report.table[result.column])
    if result.surface:
        rows &= report.table.get("section", report.table["surface"]) == result.surface
    return rows


def value_at_each_point(report: Report, result: Result, points: int) -> Array | None:
    """NaN at a point that has none; None if some point has several. A history gives its last."""
    rows = _rows_with(report, result)
    at_points = np.full(points, np.nan)
    if not rows.any():
        return at_points
    point = report.extras[POINT].astype(int)[rows]
    values = report.table[result.column][rows]
    at_points[point] = values
    if CALCULATIONS[report.command].ends_in_its_result or (at_points[point] == values).all():
        return at_points
    return None
