"""Kostowski's gas-wall analysis: each surface as the one wall around the gas."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from gasrad_cli.analyses.emissivity import model_columns, property_doubts
from gasrad_cli.analyses.enclosure import temperatures
from gasrad_cli.analyses.tabulate import MODEL_SETTINGS, Block, tabulate, temperature_groups
from gasrad_cli.analyses.variants import Context, Variant, model_variants
from gasrad_cli.arrays import Array, percent_difference
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.exchange.gas_wall import gas_and_wall, spectral_wall, straight_line
from gasrad_cli.gas.registry import DEFAULT_MODEL, create_model
from gasrad_cli.reports.report import PER_SURFACE, RANGE, Report, View

_FLUXES = ("heat_flux_gray_W_m2", "heat_flux_nongray_W_m2")
_ALPHAS = ("alpha_gray_W_m2K", "alpha_nongray_W_m2K", "alpha_limit_gray_W_m2K", "alpha_limit_nongray_W_m2K")
_SPECTRAL = ("heat_flux_spectral_W_m2", "alpha_spectral_W_m2K")
_LINE = ("line_a", "line_b_per_K", "line_worst_error_percent")


def run(case: Case, context: Context) -> Report:
    variants = model_variants(case, context)
    compared = len({variant.name for variant in variants}) > 1

    def calculate(variant: Variant) -> Block:
        assert case.surfaces is not None
        found, wall_emissivity = temperatures(case, variant.model), case.surfaces.emissivity.T
        result = gas_and_wall(variant.model, found.gas, case.length, found.walls, wall_emissivity)
        if np.isnan(result.k).any():
            raise NotApplicableError(
                "gas.absorptivity differs from gas.emissivity at a wall as hot as the gas, which Kirchhoff's law "
                "forbids; leave it out"
            )
        results: dict[str, Any] = dict(zip(("k_per_K", *_FLUXES, *_ALPHAS), result[2:], strict=True))
        results |= {
            "emissivity": result.emissivity,
            "absorptivity": result.absorptivity,
            "wall_emissivity": wall_emissivity,
        }
        with suppress(NotApplicableError):
            spectral = spectral_wall(variant.model, found.gas, case.length, found.walls, wall_emissivity)
            results |= dict(zip(_SPECTRAL, spectral, strict=True))
        if compared:
            reference = gas_and_wall(create_model(DEFAULT_MODEL), found.gas, case.length, found.walls, wall_emissivity)
            results["band_difference_percent"] = percent_difference(result.nongray_alpha, reference.nongray_alpha)
        lines, first_of_line = _lines(case, found.gas.temperature, result.emissivity)
        return Block(
            found.columns(),
            results | lines | model_columns(variant.model, found.gas),
            variant.model.excursions(found.gas, case.length, found.walls)
            + found.excursions
            + property_doubts(variant.model, found.gas, found.walls, results),
            {"first_of_line": np.outer(np.arange(len(found.names)) == 0, first_of_line)},
        )

    views = [
        View("With reflections followed band by band: the spectral method", _SPECTRAL),
        View("Kostowski's formulas", ("emissivity", "absorptivity", "k_per_K", *_FLUXES)),
        View("Kostowski's α_r, and its limits as the wall nears the gas's temperature", _ALPHAS),
        View("Straight line ε = a + b·t, t in °C", _LINE, "first_of_line", (*PER_SURFACE, "gas_temperature_K")),
    ]
    if compared:
        views[:3] = [View("", (_SPECTRAL[1], *_ALPHAS[:2], "band_difference_percent", RANGE), without=MODEL_SETTINGS)]
    notes = ["Each surface is taken as the only wall around the gas."]
    report = tabulate(case, "wall", variants, calculate, views, notes, rows_per_state=case.surface_count)
    notices = report.notices
    if "spectral" in case.choices.methods and _SPECTRAL[0] not in report.table:
        notices += ("This gas has no spectrum, so the results are Kostowski's and not the spectral method's.",)
    return report._replace(notices=notices, details={**(report.details or {}), "method": "for the temperatures"})


def _lines(case: Case, temperature: Array, emissivity: Array) -> tuple[dict[str, Array], Array]:
    """Eq. 4 along the sweep's temperatures, for each setting of its other axes; and each line's first state."""
    groups, first = temperature_groups(case), np.zeros(case.points)
    if np.ptp(temperature[groups[0]]) == 0:
        return {}, first
    table = np.empty((len(_LINE), case.points))
    for states in groups:
        table[:, states] = np.multiply(straight_line(temperature[states], emissivity[states]), [1, 1, 100])[:, None]
    first[groups[:, 0]] = 1
    return dict(zip(_LINE, table, strict=True)), first
