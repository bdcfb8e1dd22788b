"""The furnace in three dimensions: a flux on every tile, and gas that changes along the flow."""

from __future__ import annotations

from functools import cache

import numpy as np

from gasrad_cli.analyses import balance, recovery
from gasrad_cli.analyses.furnace.rows.elements import POWER_VIEW, Power, power_marks
from gasrad_cli.analyses.furnace.rows.heat_balance import HEAT_BALANCE_VIEW, HeatBalance, duty_notes
from gasrad_cli.analyses.furnace.rows.heater import (
    COIL_VIEW,
    OVERALL_ANSWER,
    OVERALL_BALANCE,
    PLACES_VIEW,
    Coolant,
    PeakPlaces,
    coil_marks,
    heater_notes,
    heater_results,
    inlet_balance,
)
from gasrad_cli.analyses.furnace.rows.kiln import Contact
from gasrad_cli.analyses.furnace.rows.peaks import Peaks, TubeMetal, TubePeak
from gasrad_cli.analyses.furnace.rows.places import (
    AroundRod,
    Cell,
    OnBody,
    Streams,
    Tile,
    Zone,
    angle_rows,
    cell_rows,
    drawing_of,
    tile_rows,
    zone_rows,
)
from gasrad_cli.analyses.furnace.rows.probes import probes_view
from gasrad_cli.analyses.furnace.rows.surfaces import SurfaceHeat, Tubes, heat_taken
from gasrad_cli.analyses.furnace.rows.walls import LININGS_VIEW, WallMarks, wall_marks
from gasrad_cli.analyses.furnace.rows.zoned_surfaces import AsOneZone, Exit, zoned_surface_results
from gasrad_cli.analyses.furnace.solving.zoned_state import ZonedState, zoned_state
from gasrad_cli.analyses.furnace.warnings.notices import power_notes, probe_notices, zone_notices
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.enclosure import Enclosure
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.reports.drawings import Cutaway, FluxMap
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, Caveat, Chart, Report, View
from gasrad_cli.tabulation.columns import Inputs, RowMarks, gas_inputs, surface_inputs
from gasrad_cli.tabulation.records import declared, side_by_side
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, chosen_methods, model_variants

COLUMNS = balance.COLUMNS | declared(Peaks, TubePeak, TubeMetal, Exit, AsOneZone, Zone, Tile, Cell)
COLUMNS |= declared(OnBody, AroundRod, Streams, PeakPlaces, Contact)
_PLACE_ROWS = {"zones": zone_rows, "tiles": tile_rows, "cells": cell_rows, "angles": angle_rows}
_ANSWER = View(
    (Exit.temperature, HeatBalance.duty, HeatBalance.efficiency),
    rows=FIRST_ROW,
    without=(*PER_SURFACE, Inputs.gas_temperature),
)
_VIEWS = {
    "surfaces": [
        _ANSWER,
        OVERALL_ANSWER,
        COIL_VIEW,
        PLACES_VIEW,
        View(
            (
                HeatBalance.role,
                SurfaceHeat.area,
                SurfaceHeat.radiative_flux,
                Contact.flux,
                SurfaceHeat.total_rate,
                AsOneZone.flux,
            ),
            screen_rank=3,
        ),
        View(Peaks.names(), title="Peaks", without=(Inputs.wall_temperature,)),
        LININGS_VIEW,
        POWER_VIEW,
        View(
            (Tubes.area, Tubes.flux, TubePeak.flux, TubeMetal.temperature),
            title="Tubes",
            rows=WallMarks.has_tubes,
            without=(Inputs.wall_temperature,),
        ),
        View(
            (Exit.temperature, HeatBalance.duty, AsOneZone.gas_temperature, AsOneZone.duty),
            title="Beside one well-stirred zone",
            rows=FIRST_ROW,
            without=PER_SURFACE,
        ),
        HEAT_BALANCE_VIEW,
        OVERALL_BALANCE,
    ],
    "zones": [
        View(
            (
                Zone.number,
                Zone.start,
                Zone.end,
                Inputs.gas_temperature,
                Streams.jet_temperature,
                Streams.return_temperature,
                Streams.return_flow,
                Zone.heat_input,
                Zone.duty,
                Zone.loss,
                Power.temperature,
                Power.peak_temperature,
                Power.loading,
            ),
            title="Zones",
            screen_rank=2,
        )
    ],
    "tiles": [
        View(
            (
                OnBody.copy,
                Tile.face,
                OnBody.angle,
                Tile.x,
                Tile.y,
                Tile.z,
                Tile.area,
                Inputs.wall_temperature,
                Tile.radiative_flux,
            ),
            without=(Inputs.gas_temperature,),
        )
    ],
    "cells": [View((Cell.x, Cell.y, Cell.z, Inputs.gas_temperature, Cell.source))],
    "angles": [
        View(
            (AroundRod.angle, Inputs.wall_temperature, AroundRod.mean_flux, AroundRod.peak_flux),
            title="Round the rods",
            without=(Inputs.gas_temperature,),
        )
    ],
}


