"""A non-uniform slab, by the spectral method and by the shortcuts."""

from __future__ import annotations

from functools import cache, partial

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
from gasrad_cli.reports.report import FIRST_ROW, Chart, Report, View
from gasrad_cli.tabulation.columns import MAKE_UP, Inputs, axis_columns, gas_inputs
from gasrad_cli.tabulation.records import EMPTY, Field, Record, column, declared, mark
from gasrad_cli.tabulation.tabulate import Block, Layout, tabulate
from gasrad_cli.tabulation.variants import Context, Variant, method_variants
from gasrad_cli.units import quantities as q

_LAYERS_SHOWN = 20
_INTO_WALL = "Into that wall"
_REVERSE = "The same from the first wall"
_SHORTCUT = "A shortcut against `spectral`"


class Profile(Record):
    """Each is [boundary, state]."""

    position: Field[Array] = column("position_m", q.LENGTH, "position", "Of the boundary")
    flux: Field[Array] = column(
        "heat_flux_W_m2", q.HEAT_FLUX, "radiative flux", "Net, and positive toward the second wall"
    )
    source: Field[Array] = column(
        "source_W_m3",
        q.HEAT_SOURCE,
        "source",
        "−dq/dx. It and the gas's columns are those of the layer that starts here",
    )


class WallFluxes(Record):
    """The net radiation into each wall."""

    first: Field[Array] = column("first_wall_flux_W_m2", q.HEAT_FLUX, "first wall flux", _INTO_WALL)
    second: Field[Array] = column(
        "second_wall_flux_W_m2", q.HEAT_FLUX, "second wall flux", _INTO_WALL
    )


class Pyrometer(Record):
    """What is seen along the normal, from each wall."""

    radiance: Field[Array] = column(
        "normal_radiance_W_m2sr",
        q.RADIANCE,
        "normal radiance",
        "What a pyrometer in the second wall sees: gas and first wall together",
    )
    transmissivity: Field[Array] = column(
        "normal_transmissivity",
        q.FRACTION,
        "normal transmissivity",
        "The share of that wall's radiation that arrives; for a wall at 0 K, of a source at the "
        "gas's mean temperature",
    )
    reverse_radiance: Field[Array] = column(
        "reverse_radiance_W_m2sr", q.RADIANCE, "reverse radiance", _REVERSE
    )
    reverse_transmissivity: Field[Array] = column(
        "reverse_transmissivity", q.FRACTION, "reverse transmissivity", _REVERSE
    )


class Errors(Record):
    """A shortcut beside the spectral method."""

    first_wall: Field[Array] = column(
        "first_wall_error_percent", q.DIFFERENCE_PERCENT, "first wall error", _SHORTCUT
    )
    second_wall: Field[Array] = column(
        "second_wall_error_percent", q.DIFFERENCE_PERCENT, "second wall error", _SHORTCUT
    )
    source: Field[Array] = column(
        "source_error_percent",
        q.DIFFERENCE_PERCENT,
        "source error",
        "The same, as the rms over the peak",
    )


class _Marks(Record):
    is_shown: Field[Array] = mark("shown")


COLUMNS = declared(Profile, WallFluxes, Pyrometer, Errors)
_NOTES = (
    "Wall fluxes are positive into the wall; the heat flux is positive toward the second wall.",
    "The source, −dq/dx, and the gas are those of the layer that starts at each position.",
    "Normal rays arrive at the second wall, reverse rays at the first.",
)
_ERROR_NOTE = "Errors are against the spectral method; the source's is its rms over its peak."


def run(case: Case, context: Context) -> Report:
    slabs, origin, notices = case.slabs.needed()
    variants = method_variants(case, context, SLAB_METHODS)
    has_shortcuts = any(variant.method != "spectral" for variant in variants)
    thickness = np.column_stack([slab.thickness for slab in slabs])
    layers = len(thickness)
    position = origin + np.pad(np.cumsum(thickness, axis=0), ((1, 0), (0, 0)))
    gases = [gas_inputs(slab.layers) for slab in slabs]
    inputs = [
        Inputs.merged(gases, partial(_at_boundaries, layers=layers)),
        # All layers have the case's pressure, and a slab has no beam length.
        Inputs(pressure=case.gas.pressure, beam_length=EMPTY),
    ]
    is_shown = np.isin(np.arange(layers + 1), np.linspace(0, layers, _LAYERS_SHOWN + 1).round())

    @cache
    def solved(model: GasModel, method: str) -> SlabField:
        """Each array as [boundary or wall, state]."""
        fields = []
        for slab in slabs:
            fields.append(solve_slab(model, method, slab))
            context.progress.pulse()
        return SlabField(*map(np.column_stack, zip(*fields, strict=True)))

    def errors(model: GasModel, flux: Array) -> Errors:
        try:
            return _errors(flux, solved(model, "spectral").flux, thickness)
        except NotApplicableError:
            return Errors(first_wall=EMPTY, second_wall=EMPTY, source=EMPTY)

    def calculate(variant: Variant) -> Block:
        field = solved(variant.model, variant.method)
        flux = field.flux
        source = -np.diff(flux, axis=0) / thickness
        results = [
            Profile(position=position, flux=flux, source=_at_boundaries(list(source.T), layers)),
            WallFluxes(first=-flux[0], second=flux[-1]),
            _pyrometer(field),
            errors(variant.model, flux) if has_shortcuts else None,
        ]
        excursions = _excursions(variant.model, slabs) + _impossible(slabs, flux)
        marks = _Marks(is_shown=is_shown[:, None] & (variant.method == variants[0].method))
        return Block(inputs, results, excursions, [marks])

    layout = Layout(
        command="slab",
        columns=COLUMNS,
        views=_views(case, is_shown),
        chart=Chart((Profile.flux,), kind="slab"),
        notes=[*_NOTES, _ERROR_NOTE] if has_shortcuts else _NOTES,
        notices=notices,
        rows_per_state=layers + 1,
    )
    return tabulate(case, variants, calculate, layout)._replace(details={})


