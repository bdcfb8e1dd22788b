"""The gas and each surface as its only wall, by Kostowski's formulas and band by band."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.emissivity import GasProperties, absorptivity_doubt
from gasrad_cli.analyses.furnace.rows.walls import WallDetails
from gasrad_cli.analyses.furnace.solving.temperatures import (
    Temperatures,
    temperature_notices,
    temperatures,
)
from gasrad_cli.analyses.furnace.warnings.walls import band_notices, convection_doubts
from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import every_piece
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.exchange.gas_wall import gas_and_wall, spectral_wall, straight_line
from gasrad_cli.gas.model import GasModel
from gasrad_cli.reports.report import PER_SURFACE, RANGE, Caveat, Chart, Report, View
from gasrad_cli.tabulation.columns import BandDifference, CoefficientSet, Inputs, Method
from gasrad_cli.tabulation.memo import Memo
from gasrad_cli.tabulation.records import Field, Record, column, declared, mark, same_as
from gasrad_cli.tabulation.tabulate import MODEL_SETTINGS, Block, Layout, tabulate
from gasrad_cli.tabulation.variants import (
    Context,
    Variant,
    compares_models,
    model_variants,
    reference_model,
)
from gasrad_cli.tabulation.warnings import each_once
from gasrad_cli.units import quantities as q

_TEMPERATURE = ("gas", "temperature")
_ALPHA = q.HEAT_TRANSFER_COEFFICIENT


class Kostowski(Record):
    """His fluxes and radiative coefficients, and the properties on which they rest."""

    k: Field[Array] = column(
        "k_per_K", q.PER_DEGREE, "k", "Kostowski's (a − ε)/(T_g − T_w), or its limit"
    )
    gray_flux: Field[Array] = column(
        "heat_flux_gray_W_m2",
        q.HEAT_FLUX,
        "flux, grey",
        "Kostowski's flux into the wall, with a = ε",
    )
    nongray_flux: Field[Array] = column(
        "heat_flux_nongray_W_m2", q.HEAT_FLUX, "flux, non-grey", "The same with the model's a"
    )
    gray_alpha: Field[Array] = column(
        "alpha_gray_W_m2K", _ALPHA, "α_r grey", "The grey flux over T_g − T_w"
    )
    nongray_alpha: Field[Array] = column(
        "alpha_nongray_W_m2K", _ALPHA, "α_r non-grey", "The non-grey flux over T_g − T_w"
    )
    gray_limit: Field[Array] = column(
        "alpha_limit_gray_W_m2K", _ALPHA, "limit, grey", "The grey α_r as T_w nears T_g"
    )
    nongray_limit: Field[Array] = column(
        "alpha_limit_nongray_W_m2K", _ALPHA, "limit, non-grey", "The non-grey α_r likewise"
    )
    emissivity: Field[Array] = same_as(GasProperties.emissivity)
    absorptivity: Field[Array] = same_as(GasProperties.absorptivity)
    wall_emissivity: Field[Array] = same_as(WallDetails.emissivity)


class StraightLine(Record):
    """His eq. 4, through the emissivities of a sweep."""

    intercept: Field[Array] = column(
        "line_a", q.NUMBER, "a", "Over a sweep of gas temperature: ε = a + b·t, with t in °C"
    )
    slope: Field[Array] = column("line_b_per_K", q.PER_DEGREE, "b", "That line's slope")
    worst_error: Field[Array] = column(
        "line_worst_error_percent", q.DIFFERENCE_PERCENT, "worst error", "Its worst relative error"
    )


class Spectral(Record):
    """With every reflection followed band by band."""

    flux: Field[Array] = column(
        "heat_flux_spectral_W_m2",
        q.HEAT_FLUX,
        "flux, spectral",
        "Into the wall by the `spectral` method, where the model has a spectrum",
    )
    alpha: Field[Array] = column(
        "alpha_spectral_W_m2K", _ALPHA, "α_r spectral", "That flux over T_g − T_w"
    )


class Convection(Record):
    """Convection beside the radiation."""

    alpha: Field[Array] = same_as(WallDetails.convection)
    total_alpha: Field[Array] = column(
        "alpha_total_W_m2K",
        _ALPHA,
        "α_r + α_c",
        "With the spectral α_r, or the non-grey one where there is no spectrum",
    )


class _Marks(Record):
    starts_line: Field[Array] = mark("first_of_line")
    has_convection: Field[Array] = mark("has_convection")


class _Lines(NamedTuple):
    """Each point's line, if there are any, and which points are the first of theirs."""

    line: StraightLine | None
    is_first: Array