def run(case: Case, context: Context) -> Report:
    rows = (context.rows or "surfaces").lower()
    zoning = case.zoning.needed()
    if rows not in _VIEWS:
        raise InputError(f"--rows is {rows}, which is unknown; {did_you_mean(rows, _VIEWS)}")
    has_rods = any(body.is_round for body in zoning.chamber(0).bodies)
    if rows == "angles" and not has_rods:
        raise InputError("--rows angles goes round rods, but the case has none")
    enclosure = case.enclosure.needed()._replace(has_duty=True)
    variants = model_variants(case, context)
    drawings: list[FluxMap | Cutaway] = []

    @cache
    def solved(variant: Variant) -> ZonedState:
        state = zoned_state(case, variant, context)
        drawings.append(drawing_of(state.zoned.furnaces[0], state.zoned.solutions[0]))
        return state

    def report_of(kind: str) -> Report:
        def calculate(variant: Variant) -> Block:
            if kind == "surfaces":
                return _surface_block(case, enclosure, solved(variant))
            return _place_block(case, solved(variant), kind)

        return tabulate(case, variants, calculate, _layout(case, enclosure, kind, variants))

    report = report_of(rows)
    annexes = []
    if rows == "surfaces" and zoning.zones.max() > 1:
        annexes.append(report_of("zones"))
    if rows == "surfaces" and has_rods:
        annexes.append(report_of("angles"))
    if rows == "surfaces":
        report = recovery.with_sections(
            report, case, variants, lambda variant: solved(variant).zoned.heater
        )
    return report._replace(
        notes=(*report.notes, *_notes(case, report, drawings[0])),
        annexes=(*report.annexes, *annexes),
        drawing=drawings[0] if case.sweep.size == len(variants) == 1 else None,
        plotted=report_of("surfaces") if rows != "surfaces" else None,
    )


def _surface_block(case: Case, enclosure: Enclosure, state: ZonedState) -> Block:
    surfaces = enclosure.surfaces
    results = zoned_surface_results(enclosure, state)
    results.append(inlet_balance(case, heat_taken(surfaces, state.means), state.exit_temperature))
    results += heater_results(case, state.zoned.heater, results, with_places=True)
    return Block(
        inputs=[gas_inputs(state.gas), surface_inputs(surfaces.names, state.means.temperature.T)],
        results=[*results, state.probed.record],
        excursions=state.excursions + state.probed.remarks,
        extras=[wall_marks(surfaces), coil_marks(case), power_marks(surfaces)],
    )


def _place_block(case: Case, state: ZonedState, kind: str) -> Block:
    rows_at = _PLACE_ROWS[kind]
    records, kept = side_by_side(
        [rows_at(case, state.zoned, point) for point in range(case.points)]
    )
    return Block([gas_inputs(state.gas)], records, state.excursions, [RowMarks(kept=kept)])


def _layout(case: Case, enclosure: Enclosure, kind: str, variants: list[Variant]) -> Layout:
    charted = (HeatBalance.duty, Exit.temperature) if case.gas_is_solved else (HeatBalance.duty,)
    return Layout(
        command="zones",
        columns=COLUMNS if case.heater.given is None else COLUMNS | declared(Coolant),
        views=[*_VIEWS[kind], probes_view(case)],
        summary=[_ANSWER, OVERALL_ANSWER, COIL_VIEW, probes_view(case)]
        if kind == "surfaces"
        else [],
        chart=Chart(charted),
        notes=[
            *duty_notes(enclosure),
            *map(Caveat, enclosure.notes),
            *power_notes(case),
            *heater_notes(case, is_zoned=True),
        ],
        notices=[*case.zoning.needed().notes, *zone_notices(case), *probe_notices(case, variants)],
        rows_are_surfaces=kind == "surfaces",
    )


def _notes(case: Case, report: Report, drawing: FluxMap | Cutaway) -> list[str]:
    tile_count = len(drawing.tiles.area if isinstance(drawing, FluxMap) else drawing.facets.area)
    side = case.zoning.needed().grid(0).tile
    notes = [
        f"{tile_count} tiles, of sides up to {side:.3g} m. Fluxes are net radiation, positive into "
        "the surface."
    ]
    tube_ratio = case.surfaces.needed().tube_ratio
    if (
        TubeMetal.temperature in report.table
        and (tube_ratio[0] != 1)[~np.isnan(tube_ratio[0])].any()
    ):
        notes.append("A tile of tubes is at the mean around them; their fired side is hotter.")
    if case.is_kiln:
        notes.append(
            "A kiln's areas and fluxes are of the faces that the gas sees. Its convective fluxes "
            "include the contact under the bed, and its wall loses heat all round."
        )
    if AsOneZone.duty in report.table and not np.isnan(report.table[AsOneZone.duty]).all():
        note = f"One zone's figures are by method {chosen_methods(case, METHODS)[0]}."
        method = case.origin.fields.entries.get(("method",))
        if method is not None and method.flag:
            note = Caveat(f"{note} Zones are always spectral, whatever --method says.")
        notes.append(note)
    return notes