def _views(case: Case, is_shown: Array) -> list[View]:
    title = ""
    if not is_shown.all():
        title = f"At {is_shown.sum()} of the {len(is_shown)} boundaries; --csv has them all"
    of_layers = (Inputs.gas_temperature, *MAKE_UP)
    unswept = tuple(name for name in of_layers if name not in axis_columns(case))
    walls = (*WallFluxes.names(), *Errors.names())
    profile = (Profile.position, Inputs.gas_temperature, Profile.flux, Profile.source)
    return [
        View(walls, title="The walls", rows=FIRST_ROW, without=unswept),
        View(profile, title=title, rows=_Marks.is_shown, without=unswept, solved=unswept),
        View(Pyrometer.names(), title="Along the normal", rows=FIRST_ROW, without=unswept),
    ]


def _at_boundaries(states: list[Array], layers: int) -> Array:
    """Each state's layer values as [boundary, state]; no layer starts at the last boundary."""
    return np.column_stack(
        [np.append(np.broadcast_to(values, layers), np.nan) for values in states]
    )


def _pyrometer(field: SlabField) -> Pyrometer:
    return Pyrometer(
        radiance=field.radiance[1],
        transmissivity=field.transmissivity[1],
        reverse_radiance=field.radiance[0],
        reverse_transmissivity=field.transmissivity[0],
    )


def _errors(flux: Array, spectral_flux: Array, thickness: Array) -> Errors:
    slope = np.diff(flux, axis=0) / thickness
    spectral_slope = np.diff(spectral_flux, axis=0) / thickness
    rms = np.sqrt(np.average((slope - spectral_slope) ** 2, axis=0, weights=thickness))
    return Errors(
        first_wall=percent_difference(flux[0], spectral_flux[0]),
        second_wall=percent_difference(flux[-1], spectral_flux[-1]),
        source=100 * ratio(rms, np.abs(spectral_slope).max(axis=0), np.nan),
    )


def _excursions(model: GasModel, slabs: list[Slab]) -> list[Excursion]:
    """The model's warnings as [boundary, state], for each layer as if it filled the slab."""
    by_text: dict[str, Excursion] = {}
    for state, slab in enumerate(slabs):
        # A wall at 0 K sends nothing for the model to absorb.
        walls = np.where(slab.wall_temperature > 0, slab.wall_temperature, np.nan)[:, None]
        for excursion in model.excursions(slab.layers, slab.beam_length, walls):
            text, values = excursion
            if text not in by_text:
                shape = (len(slab.thickness) + 1, len(slabs))
                by_text[text] = excursion._replace(values=np.full(shape, np.nan))
            rows = by_text[text].values
            is_of_walls = values.ndim == 2
            if is_of_walls:
                rows[[0, -1], state] = np.fmax.reduce(values, axis=1)
            else:
                rows[:-1, state] = values
    return list(by_text.values())


def _impossible(slabs: list[Slab], flux: Array) -> list[Excursion]:
    """Warnings where `flux`, as [boundary, state], breaks the second law."""
    temperature = np.array(
        [np.insert(slab.wall_temperature, 1, slab.layers.temperature) for slab in slabs]
    )
    gained = -np.diff(np.pad(flux, ((1, 1), (0, 0))), axis=0).T
    hottest_emission = emissive_power(temperature.max(axis=1))
    coldest_emission = emissive_power(temperature.min(axis=1))
    tolerance = second_law.rounding(gained, hottest_emission)
    largest_flux = np.abs(flux).max(axis=0)
    cure = "use model band with method spectral"
    return [
        Excursion(
            "impossible result: {} W/m² pass from colder to hotter, against the second law; "
            f"{cure}",
            second_law.uphill_heat(temperature, gained, tolerance),
        ),
        warning_where(
            largest_flux > hottest_emission - coldest_emission + tolerance,
            "impossible result: a flux of {} W/m² is more than black bodies here could "
            f"exchange; {cure}",
            largest_flux,
        ),
    ]
