"""How each column reads to a person, on the terminal and in plots. Files are always in SI."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple


class Label(NamedTuple):
    text: str
    unit: str = ""
    scale: float = 1.0

    def __str__(self) -> str:
        return f"{self.text} ({self.unit})" if self.unit else self.text


_UNITS = {
    "_per_K": "1/K",
    "_K": "K",
    "_W_m2K": "W/m²K",
    "_W_m2sr": "W/m²sr",
    "_W_m2": "W/m²",
    "_W_m3": "W/m³",
    "_per_m": "1/m",
    "_per_cm": "1/cm",
    "_m2": "m²",
    "_m": "m",
    "_um": "µm",
    "_kg_s": "kg/s",
    "_kg_kg": "kg/kg",
    "_percent": "%",
}
_LABELS = {
    "gas_temperature_K": Label("gas", "K"),
    "wall_temperature_K": Label("wall", "K"),
    "pressure_Pa": Label("pressure", "bar", 1e-5),
    "soot_fv": Label("soot", "ppm", 1e6),
    "emissivity_CO2": Label("CO2 alone"),
    "emissivity_H2O": Label("H2O alone"),
    "overlap_correction": Label("overlap Δε"),
    "band_difference_percent": Label("vs band", "%"),
    "heat_flux_W_m2": Label("radiative flux", "W/m²"),
    "total_heat_rate_W": Label("heat rate", "kW", 1e-3),
    "heat_flux_spectral_W_m2": Label("flux, spectral", "W/m²"),
    "alpha_spectral_W_m2K": Label("α_r spectral", "W/m²K"),
    "spectral_difference_percent": Label("vs spectral", "%"),
    "heat_flux_gray_W_m2": Label("flux, grey", "W/m²"),
    "heat_flux_nongray_W_m2": Label("flux, non-grey", "W/m²"),
    "alpha_gray_W_m2K": Label("α_r grey", "W/m²K"),
    "alpha_nongray_W_m2K": Label("α_r non-grey", "W/m²K"),
    "alpha_limit_gray_W_m2K": Label("limit, grey", "W/m²K"),
    "alpha_limit_nongray_W_m2K": Label("limit, non-grey", "W/m²K"),
    "line_a": Label("a"),
    "line_b_per_K": Label("b", "1/K"),
    "line_worst_error_percent": Label("worst error", "%"),
    "efficiency": Label("efficiency", "%", 100),
    "excess_air": Label("excess air", "%", 100),
    "dry_O2": Label("dry O2", "%", 100),
    "emissivity_share": Label("share of emissivity", "%", 100),
    "absorptivity_share": Label("share of absorptivity", "%", 100),
    "blackbody_share": Label("share of black body", "%", 100),
    "lower_heating_value_J_kg": Label("lower heating value", "MJ/kg", 1e-6),
    "lower_heating_value_J_m3": Label("lower heating value", "MJ/Nm³", 1e-6),
    "flame_temperature_K": Label("flame, frozen", "K"),
    "equilibrium_flame_temperature_K": Label("flame, at equilibrium", "K"),
    "oxidizer_kg_kg": Label("air or oxygen", "kg/kg"),
    "K_T": Label("K_T"),
}


def label(column: str) -> Label:
    """
    >>> str(label("planck_mean_per_m")), str(label("x_CO2")), str(label("heat_rate_W"))
    ('Planck mean (1/m)', 'CO2 (%)', 'heat rate (kW)')
    """
    if column in _LABELS:
        return _LABELS[column]
    if column.startswith(("x_", "dry_x_")):
        return Label(column.replace("x_", "").replace("_", " "), "%", 100)
    suffix = next((suffix for suffix in (*_UNITS, "_W") if column.endswith(suffix)), "")
    text = column.removesuffix(suffix).replace("_", " ").replace("planck", "Planck").replace("rosseland", "Rosseland")
    return Label(text, "kW", 1e-3) if suffix == "_W" else Label(text, _UNITS.get(suffix, ""))


def figures(values: Sequence[float]) -> list[str]:
    """A column of results with its decimal points lined up: four figures for the largest, two at least for any.

    >>> figures([4655.2, -61.04, 0.00123, 1e-12, math.nan])
    ['4655.20', '-61.04', '1.2e-03', '0.00', '']
    """
    largest = max((abs(value) for value in values if value == value), default=0.0)
    # What is this far below the largest is the rounding of a zero.
    sizes = [abs(value) for value in values if abs(value) > 1e-9 * largest]
    if sizes and not 1e-3 <= largest < 1e9:
        return [f"{value:z.3e}" if value == value else "" for value in values]
    decimals = max(3 - math.floor(math.log10(largest)), 0) if sizes else 0
    decimals = min(max(2 - math.floor(math.log10(min(sizes, default=100))), decimals), decimals + 2)
    return [
        ""
        if value != value
        else f"{value:z.{decimals}f}"
        if not 1e-9 * largest < abs(value) < 10 ** (1 - decimals)
        else f"{value:.1e}"
        for value in values
    ]
