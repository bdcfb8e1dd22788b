"""The mean absorption coefficients, their optical thicknesses, and the thin layer's flux."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.analyses.enclosure import temperatures
from gasrad_cli.analyses.tabulate import MODEL_SETTINGS, Block, tabulate
from gasrad_cli.analyses.variants import Context, Variant, model_variants
from gasrad_cli.arrays import Array, chunks, floats, percent_difference, take
from gasrad_cli.cases.case import Case
from gasrad_cli.gas import means
from gasrad_cli.gas.grey import path_mean
from gasrad_cli.gas.model import CHUNK_STATES, GasModel
from gasrad_cli.gas.normative import Normative, normative_thickness
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Remark
from gasrad_cli.gas.registry import DEFAULT_MODEL, create_model
from gasrad_cli.gas.state import GasState
from gasrad_cli.reports.report import RANGE, Report, View, joined

_COEFFICIENTS = {
    "planck": "planck_mean_per_m",
    "path": "path_mean_per_m",
    "local": "local_per_m",
    "rosseland": "rosseland_mean_per_m",
    "normative": "normative_per_m",
}
_THICKNESSES = tuple(f"{name}_optical_thickness" for name in _COEFFICIENTS)
_KUZNETSOV = ("local_thin_limit_per_m", "local_thick_limit_per_m", "window_share")
_ROSSELAND = ("rosseland_band_share", "rosseland_by_species_per_m")
_NOTES = (
    "The path mean and the optical thicknesses are for the beam length.",
    f"The Rosseland mean is over the absorbing bands: none with under {means.ABSORBING_FROM:g} of the Planck mean, "
    f"and in full from {means.ABSORBING_FULLY:g}. It is not Chawanow's fitted k_R, which `gasrad chamber` gives "
    "and which is some ten times larger in hot gas.",
    f"A layer is thin below a Planck optical thickness of {means.THIN_BELOW:g}, and thick above a Rosseland one of "
    f"{means.THICK_ABOVE:g}. The thin-layer flux holds only for a thin one.",
)


def run(case: Case, context: Context) -> Report:
    variants = model_variants(case, context)
    compared = len({variant.name for variant in variants}) > 1

    def calculate(variant: Variant) -> Block:
        found = temperatures(case, variant.model, walls=False)
        gas, (wall, inputs) = found.gas, found.only_wall()
        parts = (
            _means(variant.model, take(gas, r), case.length[r], take(wall, r))
            for r in chunks(case.points, CHUNK_STATES)
        )
        results: dict[str, Any] = joined(parts)
        if compared:
            reference = path_mean(create_model(DEFAULT_MODEL).emissivity(gas, case.length), case.length)
            results["band_difference_percent"] = percent_difference(results["path_mean_per_m"], reference)
        excess = results["thin_layer_flux_W_m2"] / emissive_power(gas.temperature)
        text = "The thin-layer flux is {} times a black body's, which is impossible: this layer is not thin."
        remark = Remark(text, np.where(excess > 1, excess, np.nan))
        return Block(inputs, results, [*variant.model.excursions(gas, case.length, wall), *found.excursions, remark])

    coefficients = tuple(_COEFFICIENTS.values())
    views = [
        View("", (*coefficients, "incident_mean_per_m")),
        View("Optical thickness", (*_THICKNESSES, "regime", "thin_layer_flux_W_m2"), without=MODEL_SETTINGS),
        View(
            "The limits of the local coefficient, and the Rosseland mean's bands",
            (*_KUZNETSOV, *_ROSSELAND),
            without=MODEL_SETTINGS,
        ),
    ]
    if compared:
        views = [
            View("", (*coefficients[:2], "band_difference_percent", *coefficients[2:4], RANGE), without=MODEL_SETTINGS)
        ]
    lacking = [v.name for v in variants if isinstance(v.made, GasModel) and not v.made.info.spectral]
    notes = [f"With no spectrum, only the path mean exists for {', '.join(dict.fromkeys(lacking))}."] if lacking else []
    return tabulate(case, "absorption", variants, calculate, views, [*_NOTES, *notes])


def _means(model: GasModel, gas: GasState, length: Array, wall: Array | None) -> dict[str, Array]:
    absent = np.full(len(length), np.nan)

    def optional(values: Array | None) -> Array:
        return absent if values is None else values

    emissivity = model.emissivity(gas, length)
    planck, path = optional(model.planck_mean(gas, length, gas.temperature)), path_mean(emissivity, length)
    local = means.kuznetsov(planck, emissivity, length)
    rosseland, band_share = means.rosseland(model, gas, length) or (absent, absent)
    from_composition = gas.given_emissivity is None
    normative = normative_thickness(gas, length) / length if from_composition else absent
    # The norm's formula is shown only where it holds; `--model normative` gives it anywhere, with warnings.
    for excursion in Normative().excursions(gas, length) if model.info is not Normative.info else ():
        normative = np.where(np.isnan(excursion.values), normative, np.nan)
    coefficients = (planck, path, local.coefficient, rosseland, normative)
    regime = np.select(
        [np.fmax(planck, path) * length < means.THIN_BELOW, rosseland * length > means.THICK_ABOVE],
        ["thin", "thick"],
        "between",
    ).astype(object)
    regime[np.isnan(planck)] = ""
    has_local = ~np.isnan(planck)
    return {
        **dict(zip(_COEFFICIENTS.values(), coefficients, strict=True)),
        **{name: floats(values * length) for name, values in zip(_THICKNESSES, coefficients, strict=True)},
        "regime": regime,
        "thin_layer_flux_W_m2": means.thin_layer_flux(planck, gas.temperature, length),
        **dict(
            zip(
                _KUZNETSOV,
                np.where(has_local, [local.thin_limit, local.thick_limit, 1 - local.band_share], np.nan),
                strict=True,
            )
        ),
        "rosseland_band_share": band_share,
        "rosseland_by_species_per_m": optional(
            means.rosseland_by_species(model, gas, length) if from_composition else None
        ),
        **({} if wall is None else {"incident_mean_per_m": optional(model.planck_mean(gas, length, wall))}),
    }
