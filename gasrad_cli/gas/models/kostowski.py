"""Kostowski's fit to Hottel's charts (his eqs. 3, 8, 9 and table 1)."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.constants import BAR, ZERO_CELSIUS
from gasrad_cli.gas import ranges
from gasrad_cli.gas.families import overlap
from gasrad_cli.gas.families.correlation import TotalCorrelation
from gasrad_cli.gas.model import ModelInfo
from gasrad_cli.gas.ranges import Excursion, Range, check_ranges
from gasrad_cli.gas.state import GasState

# Table 1: the pL (kPa m) at which a row starts, then n, a, b. Where rows overlap the later one
# holds.
TABLE_1 = {
    "CO2": (
        (0.1, 0.614, 0.08697, -0.04108),
        (0.93, 0.391, 0.07814, -0.03321),
        (4, 0.374, 0.07613, -0.03038),
        (10, 0.314, 0.07791, -0.02573),
        (70, 0.310, 0.07350, -0.02081),
    ),
    "H2O": (
        (0.1, 0.945, 0.04433, -0.02552),
        (0.93, 0.814, 0.03892, -0.02027),
        (4, 0.692, 0.04210, -0.01979),
        (10, 0.530, 0.05729, -0.02375),
        (70, 0.395, 0.09700, -0.03809),
    ),
}
_FURNACE_ROW = 3
_ZETA_RANGES = (Range(ranges.pressure_path("H2O"), 0.01, 0.8), Range(ranges.STEAM_PRESSURE, 0, 0.2))


def kostowski(species: str, temperature: Array, path: Array) -> Array:
    """Eq. 8: ε = 1 − exp(−(a + b t/1000) (pL/kPa m)^n), for t = 800-1400 °C; `path` is in bar m.

    Outside those temperatures every row follows the trend of the 10-80 kPa m row, so that the steps
    between rows do not grow.

    >>> round(float(kostowski("CO2", np.array(1273.15), np.array(0.175))), 4)
    0.1203
    """
    table, kpa_m = np.array(TABLE_1[species]), 100 * path
    row = np.maximum(np.searchsorted(table[:, 0], kpa_m * (1 + 1e-12), side="right") - 1, 0)
    t = (temperature - ZERO_CELSIUS) / 1000
    inside, trend = np.clip(t, 0.8, 1.4), table[_FURNACE_ROW, 2:]
    k = (table[row, 2] + table[row, 3] * inside) * polynomial(trend, t) / polynomial(trend, inside)
    return floats(-np.expm1(-k * kpa_m ** table[row, 1]))


def kostowski_beta(partial: Array, path: Array) -> Array:
    """Eq. 9: the factor on steam's emissivity for its own pressure (bar); `path` is in bar m."""
    return floats(1 + (0.6225 - 0.1346 * np.log10(np.maximum(100 * path, 1))) * partial**0.86)


def wandrasz_zeta(temperature: Array, partial: Array, path: Array) -> Array:
    """The same factor by eqs. 7-10 of Wandrasz and Łuckoś (1982), held at the ends of their
    range.
    """
    theta = np.clip(temperature, 673.15, 1873.15) / 1000
    p, path = np.minimum(partial, 0.2), np.clip(path, 0.01, 0.8)
    a = polynomial((1.0398 + 0.4406 * p, 1.5179 * p - 0.04777, 0.01638 - 0.6895 * p), theta)
    b = polynomial((0.0023 - 0.3414 * p, 0.6636 * p - 0.0017, 0.0009 - 0.2064 * p), theta)
    c = polynomial((0.0816 * p - 0.0272, 0.0269 - 1.5419 * p, 0.6278 * p - 0.0092), theta)
    return floats(a * path**b * np.exp(c * path))


class Kostowski(TotalCorrelation):
    info = ModelInfo(
        "kostowski",
        "Kostowski's fit to Hottel's charts; it steps between the rows of its table",
        "Kostowski, Gaswärme International 40 (1991) 529",
        ("H2O", "CO2"),
        (
            Range(ranges.GAS_TEMPERATURE, 1073, 1673.15),
            Range(ranges.WALL_TEMPERATURE, 1073, 1673.15),
            ranges.ATMOSPHERIC,
            Range(ranges.pressure_path("CO2"), 0.001, 2),
            Range(ranges.pressure_path("H2O"), 0.001, 2),
            Range(ranges.STEAM_PRESSURE, 0, 0.5),
        ),
        {"overlap": overlap.with_default("product"), "steam_correction": ("beta", "zeta")},
    )
    temperature_limits = (500.0, 2000.0)
    path_limits: ClassVar = {"CO2": (0.001, 2.0), "H2O": (0.001, 2.0)}

    def species_emissivity(
        self, species: str, gas: GasState, temperature: Array, path: Array
    ) -> Array:
        emissivity = kostowski(species, temperature, path)
        if species == "CO2":
            return emissivity
        partial = np.minimum(gas.partial_pressure("H2O") / BAR, 1)
        if self.settings["steam_correction"] == "zeta":
            return floats(emissivity * wandrasz_zeta(temperature, partial, path))
        return floats(emissivity * kostowski_beta(partial, path))

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        limits = _ZETA_RANGES if self.settings["steam_correction"] == "zeta" else ()
        own = check_ranges("kostowski, steam correction zeta", limits, gas, length, floats(np.nan))
        return super().excursions(gas, length, source) + own
