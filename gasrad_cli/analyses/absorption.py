"""The mean absorption coefficients, their optical thicknesses, and the thin layer's flux."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace.solving.temperatures import temperature_notices, temperatures
from gasrad_cli.arrays import Array, chunks, floats, take
from gasrad_cli.cases.case import Case
from gasrad_cli.gas import means
from gasrad_cli.gas.families.grey import path_mean
from gasrad_cli.gas.model import CHUNK_STATES, GasModel
from gasrad_cli.gas.models.normative import Normative, normative_thickness
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Remark
from gasrad_cli.gas.state import GasState
from gasrad_cli.reports.report import RANGE, TEXT, Chart, Report, View
from gasrad_cli.tabulation.columns import BandDifference
from gasrad_cli.tabulation.records import Field, Record, column, declared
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

_PER_METRE = q.ABSORPTION_COEFFICIENT
_THICKNESS = "That coefficient times the beam length"


class Means(Record):
    """The mean absorption coefficients, and what follows from them. Each is [state]."""

    planck: Field[Array] = column(
        "planck_mean_per_m", _PER_METRE, "Planck mean", "The thin limit of ε/L"
    )
    path: Field[Array] = column("path_mean_per_m", _PER_METRE, "path mean", "−ln(1 − ε)/L")
    local: Field[Array] = column(
        "local_per_m", _PER_METRE, "local", "Kuznetsov's local coefficient"
    )
    rosseland: Field[Array] = column(
        "rosseland_mean_per_m",
        _PER_METRE,
        "Rosseland mean",
        "Over the absorbing bands. It is not `chamber`'s column of this name",
    )
    normative: Field[Array] = column(
        "normative_per_m",
        _PER_METRE,
        "normative",
        "The boiler norm's; empty outside that model's range, unless it is the model",
    )
    planck_thickness: Field[Array] = column(
        "planck_optical_thickness", q.NUMBER, "Planck optical thickness", _THICKNESS
    )
    path_thickness: Field[Array] = column(
        "path_optical_thickness", q.NUMBER, "path optical thickness", _THICKNESS
    )
    local_thickness: Field[Array] = column(
        "local_optical_thickness", q.NUMBER, "local optical thickness", _THICKNESS
    )
    rosseland_thickness: Field[Array] = column(
        "rosseland_optical_thickness", q.NUMBER, "Rosseland optical thickness", _THICKNESS
    )
    normative_thickness: Field[Array] = column(
        "normative_optical_thickness", q.NUMBER, "normative optical thickness", _THICKNESS
    )
    regime: Field[Array] = column(
        "regime",
        TEXT,
        "regime",
        f"`thin` below a Planck thickness of {means.THIN_BELOW:g}, `thick` above a Rosseland "
        f"thickness of {means.THICK_ABOVE:g}, else `between`",
    )
    thin_layer_flux: Field[Array] = column(
        "thin_layer_flux_W_m2",
        q.HEAT_FLUX,
        "thin layer flux",
        "2 k_P L σT⁴. It holds only for a thin layer, and is far too high for others",
    )
    local_thin_limit: Field[Array] = column(
        "local_thin_limit_per_m", _PER_METRE, "local thin limit", "Kuznetsov's eq. 7"
    )
    local_thick_limit: Field[Array] = column(
        "local_thick_limit_per_m", _PER_METRE, "local thick limit", "Kuznetsov's eq. 5"
    )
    window_share: Field[Array] = column(
        "window_share",
        q.FRACTION,
        "window share",
        "The share of the spectrum outside Kuznetsov's grey gas",
    )
    rosseland_band_share: Field[Array] = column(
        "rosseland_band_share",
        q.FRACTION,
        "Rosseland band share",
        "The share of dσT⁴/dT in the bands that count",
    )
    rosseland_by_species: Field[Array] = column(
        "rosseland_by_species_per_m", _PER_METRE, "Rosseland by species", "Chawanow's eq. 7"
    )
    incident: Field[Array | None] = column(
        "incident_mean_per_m",
        _PER_METRE,
        "incident mean",
        "With one surface: the Planck mean at its temperature",
    )
    planck_absorptivity: Field[Array] = column(
        "planck_absorptivity",
        q.FRACTION,
        "A_P",
        "Kuznetsov's 1 − exp(−k_P L), which weights the two limits",
    )


COLUMNS = declared(Means)
_CHARTED = (Means.planck, Means.path, Means.local, Means.rosseland)
_VIEWS = (
    View((*_CHARTED, Means.normative, Means.incident)),
    View(
        (
            Means.planck_thickness,
            Means.path_thickness,
            Means.local_thickness,
            Means.rosseland_thickness,
            Means.normative_thickness,
            Means.regime,
            Means.thin_layer_flux,
        ),
        title="Optical thickness",
        without=MODEL_SETTINGS,
    ),
    View(
        (
            Means.planck_absorptivity,
            Means.local_thin_limit,
            Means.local_thick_limit,
            Means.window_share,
            Means.rosseland_band_share,
            Means.rosseland_by_species,
        ),
        title="The limits of the local coefficient, and the Rosseland mean's bands",
        without=MODEL_SETTINGS,
    ),
)
_COMPARISON = View(
    (Means.planck, Means.path, BandDifference.percent, Means.local, Means.rosseland, RANGE),
    without=MODEL_SETTINGS,
)
_NOTES = (
    "The path mean and the optical thicknesses are for the beam length.",
    f"The Rosseland mean is over the absorbing bands: none with under {means.ABSORBING_FROM:g} of "
    f"the Planck mean, and in full from {means.ABSORBING_FULLY:g}. It is not Chawanow's fitted "
    "k_R, which `gasrad chamber` gives and which is some ten times larger in hot gas.",
    f"A layer is thin below a Planck optical thickness of {means.THIN_BELOW:g}, and thick above a "
    f"Rosseland one of {means.THICK_ABOVE:g}. The thin-layer flux holds only for a thin one.",
)
_NOT_THIN = (
    "The thin-layer flux is {} times a black body's, which is impossible: this layer is not thin."
)


def run(case: Case, context: Context) -> Report:
    variants = model_variants(case, context)
    is_comparison = compares_models(variants)

    def calculate(variant: Variant) -> Block:
        model = variant.model
        state = temperatures(case, variant, context, walls=False)
        gas = state.gas
        wall, inputs = state.only_wall()
        pieces = [
            _means(model, take(gas, rows), case.length[rows], take(wall, rows))
            for rows in chunks(case.points, CHUNK_STATES)
        ]
        coefficients = Means.merged(pieces, np.concatenate)
        results: list[Record] = [coefficients]
        if is_comparison:
            reference = path_mean(reference_model(case).emissivity(gas, case.length), case.length)
            results.append(BandDifference.between(coefficients.path, reference))
        over_black = coefficients.thin_layer_flux / emissive_power(gas.temperature)
        excursions = [
            *state.excursions,
            *model.excursions(gas, case.length, wall),
            Remark(_NOT_THIN, np.where(over_black > 1, over_black, np.nan)),
        ]
        return Block(inputs, results, each_once(excursions))

    layout = Layout(
        command="absorption",
        columns=COLUMNS,
        views=[_COMPARISON] if is_comparison else _VIEWS,
        chart=Chart(_CHARTED, title="absorption coefficient"),
        notes=[*_NOTES, *_spectrum_notes(variants)],
        notices=temperature_notices(case, walls=False),
    )
    return tabulate(case, variants, calculate, layout)


def _spectrum_notes(variants: list[Variant]) -> list[str]:
    names = [
        variant.name for variant in variants if variant.is_made and not variant.model.info.spectral
    ]
    if not names:
        return []
    return [f"With no spectrum, only the path mean exists for {', '.join(dict.fromkeys(names))}."]


def _means(model: GasModel, gas: GasState, length: Array, wall: Array | None) -> Means:
    absent = np.full(len(length), np.nan)

    def or_absent(values: Array | None) -> Array:
        return absent if values is None else values

    emissivity = model.emissivity(gas, length)
    planck = or_absent(model.planck_mean(gas, length, gas.temperature))
    has_no_spectrum = np.isnan(planck)
    path = path_mean(emissivity, length)
    local = means.kuznetsov(planck, emissivity, length)
    rosseland, band_share = means.rosseland(model, gas, length) or (absent, absent)
    by_species = absent
    normative = absent
    if not gas.is_given:
        by_species = or_absent(means.rosseland_by_species(model, gas, length))
        normative = _normative(model, gas, length)
    is_thin = np.fmax(planck, path) * length < means.THIN_BELOW
    is_thick = rosseland * length > means.THICK_ABOVE
    regime = np.select([has_no_spectrum, is_thin, is_thick], ["", "thin", "thick"], "between")
    return Means(
        planck=planck,
        path=path,
        local=local.coefficient,
        rosseland=rosseland,
        normative=normative,
        planck_thickness=planck * length,
        path_thickness=path * length,
        local_thickness=local.coefficient * length,
        rosseland_thickness=rosseland * length,
        normative_thickness=normative * length,
        regime=regime.astype(object),
        thin_layer_flux=means.thin_layer_flux(planck, gas.temperature, length),
        local_thin_limit=np.where(has_no_spectrum, np.nan, local.thin_limit),
        local_thick_limit=np.where(has_no_spectrum, np.nan, local.thick_limit),
        window_share=np.where(has_no_spectrum, np.nan, 1 - local.band_share),
        rosseland_band_share=band_share,
        rosseland_by_species=by_species,
        incident=None if wall is None else or_absent(model.planck_mean(gas, length, wall)),
        planck_absorptivity=-np.expm1(-planck * length),
    )


def _normative(model: GasModel, gas: GasState, length: Array) -> Array:
    """The norm's coefficient where it holds. As the model it is given anywhere, with warnings."""
    coefficient = normative_thickness(gas, length) / length + gas.particle_coefficient
    if model.info is not Normative.info:
        for excursion in Normative().excursions(gas, length):
            if not isinstance(excursion, Remark):
                coefficient = np.where(np.isnan(excursion.values), coefficient, np.nan)
    return floats(coefficient)
