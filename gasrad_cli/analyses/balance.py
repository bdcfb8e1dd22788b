"""The radiosity balance of an enclosure, and the heat balance of a fired one."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses import recovery
from gasrad_cli.analyses.furnace.rows.elements import POWER_VIEW, Power, power_marks, surface_power
from gasrad_cli.analyses.furnace.rows.heat_balance import HEAT_BALANCE_VIEW, HeatBalance, duty_notes
from gasrad_cli.analyses.furnace.rows.heater import (
    COIL_VIEW,
    OVERALL_ANSWER,
    OVERALL_BALANCE,
    Coolant,
    Overall,
    coil_marks,
    heater_notes,
    heater_results,
    inlet_balance,
)
from gasrad_cli.analyses.furnace.rows.peaks import TubePeak
from gasrad_cli.analyses.furnace.rows.probes import Readings, probes_view
from gasrad_cli.analyses.furnace.rows.surfaces import (
    SURFACE_COLUMNS,
    Radiation,
    SurfaceHeat,
    Tubes,
    flux_difference,
    has_tubes,
    heat_taken,
    surface_results,
)
from gasrad_cli.analyses.furnace.rows.walls import (
    LININGS_VIEW,
    Linings,
    WallDetails,
    WallMarks,
    lining_temperatures,
    wall_details,
    wall_marks,
)
from gasrad_cli.analyses.furnace.solving.one_zone import Solved, one_zone
from gasrad_cli.analyses.furnace.warnings.notices import (
    averaged_lists,
    fuller_answer,
    power_notes,
    probe_notices,
)
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.enclosure import Enclosure
from gasrad_cli.exchange.fired_side import fired_side
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.geometry.view_factors import ViewFactors
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, RANGE, Caveat, Chart, Report, View
from gasrad_cli.tabulation.columns import (
    BandDifference,
    CoefficientSet,
    Inputs,
    gas_inputs,
    surface_inputs,
)
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared, mark
from gasrad_cli.tabulation.tabulate import MODEL_SETTINGS, Block, Layout, tabulate
from gasrad_cli.tabulation.variants import (
    Context,
    Variant,
    compares_models,
    method_variants,
    reference_variant,
)
from gasrad_cli.units import quantities as q


class SpectralDifference(Record):
    """The method beside the spectral one."""

    percent: Field[Array] = column(
        "spectral_difference_percent",
        q.DIFFERENCE_PERCENT,
        "vs spectral",
        "The net radiation against the `spectral` method's, where the model has a spectrum",
    )


class _SpectralFlux(Record):
    """What the terminal shows beside the default method."""

    flux: Field[Array] = column("spectral_flux_W_m2", q.HEAT_FLUX, "spectral flux", "")
    is_shown: Field[bool] = mark("has_spectral", default=True)


COLUMNS = SURFACE_COLUMNS | declared(
    SpectralDifference, Linings, WallDetails, Coolant, Overall, Readings
)
COLUMNS |= declared(Power)
# A fired furnace this many times as long as it is wide is not well stirred.
_LONG = 3
_SIGN_NOTE = (
    "Fluxes and heat rates are positive into the surface. The absorptivity is the gas's, for that "
    "surface's radiation."
)
_SPECTRAL_NOTE = Caveat(
    "The wandrasz method takes reflected radiation to be as easily absorbed as a wall's own. The "
    "spectral method follows it band by band, and is the one to size with: --method spectral."
)
_TOO_LONG = (
    "This furnace is too long for one zone, which misreads its duty and peak flux; "
    "`gasrad zones` follows the gas along it."
)


def run(case: Case, context: Context) -> Report:
    enclosure = case.enclosure.needed()
    surfaces = enclosure.surfaces
    variants = method_variants(case, context, METHODS)
    is_comparison = compares_models(variants)
    shows_spectral = (
        len(variants) == 1 and variants[0].method == "wandrasz" and not case.gas_is_given
    )

    def calculate(variant: Variant) -> Block:
        solved = one_zone(case, variant, context)
        gas = solved.gas
        temperature = solved.balance.temperature
        inputs = [gas_inputs(gas), surface_inputs(surfaces.names, temperature.T)]
        powered = enclosure._replace(surfaces=surfaces.at_power(solved.power_share))
        results = [
            *surface_results(powered, solved.balance, solved.firing, gas.temperature),
            CoefficientSet.of(variant.model, gas),
            _spectral_difference(variant, solved),
            lining_temperatures(surfaces, temperature),
            wall_details(surfaces, gas, temperature),
            _band_difference(case, variant, solved, context) if is_comparison else None,
            surface_power(powered.surfaces, temperature, temperature),
        ]
        results.append(inlet_balance(case, heat_taken(surfaces, solved.balance), gas.temperature))
        results += heater_results(case, solved.heater, results)
        results.append(solved.probed.record)
        extras: list[Record | None] = [
            wall_marks(surfaces),
            coil_marks(case),
            power_marks(surfaces),
            _fired_side(surfaces, solved) if has_tubes(surfaces) else None,
        ]
        if shows_spectral and solved.spectral_flux is not None:
            extras.append(_SpectralFlux(flux=solved.spectral_flux.T))
        return Block(inputs, results, solved.excursions + solved.probed.remarks, extras)

    closure_notes, closure_notices = _view_factor_notes(enclosure.view)
    charted = (
        (HeatBalance.duty, Inputs.gas_temperature) if case.firing else (SurfaceHeat.radiative_flux,)
    )
    layout = Layout(
        command="balance",
        columns=COLUMNS,
        views=[*(_COMPARISON if is_comparison else _views(case, enclosure)), probes_view(case)],
        summary=_summary(case, enclosure),
        chart=Chart(charted),
        notes=[
            *duty_notes(enclosure),
            _SIGN_NOTE,
            *map(Caveat, enclosure.notes),
            *closure_notes,
            *power_notes(case),
            *heater_notes(case, is_zoned=False),
        ],
        notices=[
            *closure_notices,
            *_one_zone_notices(case, enclosure),
            *probe_notices(case, variants),
        ],
        rows_per_state=case.surface_count,
    )
    report = tabulate(case, variants, calculate, layout)
    if not is_comparison:
        report = recovery.with_sections(
            report, case, variants, lambda variant: one_zone(case, variant, context).heater
        )
    if _SpectralFlux.is_shown in report.extras:
        return report._replace(notes=(*report.notes, _SPECTRAL_NOTE))
    return report


def _fired_side(surfaces: Surfaces, solved: Solved) -> TubePeak:
    """The flux on the tubes' crowns, which one zone takes to be the same all along them."""
    balance = solved.balance
    side = fired_side(
        surfaces, balance.temperature, balance.radiative_flux, balance.convective_flux
    )
    return TubePeak(flux=side.flux.T)


