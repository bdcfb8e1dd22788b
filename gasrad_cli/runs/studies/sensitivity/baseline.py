"""The result whose sensitivity is asked for, and its value with nothing moved."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.analyses.leading import Figure
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.reports.report import Column, Report, declare
from gasrad_cli.runs.dispatch import calculate, supported_commands
from gasrad_cli.runs.studies.results import (
    Result,
    commands_for,
    report_with,
    result_columns,
    result_cure,
    surface_named,
    surface_names,
    value_at_each_point,
)
from gasrad_cli.tabulation.columns import column_name
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.text import canonical, shown
from gasrad_cli.units.quantities import NUMBER

_USUAL_RESULTS = {
    "zones": "duty_W",
    "balance": "duty_W",
    "recovery": "total_duty_W",
    "slab": "second_wall_flux_W_m2",
    "wall": "alpha_nongray_W_m2K",
    "emissivity": "emissivity",
    "flue": "equilibrium_flame_temperature_K",
    "chamber": "rosseland_optical_thickness",
}


class Baseline(NamedTuple):
    """A result, the report of the command that gives it, and its value there.

    Each trial also gives these `figures` of the case's answer.
    """

    result: Result
    report: Report
    value: float
    figures: tuple[Figure, ...] = ()


def baseline_of(case: Case, context: Context) -> Baseline:
    """Calculate the case as given, for the result that the context names."""
    supported_commands(case)  # Refuses a case that is incomplete.
    surface = _chosen_surface(case, context)
    columns = result_columns(case)
    if case.goal is not None:
        solved_for = Column(column_name(case.goal.key), NUMBER, "", "")
        columns[case.answered_by] |= declare(solved_for)
    known = {name for command_columns in columns.values() for name in command_columns}
    typed = context.result or _usual_result(case)
    result = Result(canonical(typed, known) or typed, surface)
    commands = commands_for(case, result, columns)
    report = report_with(result, commands, lambda command: calculate(command, case, context))
    if report is None and commands and context.surface:
        raise InputError(f"--surface {shown(surface)} has no {result.column}; name another")
    if report is None:
        cure = result_cure(typed, known - {typed})
        raise InputError(f"--result is {shown(typed)}, which is no result of this case; {cure}")
    values = value_at_each_point(report, result, 1)
    if values is None:
        raise InputError(
            f"--result {result.column} has several values at once; name one surface with --surface"
        )
    return Baseline(result, report, float(values[0]))


def _chosen_surface(case: Case, context: Context) -> str:
    surface = surface_named(case, context.surface)
    if surface is None:
        cure = did_you_mean(context.surface, surface_names(case))
        raise InputError(f"--surface is {shown(context.surface)}; {cure}")
    if not (surface or context.result) and case.answered_by == "wall":
        return surface_names(case)[0]
    return surface


def _usual_result(case: Case) -> str:
    command = case.answered_by
    if case.goal is not None:
        return column_name(case.goal.key)
    if command == "heating":
        return "time_s" if case.charge.needed().goals else "core_temperature_K"
    if case.has_recovery:
        return _USUAL_RESULTS["recovery"]
    if command == "balance" and not case.enclosure.needed().has_duty:
        return "gas_temperature_K" if case.gas_is_solved else "gas_loss_W"
    return _USUAL_RESULTS[command]
