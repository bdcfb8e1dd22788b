"""What is not known of how a fired furnace's gas mixes, as a row of its sensitivity."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reading.fields import Key
from gasrad_cli.cases.sections.zones import Zoning
from gasrad_cli.gas.registry import model_info
from gasrad_cli.runs.dispatch import columns_of
from gasrad_cli.runs.studies.sensitivity.baseline import Baseline
from gasrad_cli.runs.studies.sensitivity.trials import MovedInput, Trial
from gasrad_cli.tabulation.columns import COMMON, column_name
from gasrad_cli.units.quantities import NUMBER

MIXING = "mixing"
BURNERS = "burners"
_PLUG_FLOW_ZONES = 10
# So much gas flows back that the zones have one temperature.
_STIRRING_FLOW = 1000
# The worst errors against the CFD of docs/validation.md, rounded up: as shares, and in K.
_DUTY_ERROR = 0.05
_PEAK_ERROR = 0.06
_EXIT_ERROR = 35.0
_SHARE_ERRORS = {
    "duty_W": _DUTY_ERROR,
    "efficiency": _DUTY_ERROR,
    "peak_flux_W_m2": _PEAK_ERROR,
    "tube_peak_flux_W_m2": _PEAK_ERROR,
}
_NOT_SPANNED = (
    "How the gas mixes, from well stirred to plug flow, is often a fired furnace's largest "
    "uncertainty. It is not ranked here, as {}."
)
_NOT_MEASURED = (
    "The burners' model has an error of its own, which is not ranked here: it is measured only for "
    f"{', '.join(_SHARE_ERRORS)} and exit_temperature_K."
)


def mixing_input(case: Case, baseline: Baseline) -> tuple[list[MovedInput], list[str]]:
    """The row, or the note that says why there is none; neither where the gas is not solved."""
    if case.firing is None or case.has_setpoint or case.is_batch:
        return [], []
    zoning = case.zoning.given
    if zoning is None:
        return [], [_NOT_SPANNED.format("that needs a box, a cylinder or a duct as the geometry")]
    if case.kiln.given is not None:
        return [], [_NOT_SPANNED.format("a kiln's gas is taken to be in plug flow")]
    if zoning.burners is not None:
        return _burners_input(baseline)
    if not model_info(case.choices.models[0]).spectral:
        return [], [_NOT_SPANNED.format("zones need a gas model with a spectrum")]
    command = baseline.report.command
    if command == "balance":
        command = "zones"
        column = baseline.result.column
        is_solved_for = case.goal is not None and column == column_name(case.goal.key)
        if not is_solved_for and column not in {**COMMON, **columns_of(command)}:
            return [], [_NOT_SPANNED.format(f"zones do not give {column}")]
    stirred = Trial({}, shift=0.0)
    if zoning.zone_count(0) > 1:
        stirred = Trial({("zones", "return_flow"): floats([_STIRRING_FLOW])})
    plug_flow = Trial(_plug_flow(case, zoning), command=command)
    return [MovedInput(MIXING, NUMBER, np.nan, np.nan, np.nan, [stirred, plug_flow])], []


def _plug_flow(case: Case, zoning: Zoning) -> dict[Key, Array]:
    """Zones that were typed one by one are kept; others are cut finer."""
    changes: dict[Key, Array] = {("zones", "return_flow"): floats([0])}
    if not (zoning.lengths.size or zoning.shares.size or zoning.by_zone):
        changes["zones", "count"] = floats([max(zoning.zone_count(0), _PLUG_FLOW_ZONES)])
    if not case.is_zoned:
        changes["zones", "tile"] = zoning.size.max(axis=1) / _PLUG_FLOW_ZONES
    return changes


def burners_error(column: str, value: float) -> float:
    """How far the burners' model may be off in a result; NaN where that has not been measured."""
    if column == "exit_temperature_K":
        return _EXIT_ERROR
    return _SHARE_ERRORS.get(column, np.nan) * abs(value)


def _burners_input(baseline: Baseline) -> tuple[list[MovedInput], list[str]]:
    error = burners_error(baseline.result.column, baseline.value)
    if np.isnan(error):
        return [], [_NOT_MEASURED]
    trials = [Trial({}, shift=-error), Trial({}, shift=error)]
    return [MovedInput(BURNERS, NUMBER, np.nan, np.nan, np.nan, trials)], []
