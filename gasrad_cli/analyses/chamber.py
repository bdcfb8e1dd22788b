"""Chawanow's small cooled chambers."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.chamber import OperatingPoint
from gasrad_cli.exchange import chamber as chawanow
from gasrad_cli.gas.ranges import Excursion, check_span
from gasrad_cli.reports.report import TEXT, Chart, Report, View
from gasrad_cli.tabulation.columns import Inputs, column_name
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant
from gasrad_cli.units import quantities as q


class ChamberInputs(Record):
    """The chamber, and how it is fired."""

    fuel: Field[str] = column("fuel", TEXT, "fuel", "One of Chawanow's three")
    diameter: Field[Array] = column("diameter_m", q.LENGTH, "diameter", "The chamber's")
    air_ratio: Field[Array] = column("air_ratio", q.NUMBER, "air ratio", "λ")


class ChamberResults(Record):
    """The flame's mean coefficients, and the heat that the chamber takes up."""

    planck: Field[Array] = column(
        "planck_mean_per_m",
        q.ABSORPTION_COEFFICIENT,
        "Planck mean",
        "Chawanow's k_P, for natural gas alone",
    )
    rosseland: Field[Array] = column(
        "rosseland_mean_per_m",
        q.ABSORPTION_COEFFICIENT,
        "Rosseland mean",
        "Chawanow's fitted k_R. It is not `absorption`'s column of this name",
    )
    planck_thickness: Field[Array] = column(
        "planck_optical_thickness", q.NUMBER, "Planck optical thickness", "k_P times the diameter"
    )
    rosseland_thickness: Field[Array] = column(
        "rosseland_optical_thickness",
        q.NUMBER,
        "Rosseland optical thickness",
        "k_R times the diameter",
    )
    constant: Field[Array] = column(
        "A", q.NUMBER, "A", "The constant of K_T, given or from the measured point"
    )
    heat_share: Field[Array] = column(
        "K_T", q.FRACTION, "K_T", "The share of the gas's enthalpy that the chamber takes up"
    )


COLUMNS = declared(ChamberInputs, ChamberResults)
# Where these keys are swept, `ChamberInputs` shows them already.
_SHOWN_ALREADY = tuple(
    column_name(("chamber", key)) for key in ("diameter", "air_ratio", "excess_air")
)
_NO_GAS = Inputs(pressure=EMPTY, co2=EMPTY, h2o=EMPTY, co=EMPTY, ch4=EMPTY, soot=EMPTY)


def run(case: Case, context: Context) -> Report:
    fuel, point, constant, measured = case.chamber.needed()
    excursions = _untested(point, "")
    if measured is not None:
        measured_point, measured_share = measured
        constant = measured_share / chawanow.chawanow_similarity(fuel, *measured_point)
        excursions += _untested(measured_point, "measured ")
    planck = chawanow.chawanow_planck(fuel, point.air_ratio)
    rosseland = chawanow.chawanow_rosseland(fuel, point.air_ratio)
    results = ChamberResults(
        planck=planck,
        rosseland=rosseland,
        planck_thickness=planck * point.diameter,
        rosseland_thickness=rosseland * point.diameter,
        constant=constant,
        heat_share=constant * chawanow.chawanow_similarity(fuel, *point),
    )
    excursions += check_span("chamber", "K_T", "", (0, 1), results.heat_share)
    inputs = ChamberInputs(fuel=fuel, diameter=point.diameter, air_ratio=point.air_ratio)
    block = Block([_NO_GAS, inputs], [results], excursions)
    layout = Layout(
        command="chamber",
        columns=COLUMNS,
        views=[View(ChamberResults.names(), without=_SHOWN_ALREADY)],
        chart=Chart(
            (ChamberResults.planck, ChamberResults.rosseland), title="absorption coefficient"
        ),
        notes=_notes(results),
    )
    return tabulate(case, [Variant("")], lambda variant: block, layout)


def _notes(results: ChamberResults) -> list[str]:
    notes = [
        "Optical thicknesses are for the diameter.",
        "The Rosseland mean is Chawanow's fitted k_R, for use in K_T alone. It is not the "
        "spectrum's, which `gasrad absorption` gives and which is some ten times smaller in hot "
        "gas.",
    ]
    if np.isnan(results.planck).all():
        notes.append("The paper gives the Planck mean for natural gas alone.")
    if np.isnan(results.constant).all():
        notes.append(
            "The paper does not give A. For K_T, give --a, or one measured point with "
            "--measured-kt."
        )
    return notes


def _untested(point: OperatingPoint, prefix: str) -> list[Excursion]:
    """Warnings for a point outside the paper's experiments."""
    diameters = chawanow.TESTED_DIAMETERS
    air_ratios = chawanow.TESTED_AIR_RATIOS
    return [
        *check_span("chamber", f"{prefix}diameter", "m", diameters, point.diameter),
        *check_span("chamber", f"{prefix}air ratio", "", air_ratios, point.air_ratio),
    ]
