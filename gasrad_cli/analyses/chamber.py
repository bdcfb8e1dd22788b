"""Chawanow's small cooled chambers."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.tabulate import Block, tabulate
from gasrad_cli.analyses.variants import Context, Variant
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.chamber import OperatingPoint
from gasrad_cli.exchange import chamber as chawanow
from gasrad_cli.gas.ranges import Excursion, check_span
from gasrad_cli.reports.report import Report, View

_RESULTS = (
    "planck_mean_per_m",
    "rosseland_mean_per_m",
    "planck_optical_thickness",
    "rosseland_optical_thickness",
    "A",
    "K_T",
)


def run(case: Case, context: Context) -> Report:
    assert case.chamber is not None
    fuel, point, constant, measured = case.chamber
    excursions = _untested(point, "")
    if measured is not None:
        constant = measured[1] / chawanow.chawanow_similarity(fuel, *measured[0])
        excursions += _untested(measured[0], "measured ")
    planck, rosseland = (
        chawanow.chawanow_planck(fuel, point.air_ratio),
        chawanow.chawanow_rosseland(fuel, point.air_ratio),
    )
    transfer = constant * chawanow.chawanow_similarity(fuel, *point)
    excursions += check_span("chamber", "K_T", "", (0, 1), transfer)
    values = (planck, rosseland, planck * point.diameter, rosseland * point.diameter, constant, transfer)
    inputs = {"pressure_Pa": np.nan, "fuel": fuel, "diameter_m": point.diameter, "air_ratio": point.air_ratio}
    inputs |= dict.fromkeys(("x_CO2", "x_H2O", "x_CO", "x_CH4", "soot_fv"), np.nan)
    notes = [
        "Optical thicknesses are for the diameter.",
        "The Rosseland mean is Chawanow's fitted k_R, for use in K_T alone. It is not the spectrum's, which "
        "`gasrad absorption` gives and which is some ten times smaller in hot gas.",
    ]
    if np.isnan(planck).all():
        notes.append("The paper gives the Planck mean for natural gas alone.")
    if np.isnan(constant).all():
        notes.append("The paper does not give A. For K_T, give --a, or one measured point with --measured-kt.")
    block = Block(inputs, dict(zip(_RESULTS, values, strict=True)), excursions)
    view = View("", _RESULTS, without=("chamber.diameter", "chamber.air_ratio", "chamber.excess_air"))
    return tabulate(case, "chamber", [Variant("")], lambda variant: block, [view], notes)


def _untested(point: OperatingPoint, which: str) -> list[Excursion]:
    diameter = check_span("chamber", f"{which}diameter", "m", chawanow.TESTED_DIAMETERS, point.diameter)
    return diameter + check_span("chamber", f"{which}air ratio", "", chawanow.TESTED_AIR_RATIOS, point.air_ratio)