COLUMNS = declared(Spectral, Kostowski, Convection, StraightLine)
_VIEWS = (
    View(Spectral.names(), title="With reflections followed band by band: the spectral method"),
    View(
        (Spectral.alpha, Convection.alpha, Convection.total_alpha),
        title="Radiation and convection",
        rows=_Marks.has_convection,
    ),
    View(
        (
            Kostowski.emissivity,
            Kostowski.absorptivity,
            Kostowski.k,
            Kostowski.gray_flux,
            Kostowski.nongray_flux,
        ),
        title="Kostowski's formulas",
    ),
    View(
        (
            Kostowski.gray_alpha,
            Kostowski.nongray_alpha,
            Kostowski.gray_limit,
            Kostowski.nongray_limit,
        ),
        title="Kostowski's α_r, and its limits as the wall nears the gas's temperature",
    ),
)
_COMPARISON = View(
    (Spectral.alpha, Kostowski.gray_alpha, Kostowski.nongray_alpha, BandDifference.percent, RANGE),
    without=MODEL_SETTINGS,
)
_LINE_VIEW = View(
    StraightLine.names(),
    title="Straight line ε = a + b·t, t in °C",
    rows=_Marks.starts_line,
    without=(*PER_SURFACE, Inputs.gas_temperature),
)
_CHARTED = (Kostowski.gray_alpha, Kostowski.nongray_alpha, Spectral.alpha, Convection.alpha)
_NO_SPECTRUM = (
    "This gas has no spectrum, so the results are Kostowski's and not the spectral method's."
)


def run(case: Case, context: Context) -> Report:
    surfaces = case.surfaces.needed()
    variants = model_variants(case, context)
    is_comparison = compares_models(variants)

    def calculate(variant: Variant) -> Block:
        return _block(case, variant, context, is_comparison)

    notices = temperature_notices(case)
    if not surfaces.are_grey:
        notices.append("Kostowski's formulas take each wall's total emissivity.")
    views = [_COMPARISON] if is_comparison else _VIEWS
    layout = Layout(
        command="wall",
        columns=COLUMNS,
        views=[*views, _LINE_VIEW],
        chart=Chart(_CHARTED, title="α" if surfaces.has_convection.any() else "α_r"),
        notes=[Caveat("Each surface is taken as the only wall around the gas.")],
        notices=notices,
        rows_per_state=case.surface_count,
    )
    report = tabulate(case, variants, calculate, layout)
    if "spectral" in case.choices.methods and Spectral.alpha not in report.table:
        report = report._replace(notices=(*report.notices, _NO_SPECTRUM))
    return report._replace(details={**report.details, Method.method: "for the temperatures"})


