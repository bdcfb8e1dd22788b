"""Chawanow's small cooled chambers."""

from __future__ import annotations

import numpy as np

from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.chamber import OperatingPoint
from gasrad_cli.exchange import chamber as chawanow
from gasrad_cli.gas.ranges import Excursion, check_span
from gasrad_cli.reports.report import TEXT, Chart, Column, Report, View, declare
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant
from gasrad_cli.units import quantities as q

_RESULTS = declare(
    Column(
        "planck_mean_per_m",
        q.ABSORPTION_COEFFICIENT,
        "Planck mean",
        "His k_P, for natural gas alone",
    ),
    Column(
        "rosseland_mean_per_m",
        q.ABSORPTION_COEFFICIENT,
        "Rosseland mean",
        "His fitted k_R. It is not `absorption`'s column of this name",
    ),
    Column(
        "planck_optical_thickness", q.NUMBER, "Planck optical thickness", "k_P times the diameter"
    ),
    Column(
        "rosseland_optical_thickness",
        q.NUMBER,
        "Rosseland optical thickness",
        "k_R times the diameter",
    ),
    Column("A", q.NUMBER, "A", "The constant of K_T, given or from the measured point"),
    Column("K_T", q.FRACTION, "K_T", "The share of the gas's enthalpy that the chamber takes up"),
)
COLUMNS = (
    declare(
        Column("fuel", TEXT, "fuel", "One of Chawanow's three"),
        Column("diameter_m", q.LENGTH, "diameter", "The chamber's"),
        Column("air_ratio", q.NUMBER, "air ratio", "λ"),
    )
    | _RESULTS
)
_VIEW = View(
    tuple(_RESULTS), without=("chamber.diameter", "chamber.air_ratio", "chamber.excess_air")
)
_NOTES = (
    "Optical thicknesses are for the diameter.",
    "The Rosseland mean is Chawanow's fitted k_R, for use in K_T alone. It is not the spectrum's, "
    "which `gasrad absorption` gives and which is some ten times smaller in hot gas.",
)


def run(case: Case, context: Context) -> Report:
    fuel, point, constant, measured = case.chamber.needed()
    excursions = _untested(point, "")
    if measured is not None:
        constant = measured[1] / chawanow.chawanow_similarity(fuel, *measured[0])
        excursions += _untested(measured[0], "measured ")
    planck = chawanow.chawanow_planck(fuel, point.air_ratio)
    rosseland = chawanow.chawanow_rosseland(fuel, point.air_ratio)
    transfer = constant * chawanow.chawanow_similarity(fuel, *point)
    excursions += check_span("chamber", "K_T", "", (0, 1), transfer)
    thicknesses = (planck * point.diameter, rosseland * point.diameter)
    results = dict(
        zip(_RESULTS, (planck, rosseland, *thicknesses, constant, transfer), strict=True)
    )
    inputs = {
        **dict.fromkeys(("pressure_Pa", "x_CO2", "x_H2O", "x_CO", "x_CH4", "soot_fv"), np.nan),
        "fuel": fuel,
        "diameter_m": point.diameter,
        "air_ratio": point.air_ratio,
    }
    notes = list(_NOTES)
    if np.isnan(planck).all():
        notes.append("The paper gives the Planck mean for natural gas alone.")
    if np.isnan(constant).all():
        notes.append(
            "The paper does not give A. For K_T, give --a, or one measured point with "
            "--measured-kt."
        )
    layout = Layout(
        command="chamber",
        columns=COLUMNS,
        views=[_VIEW],
        chart=Chart(tuple(_RESULTS)[:2], title="absorption coefficient"),
        notes=notes,
    )
    return tabulate(case, [Variant("")], lambda variant: Block(inputs, results, excursions), layout)


def _untested(point: OperatingPoint, which: str) -> list[Excursion]:
    return [
        *check_span("chamber", f"{which}diameter", "m", chawanow.TESTED_DIAMETERS, point.diameter),
        *check_span(
            "chamber", f"{which}air ratio", "", chawanow.TESTED_AIR_RATIOS, point.air_ratio
        ),
    ]
