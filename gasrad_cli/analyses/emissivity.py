"""The gas's emissivity, and its absorptivity for each surface's radiation."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.analyses.enclosure import temperatures
from gasrad_cli.analyses.tabulate import MODEL_SETTINGS, Block, tabulate
from gasrad_cli.analyses.variants import Context, Variant, model_variants
from gasrad_cli.arrays import Array, percent_difference
from gasrad_cli.cases.case import Case
from gasrad_cli.exchange.second_law import impossible_absorptivity
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.registry import DEFAULT_MODEL, create_model
from gasrad_cli.gas.state import GasState
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, RANGE, Report, View


def property_columns(model: GasModel, gas: GasState, length: Array, walls: Array) -> dict[str, Any]:
    emissivity, absorptivity, parts = model.evaluate(gas, length, walls)
    # A lone species' part is the whole, but for rounding.
    overlap = sum(parts.values()) - emissivity if parts else np.full(len(length), np.nan)
    columns = {
        "emissivity": emissivity,
        "emissivity_CO2": parts.get("CO2", np.nan),
        "emissivity_H2O": parts.get("H2O", np.nan),
        "overlap_correction": np.where(np.abs(overlap) < 1e-12 * emissivity, 0, overlap),
        "absorptivity": absorptivity,
        "transmissivity": 1 - absorptivity,
    }
    return columns | model_columns(model, gas)


def property_doubts(model: GasModel, gas: GasState, walls: Array, columns: dict[str, Any]) -> list[Excursion]:
    text = (
        f"impossible result: {model.info.name}'s absorptivity of {{}} passes heat between gas and wall from the colder "
        "to the hotter; use model band"
    )
    return [
        Excursion(text, impossible_absorptivity(columns["emissivity"], columns["absorptivity"], gas.temperature, walls))
    ]


def model_columns(model: GasModel, gas: GasState) -> dict[str, Array]:
    names = model.coefficient_set(gas)
    return {} if names is None else {"coefficient_set": names}


def run(case: Case, context: Context) -> Report:
    variants = model_variants(case, context)
    compared = len({variant.name for variant in variants}) > 1

    def calculate(variant: Variant) -> Block:
        found = temperatures(case, variant.model)
        results = property_columns(variant.model, found.gas, case.length, found.walls)
        if case.surfaces is not None and not np.isnan(case.surfaces.emissivity[0]).all():
            from gasrad_cli.exchange.gas_wall import mutual_emissivity

            results["gas_wall_emissivity"] = mutual_emissivity(case.surfaces.emissivity.T, results["emissivity"])
        if compared:
            reference = create_model(DEFAULT_MODEL).emissivity(found.gas, case.length)
            results["band_difference_percent"] = percent_difference(results["emissivity"], reference)
        excursions = variant.model.excursions(found.gas, case.length, found.walls) + found.excursions
        return Block(
            found.columns(), results, excursions + property_doubts(variant.model, found.gas, found.walls, results)
        )

    of_gas = ("emissivity", "emissivity_CO2", "emissivity_H2O", "overlap_correction")
    of_wall = ("absorptivity", "transmissivity", "gas_wall_emissivity")
    views = [View("", (*of_gas, "coefficient_set"), FIRST_ROW, PER_SURFACE), View("", of_wall)]
    if compared:
        views = [View("", ("emissivity", "band_difference_percent", "absorptivity", RANGE), without=MODEL_SETTINGS)]
    return tabulate(case, "emissivity", variants, calculate, views, rows_per_state=case.surface_count)
