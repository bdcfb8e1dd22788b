"""A non-uniform slab, by the spectral method and by the shortcuts."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, percent_difference, ratio
from gasrad_cli.calculations import SLAB_METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.exchange import second_law
from gasrad_cli.exchange.ordinates import SlabField
from gasrad_cli.exchange.slab import Slab, solve_slab
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Excursion, warning_where
from gasrad_cli.reports.report import FIRST_ROW, Chart, Column, Report, View, declare
from gasrad_cli.tabulation.columns import PARTICLES, column_name
from gasrad_cli.tabulation.tabulate import Block, Layout, state_columns, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, method_variants
from gasrad_cli.units import quantities as q

_PROFILE = declare(
    Column("position_m", q.LENGTH, "position", "Of the boundary"),
    Column(
        "heat_flux_W_m2", q.HEAT_FLUX, "radiative flux", "Net, and positive toward the second wall"
    ),
    Column(
        "source_W_m3",
        q.HEAT_SOURCE,
        "source",
        "−dq/dx. It and the gas's columns are those of the layer that starts here",
    ),
)
_WALLS = declare(
    Column("first_wall_flux_W_m2", q.HEAT_FLUX, "first wall flux", "Into that wall"),
    Column("second_wall_flux_W_m2", q.HEAT_FLUX, "second wall flux", "Into that wall"),
)
_ERRORS = declare(
    Column(
        "first_wall_error_percent",
        q.DIFFERENCE_PERCENT,
        "first wall error",
        "A shortcut against `spectral`",
    ),
    Column(
        "second_wall_error_percent",
        q.DIFFERENCE_PERCENT,
        "second wall error",
        "A shortcut against `spectral`",
    ),
    Column(
        "source_error_percent",
        q.DIFFERENCE_PERCENT,
        "source error",
        "The same, as the rms over the peak",
    ),
)
_PYROMETER = declare(
    Column(
        "normal_radiance_W_m2sr",
        q.RADIANCE,
        "normal radiance",
        "What a pyrometer in the second wall sees: gas and first wall together",
    ),
    Column(
        "normal_transmissivity",
        q.FRACTION,
        "normal transmissivity",
        "The share of that wall's radiation that arrives; for a wall at 0 K, of a source at the "
        "gas's mean temperature",
    ),
    Column(
        "reverse_radiance_W_m2sr", q.RADIANCE, "reverse radiance", "The same from the first wall"
    ),
    Column(
        "reverse_transmissivity",
        q.FRACTION,
        "reverse transmissivity",
        "The same from the first wall",
    ),
)
COLUMNS = _PROFILE | _WALLS | _PYROMETER | _ERRORS
_OF_LAYERS = ("gas_temperature_K", "x_CO2", "x_H2O", "x_CO", "x_CH4", "soot_fv")
_PROFILE_ROWS_SHOWN = 20
_NOTES = (
    "Wall fluxes are positive into the wall; the heat flux is positive toward the second wall.",
    "The source, −dq/dx, and the gas are those of the layer that starts at each position.",
    "Normal rays arrive at the second wall, reverse rays at the first.",
)


def run(case: Case, context: Context) -> Report:
    slabs, origin, notices = case.slabs.needed()
    variants = method_variants(case, context, SLAB_METHODS)
    compared = any(variant.method != "spectral" for variant in variants)
    thickness = np.column_stack([slab.thickness for slab in slabs])
    layer_columns = [state_columns(slab.layers, np.full(len(thickness), np.nan)) for slab in slabs]
    inputs = {
        name: _per_layer([columns[name] for columns in layer_columns], len(thickness))
        for name in (*_OF_LAYERS, PARTICLES)
        if name in layer_columns[0]
    }
    boundaries = np.arange(len(thickness) + 1)
    shown = np.isin(boundaries, np.linspace(0, len(thickness), _PROFILE_ROWS_SHOWN + 1).round())[
        :, None
    ]
    solved: dict[tuple[GasModel, str], SlabField] = {}

    def fields(model: GasModel, method: str) -> SlabField:
        """Each array as [boundary or wall, state]."""
        if (model, method) not in solved:
            each = []
            for slab in slabs:
                each.append(solve_slab(model, method, slab))
                context.progress.pulse()
            solved[model, method] = SlabField(*map(np.column_stack, zip(*each, strict=True)))
        return solved[model, method]

    def calculate(variant: Variant) -> Block:
        flux, radiance, transmissivity = fields(variant.model, variant.method)
        results: dict[str, Any] = {
            "position_m": origin + np.pad(np.cumsum(thickness, axis=0), ((1, 0), (0, 0))),
            "heat_flux_W_m2": flux,
            "source_W_m3": _per_layer(list((-np.diff(flux, axis=0) / thickness).T), len(thickness)),
            **dict(zip(_WALLS, (-flux[0], flux[-1]), strict=True)),
            **dict(
                zip(
                    _PYROMETER,
                    (radiance[1], transmissivity[1], radiance[0], transmissivity[0]),
                    strict=True,
                )
            ),
        }
        if compared:
            try:
                results |= _errors(flux, fields(variant.model, "spectral").flux, thickness)
            except NotApplicableError:
                results |= dict.fromkeys(_ERRORS, np.nan)
        excursions = _excursions(variant.model, slabs) + _impossible(slabs, flux)
        extras = {"shown": shown & (variant.method == variants[0].method)}
        return Block({**inputs, "beam_length_m": np.nan}, results, excursions, extras)

    profile = (
        f"At {shown.sum()} of the {len(boundaries)} boundaries; --csv has them all"
        if not shown.all()
        else ""
    )
    leading = [column_name(next(iter(axis))) for axis in case.sweep.axes]
    unswept = tuple(name for name in inputs if name not in leading)
    along = ("position_m", "gas_temperature_K", "heat_flux_W_m2", "source_W_m3")
    of_errors = "Errors are against the spectral method; the source's is its rms over its peak."
    layout = Layout(
        command="slab",
        columns=COLUMNS,
        views=[
            View((*_WALLS, *_ERRORS), title="The walls", rows=FIRST_ROW, without=unswept),
            View(along, title=profile, rows="shown", without=unswept),
            View(tuple(_PYROMETER), title="Along the normal", rows=FIRST_ROW, without=unswept),
        ],
        chart=Chart(("heat_flux_W_m2",), kind="slab"),
        notes=[*_NOTES, *[of_errors] * compared],
        notices=notices,
        rows_per_state=len(boundaries),
    )
    return tabulate(case, variants, calculate, layout)._replace(details={})


def _per_layer(values: list[Any], layers: int) -> Array:
    """Each state's layer values as [boundary, state]; no layer starts at the last boundary."""
    return np.column_stack([np.append(np.broadcast_to(own, layers), np.nan) for own in values])


