"""Which of a calculation's tables a sheet shows. Each is a report that has only those views."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gasrad_cli.analyses.furnace.rows.elements import POWER_VIEW
from gasrad_cli.analyses.furnace.rows.heat_balance import HEAT_BALANCE_VIEW, HeatBalance
from gasrad_cli.analyses.furnace.rows.heater import (
    COIL_VIEW,
    OVERALL_BALANCE,
    PLACES_VIEW,
    Coolant,
    Overall,
)
from gasrad_cli.analyses.furnace.rows.heating import Changed, Heats, Outcome, Step
from gasrad_cli.analyses.furnace.rows.peaks import Peaks, TubePeak
from gasrad_cli.analyses.furnace.rows.places import Zone
from gasrad_cli.analyses.furnace.rows.probes import probes_view
from gasrad_cli.analyses.furnace.rows.surfaces import SurfaceHeat, Tubes
from gasrad_cli.analyses.furnace.rows.walls import LININGS_VIEW, WallMarks
from gasrad_cli.analyses.furnace.rows.zoned_surfaces import AsOneZone
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import (
    FIRST_ROW,
    LAST_ROW,
    UNSETTLED,
    Report,
    View,
    declare,
)
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.units.quantities import HEAT_FLUX, LARGE_HEAT_FLUX, POWER

# More zones than this are a resolution, which the map shows better.
_MOST_ZONES = 12
_SURFACES = View(
    (
        HeatBalance.role,
        SurfaceHeat.area,
        SurfaceHeat.radiative_flux,
        SurfaceHeat.convective_flux,
        SurfaceHeat.total_rate,
    ),
    title="Surfaces",
)
_PEAKS = View(Peaks.names(), title="Peaks of the net radiation", without=(Inputs.wall_temperature,))
_TUBES = View(
    (Tubes.area, Tubes.flux, TubePeak.flux),
    title="Tubes",
    rows=WallMarks.has_tubes,
    without=(Inputs.wall_temperature,),
)
_TERMS = tuple(name for name in HEAT_BALANCE_VIEW.columns if name != HeatBalance.efficiency)
_AT_DISCHARGE = (
    Step.time,
    Step.surface,
    Step.core,
    Step.corner,
    Step.mean,
    Changed.share,
    Outcome.mass,
    Outcome.speed,
)
_LEAST_IN_MW = 1e7


def in_large_units(case: Case, report: Report) -> Report:
    """The report with its fluxes, and a large furnace's heat, in units that leave no idle digit."""
    units = report.units
    is_large = case.firing is not None and case.firing.rate[0] >= _LEAST_IN_MW
    if is_large and units.label("", POWER).symbol == "kW":
        units = units._replace(exceptions=(*units.exceptions, ("power", "MW")))
    declared = {
        name: column._replace(quantity=LARGE_HEAT_FLUX) if column.quantity is HEAT_FLUX else column
        for name, column in report.declared.items()
    }
    return report._replace(
        declared=declared,
        units=units,
        answer=report.answer and in_large_units(case, report.answer),
        annexes=tuple(in_large_units(case, annex) for annex in report.annexes),
    )


def _with_views(report: Report, views: Sequence[View]) -> Report:
    return report._replace(views=tuple(views), annexes=())


def _last_row(report: Report, columns: tuple[str, ...], title: str) -> View:
    return View(columns, title=title, rows=LAST_ROW, without=report.inputs, hides_zeros=True)


def balance_tables(case: Case, answer: Report) -> list[Report]:
    """Those of the heat balance of an answer of one state."""
    if answer.command == "heating":
        terms = (*Heats.names(), Outcome.imbalance)
        return [_with_views(answer, [_last_row(answer, terms, "For the load's mass")])]
    if answer.command not in ("balance", "zones"):
        return []
    balance = HEAT_BALANCE_VIEW._replace(columns=_TERMS, title="In all", hides_zeros=True)
    views = [balance] if HeatBalance.heat_input in answer.table else []
    if case.has_recovery:
        in_firebox = answer.declared[HeatBalance.duty]._replace(label="to its loads")
        answer = answer._replace(declared={**answer.declared, **declare(in_firebox)})
        views = [balance._replace(title="The furnace"), OVERALL_BALANCE._replace(hides_zeros=True)]
    return [_with_views(answer, [*views, _surfaces(answer)])]


def _surfaces(report: Report) -> View:
    if np.nan_to_num(report.table[SurfaceHeat.convective_flux]).any():
        return _SURFACES
    columns = tuple(name for name in _SURFACES.columns if name != SurfaceHeat.convective_flux)
    return _SURFACES._replace(columns=columns)


def closure(answer: Report) -> str:
    """How well the heat balance of an answer of one state closes, if it has a supply."""
    for imbalance, supply in (
        (Overall.imbalance, Overall.duty),
        (HeatBalance.imbalance, HeatBalance.heat_input),
        (Outcome.imbalance, Heats.fuel),
    ):
        if imbalance in answer.table and answer.table[supply][-1]:
            share = abs(answer.table[imbalance][-1] / answer.table[supply][-1])
            if not np.isnan(share):
                return f"Heat in and heat out agree within {100 * max(share, UNSETTLED):.2g} %."
    return ""


def result_tables(case: Case, report: Report) -> list[Report]:
    """Those that go with a report of one state, beyond its heat balance."""
    if report.command == "heating":
        # A kiln's bed has one temperature.
        repeated = (Step.surface, Step.core) if case.is_kiln else ()
        columns = tuple(name for name in _AT_DISCHARGE if name not in repeated)
        return [_with_views(report, [_last_row(report, columns, "At discharge")])]
    if report.command == "recovery":
        sections = [view for view in report.views if view.rows != FIRST_ROW]
        if case.answered_by != "recovery":
            sections = [sections[0]._replace(columns=(*sections[0].columns, Coolant.metal))]
        return [_with_views(report, sections)]
    if report.command == "slab":
        # The plot has the profile.
        return [_with_views(report, [view for view in report.views if view.rows == FIRST_ROW])]
    if report.command not in ("balance", "zones"):
        return [report]
    views = [_PEAKS, _TUBES, COIL_VIEW, PLACES_VIEW, LININGS_VIEW, POWER_VIEW, probes_view(case)]
    if case.answered_by == "heating":
        views[0] = _surfaces(report)
    zones = [
        annex
        for annex in report.annexes
        if Zone.number in annex.table and annex.rows <= _MOST_ZONES
    ]
    return [_with_views(report, views), *zones]


def in_full(report: Report) -> Report:
    """All of a report's tables and notes, but for what one zone would have answered instead."""
    others = set(AsOneZone.names())
    views = [
        view._replace(columns=tuple(name for name in view.columns if name not in others))
        for view in report.views
        if AsOneZone.duty not in view.columns
    ]
    notes = [note for note in report.notes if not note.startswith("One zone's figures")]
    return report._replace(views=tuple(views), notes=tuple(notes))