def _spectral_difference(variant: Variant, solved: Solved) -> SpectralDifference | None:
    if solved.spectral_flux is not None:
        percent = flux_difference(solved.balance.radiative_flux, solved.spectral_flux)
        return SpectralDifference(percent=percent)
    return SpectralDifference(percent=EMPTY) if variant.model.info.spectral else None


def _band_difference(
    case: Case, variant: Variant, solved: Solved, context: Context
) -> BandDifference:
    reference = one_zone(case, reference_variant(case, variant.method), context)
    percent = flux_difference(solved.balance.radiative_flux, reference.balance.radiative_flux)
    return BandDifference(percent=percent)


_COMPARISON = (
    View(
        (SurfaceHeat.radiative_flux, SurfaceHeat.total_rate, BandDifference.percent, RANGE),
        without=MODEL_SETTINGS,
    ),
    HEAT_BALANCE_VIEW,
    OVERALL_ANSWER,
    COIL_VIEW,
)


def _answer(case: Case, enclosure: Enclosure) -> list[View]:
    """The tables that come first, if the furnace has a duty."""
    if not enclosure.has_duty:
        return []
    columns = (*_solved_gas(case), HeatBalance.duty, HeatBalance.efficiency)
    return [View(columns, rows=FIRST_ROW, without=PER_SURFACE), OVERALL_ANSWER, COIL_VIEW]


def _summary(case: Case, enclosure: Enclosure) -> list[View]:
    return _answer(case, enclosure) + ([probes_view(case)] if case.probes.given else [])


def _solved_gas(case: Case) -> list[str]:
    return [Inputs.gas_temperature] if case.gas_is_solved else []


def _views(case: Case, enclosure: Enclosure) -> list[View]:
    heat = [HeatBalance.role, SurfaceHeat.area, SurfaceHeat.radiative_flux, WallDetails.convection]
    if enclosure.surfaces.has_convection.any():
        heat.append(SurfaceHeat.convective_flux)
    radiation = (
        WallDetails.emissivity,
        SurfaceHeat.gas_absorptivity,
        Radiation.irradiation,
        Radiation.absorbed,
        Radiation.emitted,
        SurfaceHeat.radiosity,
    )
    wall = (Inputs.wall_temperature,)
    return [
        *_answer(case, enclosure),
        View((*heat, SurfaceHeat.total_rate), screen_rank=3),
        View(radiation, title="Radiation", without=wall),
        LININGS_VIEW,
        POWER_VIEW,
        View(Tubes.names(), title="Tubes", rows=WallMarks.has_tubes, without=wall),
        View(
            (SurfaceHeat.radiative_flux, _SpectralFlux.flux, SpectralDifference.percent),
            title="Beside the spectral method",
            rows=_SpectralFlux.is_shown,
            without=wall,
        ),
        View(
            (*_solved_gas(case), SurfaceHeat.gas_emissivity, SurfaceHeat.gas_loss),
            title="The gas",
            rows=FIRST_ROW,
            without=PER_SURFACE,
        ),
        HEAT_BALANCE_VIEW,
        OVERALL_BALANCE,
    ]


def _one_zone_notices(case: Case, enclosure: Enclosure) -> list[str]:
    if notices := fuller_answer(case):
        return notices
    if case.zoning.given is not None and case.zoning.given.zones.max() > 1:
        return averaged_lists(case)
    if (case.firing or case.inflow) and _is_long(enclosure):
        return [_TOO_LONG]
    return []


def _is_long(enclosure: Enclosure) -> bool:
    if enclosure.shape is None or enclosure.shape.kind == "tube-bank":
        return False
    size = enclosure.shape.size
    sides = [size[key] for key in ("length", "width", "height", "diameter") if key in size]
    if len(sides) < 2:
        return False
    *_, second, longest = np.sort(sides, axis=0)
    return bool(np.any((longest >= _LONG * second) & (longest > size.get("diameter", 0))))


def _view_factor_notes(view: ViewFactors) -> tuple[list[str], list[str]]:
    """A note where the factors are used as typed, or a notice where they were changed."""
    if not view.residual.any():
        return [], []
    closure = f"The view factors close within {100 * view.residual.max():.2g} %"
    if view.adjusted.any():
        return [], [f"{closure}, and were adjusted to conserve energy."]
    return [f"{closure}, and are used as typed."], []
