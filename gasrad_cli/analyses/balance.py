"""The radiosity balance of an enclosure, and the heat balance of a fired one."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from gasrad_cli.analyses.doubts import spectral_doubts
from gasrad_cli.analyses.emissivity import model_columns
from gasrad_cli.analyses.enclosure import Solved, flux_difference, solve_case
from gasrad_cli.analyses.tabulate import MODEL_SETTINGS, Block, surface_columns, tabulate
from gasrad_cli.analyses.variants import Context, Variant, method_variants
from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.choices import METHODS
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Excursion, warning_where
from gasrad_cli.gas.registry import DEFAULT_MODEL, create_model
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, RANGE, Report, View

_HEAT_BALANCE = (
    "heat_input_W", "preheat_W", "duty_W", "wall_loss_W", "opening_loss_W", "casing_loss_W", "flue_loss_W",
    "imbalance_W", "efficiency", "fuel_flow_kg_s",
)  # fmt: skip
_SIGN_NOTE = (
    "Fluxes and heat rates are positive into the surface. The absorptivity is the gas's, for that surface's radiation."
)
_SPECTRAL_NOTE = (
    "The wandrasz method takes reflected radiation to be as easily absorbed as a wall's own. The spectral "
    "method follows it band by band, and is the one to size with: --method spectral."
)


def run(case: Case, context: Context) -> Report:
    variants = method_variants(case, context, METHODS)
    compared = len({variant.name for variant in variants}) > 1
    solutions: dict[tuple[GasModel, str], Solved] = {}

    def solution(model: GasModel, method: str) -> Solved:
        if (model, method) not in solutions:
            solutions[model, method] = solve_case(case, model, method)
        return solutions[model, method]

    def calculate(variant: Variant) -> Block:
        solved = solution(variant.model, variant.method)
        block, flux = _block(case, variant, solved), solved.balance.radiative_flux
        results, extras, excursions = dict(block.results), dict(block.extras or {}), list(block.excursions)
        with suppress(NotApplicableError, CalculationError):
            spectral = solution(variant.model, "spectral").balance.radiative_flux
            results["spectral_difference_percent"] = flux_difference(flux, spectral)
            excursions += spectral_doubts(variant.method, flux, spectral)
            if len(variants) == 1 and variant.method == "wandrasz" and not case.gas_is_given:
                extras |= {"spectral_flux_W_m2": spectral.T, "has_spectral": 1}
        if compared:
            reference = solution(create_model(DEFAULT_MODEL), variant.method).balance.radiative_flux
            results["band_difference_percent"] = flux_difference(flux, reference)
        return Block(block.inputs, results, excursions, extras)

    assert case.surfaces is not None
    convection = ("convective_flux_W_m2",) if case.surfaces.convection.any() else ()
    radiation = ("absorptivity", "irradiation_W_m2", "absorbed_flux_W_m2", "emitted_flux_W_m2", "radiosity_W_m2")
    views = [
        View("", ("role", "area_m2", "heat_flux_W_m2", *convection, "total_heat_rate_W")),
        View("Radiation", radiation, without=("wall_temperature_K",)),
        View("Tubes", ("tube_area_m2", "tube_flux_W_m2"), "has_tubes", ("wall_temperature_K",)),
        View(
            "Beside the spectral method",
            ("heat_flux_W_m2", "spectral_flux_W_m2", "spectral_difference_percent"),
            "has_spectral",
            ("wall_temperature_K",),
        ),
        View(
            "The gas", (*["gas_temperature_K"] * case.gas_is_solved, "emissivity", "gas_loss_W"), FIRST_ROW, PER_SURFACE
        ),
        View("Heat balance", _HEAT_BALANCE, FIRST_ROW, PER_SURFACE),
    ]
    if compared:
        views[:5] = [
            View("", ("heat_flux_W_m2", "total_heat_rate_W", "band_difference_percent", RANGE), without=MODEL_SETTINGS)
        ]
    closure, adjusted = _view_factor_notes(case)
    notes = [*_duty_notes(case), _SIGN_NOTE, *case.notes, *closure]
    report = tabulate(case, "balance", variants, calculate, views, notes, adjusted, case.surface_count)
    return report._replace(notes=(*report.notes, _SPECTRAL_NOTE)) if "has_spectral" in report.extras else report


def _has_duty(case: Case) -> bool:
    """An unfired enclosure has a duty only where the case says what the load is."""
    names = case.surfaces.names if case.surfaces else ()
    stated = any(case.fields.has("surfaces", name, key) for name in names for key in ("role", "coolant"))
    return stated or case.fields.has("firing", "rate")


def _duty_notes(case: Case) -> list[str]:
    assert case.surfaces is not None
    loads = [case.surfaces.names[index] for index in np.flatnonzero(case.surfaces.takes_duty.any(axis=0))]
    if not (loads and _has_duty(case)):
        return []
    guessed = [name for name in loads if not case.fields.has("surfaces", name, "role")]
    cure = " Give `role: loss` to any that is no load." if guessed and len(loads) > 1 else ""
    return [f"The duty is the heat into: {', '.join(loads)}.{cure}"]


def _block(case: Case, variant: Variant, solved: Solved) -> Block:
    surfaces, balance = case.surfaces, solved.balance
    assert surfaces is not None and case.view is not None
    rate = balance.radiative_flux * surfaces.area
    total_flux = balance.radiative_flux + balance.convective_flux
    results: dict[str, Any] = {
        "area_m2": surfaces.area.T,
        "radiosity_W_m2": balance.radiosity.T,
        "heat_flux_W_m2": balance.radiative_flux.T,
        "heat_rate_W": rate.T,
        "convective_flux_W_m2": balance.convective_flux.T,
        "total_heat_rate_W": (total_flux * surfaces.area).T,
        "emissivity": balance.gas_emissivity,
        "absorptivity": balance.absorptivity.T,
        "gas_loss_W": _sum(rate),
        "view_factor_residual": case.view.residual,
    }
    has_tubes = ~np.isnan(surfaces.tube_ratio)
    if has_tubes.any():
        results |= {
            "tube_area_m2": (surfaces.area * surfaces.tube_ratio).T,
            "tube_flux_W_m2": (total_flux / surfaces.tube_ratio).T,
        }
    if _has_duty(case):
        roles = np.where(surfaces.takes_duty, "load", np.where(surfaces.is_load > 0, "", "loss"))
        results |= {**_heat_balance(case, solved, total_flux * surfaces.area), "role": roles.astype(object).T}
    results |= model_columns(variant.model, solved.gas) | {
        "irradiation_W_m2": balance.irradiation.T,
        "emitted_flux_W_m2": (surfaces.emissivity * emissive_power(balance.temperature)).T,
        "absorbed_flux_W_m2": (surfaces.emissivity * balance.irradiation).T,
    }
    # The gray method reads no absorptivity, so the walls' temperatures are no concern of the model's.
    walls = None if variant.method == "gray" else balance.temperature.T
    excursions = variant.model.excursions(solved.gas, case.length, walls) + solved.excursions
    if variant.method == "gray" and (given := case.gas.given_absorptivity) is not None:
        text = "method gray takes the absorptivity to be the emissivity, and not gas.absorptivity, {}"
        excursions.append(Excursion(text, np.where(given != case.gas.given_emissivity, given, np.nan)))
    if _has_duty(case):
        text = (
            "no surface makes the duty, so it is {}; give the load `role: load`, or a `coolant` in place of its `loss`"
        )
        excursions.append(warning_where(surfaces.takes_duty.sum(axis=1) == 0, text, np.zeros(1)))
    inputs = {"gas_temperature_K": balance.gas_temperature, **surface_columns(surfaces.names, balance.temperature.T)}
    extras = {"has_tubes": has_tubes.T}
    return Block(inputs, results, excursions, extras)


def _sum(rates: Array) -> Array:
    """Each state's sum, with what is only the solver's rounding taken as zero."""
    total = rates.sum(axis=1)
    return np.where(np.abs(total) < 1e-12 * np.abs(rates).sum(axis=1), 0, total)


def _heat_balance(case: Case, solved: Solved, taken: Array) -> dict[str, Array]:
    surfaces, firing, rate = case.surfaces, solved.firing, case.fields.number("firing", "rate")
    assert surfaces is not None
    load, opening = surfaces.is_load > 0, surfaces.is_opening > 0
    duty, wall_loss, opening_loss = (_sum(taken * part) for part in (load, ~load & ~opening, ~load & opening))
    duty = np.where(surfaces.takes_duty.any(axis=1), duty, 0)
    if firing is None:
        return {"duty_W": duty, "wall_loss_W": wall_loss, "opening_loss_W": opening_loss}
    flue_loss = firing.flue_loss(solved.gas.temperature)
    terms = (rate, firing.preheat, duty, wall_loss, opening_loss, firing.casing_loss, flue_loss)
    imbalance = _sum(np.column_stack(np.broadcast_arrays(*terms)) * [1, 1, -1, -1, -1, -1, -1])
    return dict(zip(_HEAT_BALANCE, (*terms, imbalance, duty / rate, firing.fuel_flow), strict=True))


def _view_factor_notes(case: Case) -> tuple[list[str], list[str]]:
    """A note where the factors are used as typed, or a notice where they were changed."""
    if case.view is None or not case.view.residual.any():
        return [], []
    closure = f"The view factors close within {100 * case.view.residual.max():.2g} %"
    if case.view.adjusted.any():
        return [], [f"{closure}, and were adjusted to conserve energy."]
    return [f"{closure}, and are used as typed."], []