def _errors(flux: Array, spectral: Array, thickness: Array) -> dict[str, Array]:
    source, reference = (np.diff(values, axis=0) / thickness for values in (flux, spectral))
    spread = np.sqrt(np.average((source - reference) ** 2, axis=0, weights=thickness))
    walls = percent_difference(flux[[0, -1]], spectral[[0, -1]])
    return dict(
        zip(
            _ERRORS,
            (*walls, 100 * ratio(spread, np.abs(reference).max(axis=0), np.nan)),
            strict=True,
        )
    )


def _excursions(model: GasModel, slabs: list[Slab]) -> list[Excursion]:
    """Each layer is checked as if it filled the slab.

    A wall at 0 K sends nothing for the model to absorb.
    """
    found: dict[str, Excursion] = {}
    for state, slab in enumerate(slabs):
        walls = np.where(slab.wall_temperature > 0, slab.wall_temperature, np.nan)[:, None]
        for excursion in model.excursions(slab.layers, slab.beam_length, walls):
            text, values = excursion
            if text not in found:
                found[text] = excursion._replace(
                    values=np.full((len(slab.thickness) + 1, len(slabs)), np.nan)
                )
            rows = found[text].values
            if values.ndim == 2:
                rows[[0, -1], state] = np.fmax.reduce(values, axis=1)
            else:
                rows[:-1, state] = values
    return list(found.values())


def _impossible(slabs: list[Slab], flux: Array) -> list[Excursion]:
    """`flux` is [boundary, state]."""
    temperature = np.array(
        [np.insert(slab.wall_temperature, 1, slab.layers.temperature) for slab in slabs]
    )
    gained = -np.diff(np.pad(flux, ((1, 1), (0, 0))), axis=0).T
    most, least = (
        emissive_power(end) for end in (temperature.max(axis=1), temperature.min(axis=1))
    )
    tolerance, largest = second_law.rounding(gained, most), np.abs(flux).max(axis=0)
    cure = "use model band with method spectral"
    return [
        Excursion(
            "impossible result: {} W/m² pass from colder to hotter, against the second law; "
            f"{cure}",
            second_law.uphill_heat(temperature, gained, tolerance),
        ),
        warning_where(
            largest > most - least + tolerance,
            "impossible result: a flux of {} W/m² is more than black bodies here could "
            f"exchange; {cure}",
            largest,
        ),
    ]
