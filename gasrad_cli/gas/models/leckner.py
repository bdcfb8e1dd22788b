"""Leckner's correlation, as eq. 11 and tables 1-2 of Wandrasz and Łuckoś (1982) give it, errata
applied.
"""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.constants import BAR
from gasrad_cli.gas import ranges
from gasrad_cli.gas.families import overlap
from gasrad_cli.gas.families.correlation import TotalCorrelation
from gasrad_cli.gas.model import ModelInfo
from gasrad_cli.gas.ranges import Range
from gasrad_cli.gas.state import GasState

# ln ε0 = Σ_i X^i Σ_j c[i][j] θ^j
COEFFICIENTS = {
    "H2O": (
        (-2.2118, -1.1987, 0.035596),
        (0.85667, 0.93048, -0.14391),
        (-0.10838, -0.17156, 0.045915),
    ),
    "CO2": (
        (-3.9781, 2.7353, -1.9882, 0.31054, 0.015719),
        (1.9326, -3.5932, 3.7247, -1.4535, 0.20132),
        (-0.35366, 0.61766, -0.84207, 0.39859, -0.063356),
        (-0.080181, 0.31466, -0.19973, 0.046532, -0.0033086),
    ),
}
# The CO2 polynomial runs away above 1.5 bar m.
_PATH_LIMITS = {"CO2": (0.001, 1.5), "H2O": (0.001, 10.0)}
_HIGHEST_PRESSURE = 10.0


def _ranges(lowest_pressure: float) -> tuple[Range, ...]:
    return (
        Range(ranges.GAS_TEMPERATURE, 400, 2500),
        Range(ranges.WALL_TEMPERATURE, 400, 2500),
        Range(ranges.PRESSURE, lowest_pressure, _HIGHEST_PRESSURE),
        *(Range(ranges.pressure_path(species), *ends) for species, ends in _PATH_LIMITS.items()),
    )


def leckner(
    species: str,
    temperature: Array,
    pressure: Array,
    partial: Array,
    path: Array,
    *,
    as_wandrasz: bool = False,
) -> Array:
    """ε = ε0 (1 + ((A p_e + B)/(p_e + A + B − 1) − 1) exp(−C (X_m − X)²)), X = lg(pL/bar cm), θ =
    T/1000 K.

    Pressures are in bar and `path` in bar m. `as_wandrasz` keeps the two slips with which Wandrasz
    and Łuckoś computed their results. Source: Leckner, Combust. Flame 19 (1972) 33.

    >>> round(float(leckner("H2O", *np.array([1273, 1, 0.1, 0.175]))), 4)
    0.1708
    """
    theta, x = temperature / 1000, 2 + np.log10(path)
    log_theta = np.log(theta)
    if species == "H2O":
        effective = pressure + 4.9 * partial * (273 / temperature) ** (1.0 if as_wandrasz else 0.5)
        a, b, c = 1.888 - 0.8916 * np.log(np.maximum(theta, 0.75)), 1.1 * theta**-1.4, 0.5
        peak = 1.121 + 0.8686 * log_theta
    else:
        effective = pressure + 0.28 * partial
        a, b, c = 1 + 0.1 * theta**-1.45, floats(0.23), 1.47
        peak = np.where(
            temperature < 700, -1.2695 - 0.8686 * log_theta, -0.6488 + 0.8686 * log_theta
        )
    broadening = (a * effective + b) / (effective + a + b - (0 if as_wandrasz else 1))
    unbroadened = np.exp(polynomial([polynomial(row, theta) for row in COEFFICIENTS[species]], x))
    return floats(unbroadened * (1 + (broadening - 1) * np.exp(-c * (peak - x) ** 2)))


class Leckner(TotalCorrelation):
    lowest_pressure = 0.1
    as_wandrasz = False
    temperature_limits = (300.0, 2500.0)
    path_limits = _PATH_LIMITS
    info = ModelInfo(
        "leckner",
        "Leckner's total correlation, with Hottel's absorptivity",
        "Leckner, Combust. Flame 19 (1972) 33",
        ("H2O", "CO2"),
        _ranges(lowest_pressure),
        {"overlap": overlap.with_default("leckner")},
    )

    def species_emissivity(
        self, species: str, gas: GasState, temperature: Array, path: Array
    ) -> Array:
        pressure = np.clip(gas.pressure / BAR, self.lowest_pressure, _HIGHEST_PRESSURE)
        partial = pressure * gas.fraction(species)
        return leckner(species, temperature, pressure, partial, path, as_wandrasz=self.as_wandrasz)


class LecknerWandrasz(Leckner):
    # At lower pressures the paper's denominator makes emissivity fall as the path grows.
    lowest_pressure = 0.9
    as_wandrasz = True
    info = Leckner.info._replace(
        name="leckner-wandrasz",
        summary="only to reproduce the 1982 paper: its steam emissivity is about 30 % low",
        source="Wandrasz and Łuckoś (1982), eq. 11 as they computed it",
        ranges=_ranges(lowest_pressure),
    )