def _block(case: Case, variant: Variant, context: Context, is_comparison: bool) -> Block:
    model = variant.model
    surfaces = case.surfaces.needed()
    state = temperatures(case, variant, context)
    kostowski = _kostowski(case, model, state)
    difference = None
    if is_comparison:
        reference = gas_and_wall(
            reference_model(case), state.gas, case.length, state.walls, kostowski.wall_emissivity
        )
        difference = BandDifference.between(kostowski.nongray_alpha, reference.nongray_alpha)
    lines = _lines(case, variant, kostowski.emissivity, context.memo or Memo())
    spectral = _spectral(case, model, state)
    convection = None
    if surfaces.has_convection.any():
        convective = surfaces.convection_in(state.gas).T
        radiative = kostowski.nongray_alpha if spectral is None else spectral.alpha
        convection = Convection(alpha=convective, total_alpha=convective + radiative)
    results = [
        kostowski,
        difference,
        lines.line,
        CoefficientSet.of(model, state.gas),
        spectral,
        convection,
    ]
    excursions = state.excursions + model.excursions(state.gas, case.length, state.walls)
    # Solved temperatures come with these warnings already.
    if not state.method:
        excursions += convection_doubts(surfaces, state.gas)
    if spectral is not None:
        excursions += band_notices(surfaces, model, "spectral")
    excursions.append(
        absorptivity_doubt(
            model, state.gas, state.walls, kostowski.emissivity, kostowski.absorptivity
        )
    )
    is_first_surface = np.arange(len(state.names)) == 0
    marks = _Marks(
        starts_line=np.outer(is_first_surface, lines.is_first),
        has_convection=surfaces.has_convection.T,
    )
    return Block(state.inputs(), results, each_once(excursions), [marks])


def _kostowski(case: Case, model: GasModel, state: Temperatures) -> Kostowski:
    wall_emissivity = case.surfaces.needed().emissivity_at(state.walls.T).T
    exchange = gas_and_wall(model, state.gas, case.length, state.walls, wall_emissivity)
    if np.isnan(exchange.k).any():
        raise NotApplicableError(
            "gas.absorptivity differs from gas.emissivity at a wall as hot as the gas, which "
            "Kirchhoff's law forbids; leave it out"
        )
    return Kostowski(
        k=exchange.k,
        gray_flux=exchange.gray_flux,
        nongray_flux=exchange.nongray_flux,
        gray_alpha=exchange.gray_alpha,
        nongray_alpha=exchange.nongray_alpha,
        gray_limit=exchange.gray_limit,
        nongray_limit=exchange.nongray_limit,
        emissivity=exchange.emissivity,
        absorptivity=exchange.absorptivity,
        wall_emissivity=wall_emissivity,
    )


def _spectral(case: Case, model: GasModel, state: Temperatures) -> Spectral | None:
    """None for a model with no spectrum."""
    surfaces = case.surfaces.needed()
    try:
        flux, alpha = spectral_wall(model, state.gas, case.length, state.walls, surfaces)
    except NotApplicableError:
        return None
    return Spectral(flux=flux, alpha=alpha)


def _lines(case: Case, variant: Variant, emissivity: Array, memo: Memo) -> _Lines:
    """A line along the sweep's temperatures for each setting of its other axes."""
    is_changed = bool(case.origin.changes) and (case.goal is None or not case.is_whole)
    if _TEMPERATURE in case.sweep.keys and not is_changed:
        key = ("lines", variant.identity)
        line, is_first = memo.lasting(key, lambda: _fit_lines(case, variant, emissivity))
        if line is not None:
            return _Lines(line.mapped(lambda values: values[case.indices]), is_first[case.indices])
    return _Lines(None, np.zeros(case.points))


def _fit_lines(case: Case, variant: Variant, emissivity: Array) -> _Lines:
    """At every point of the sweep, of which the case may be only a piece."""
    if not case.is_whole:
        pieces = every_piece(case)
        emissivity = np.concatenate(
            [variant.model.evaluate(piece.gas, piece.length).emissivity for piece in pieces]
        )
    groups = case.sweep.groups_along(_TEMPERATURE)
    temperature = case.sweep.entries_at(groups[0])[_TEMPERATURE].value
    is_first = np.zeros(case.sweep.size)
    if not np.ptp(temperature):
        return _Lines(None, is_first)
    is_first[groups[:, 0]] = 1
    group_of_point = np.empty(case.sweep.size, dtype=int)
    group_of_point[groups] = np.arange(len(groups))[:, None]
    intercept, slope, worst_error = straight_line(temperature, emissivity[groups])
    by_group = StraightLine(intercept=intercept, slope=slope, worst_error=100 * worst_error)
    return _Lines(by_group.mapped(lambda values: values[group_of_point]), is_first)
