"""Nie's (2016) form of WSGG, whose absorption coefficients follow temperature.

`gasrad fit wsgg` makes the sets.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.constants import BAR
from gasrad_cli.gas import ranges
from gasrad_cli.gas.families.wsgg import Wsgg, WsggSet, published
from gasrad_cli.gas.model import ModelInfo
from gasrad_cli.gas.ranges import Measure, Range, steam_share, where_positive
from gasrad_cli.gas.state import GasState

REFERENCE_TEMPERATURE = 1200.0


def _radiating_fraction(gas: GasState, length: Array, source: Array) -> Array:
    fraction = gas.fraction("CO2") + gas.fraction("H2O")
    return where_positive(fraction, fraction)


_RADIATING_FRACTION = Measure("mole fraction of CO2+H2O", "", _radiating_fraction)


def log_ratio(share: Array) -> Array:
    """ln(H2O/CO2) from the share of steam.

    A set for one pure gas has no term in it, so it reads 0 there.
    """
    mixed = (share > 0) & (share < 1)
    return floats(np.log(np.where(mixed, share, 1) / np.where(mixed, 1 - share, 1)))


def _ratio(share: float) -> float:
    return share / (1 - share) if share < 1 else np.inf


class FittedWsgg(Wsgg):
    """k_j (1/(bar m)) and a_j are [gas][power of T/1200 K][power of ln(H2O/CO2)]."""

    reference_temperature = REFERENCE_TEMPERATURE
    pressure_unit = BAR

    def __init__(self, name: str, content: Mapping[str, Any]) -> None:
        self.k, self.a = (np.array(content[key], dtype=float) for key in ("k_per_bar_m", "a"))
        if not (
            self.k.ndim == self.a.ndim == 3
            and len(self.k) == len(self.a)
            and self.k.size
            and self.a.size
        ):
            raise ValueError(
                "k_per_bar_m and a must be tables of [gas][power of T][power of ln ratio]"
            )
        coldest, hottest = map(float, content["temperature_K"])
        driest, wettest = map(float, content["steam_share"])
        shortest, longest = map(float, content["pressure_path_bar_m"])
        pressure, fraction = (
            float(content["pressure_Pa"]) / BAR,
            float(content["radiating_fraction"]),
        )
        if not (
            np.isfinite(self.k).all()
            and np.isfinite(self.a).all()
            and 0 < coldest < hottest < np.inf
        ):
            raise ValueError("it holds a non-finite number or an impossible range")
        self.temperature_limits, self.share_limits = (coldest, hottest), (driest, wettest)
        # A set for one composition still serves that composition typed to three digits.
        slack = 1.01 if driest == wettest else 1.0
        self.info = ModelInfo(
            name,
            "grey gases whose coefficients follow temperature; refitted, as the printed tables "
            "are unusable",
            str(content["source"]),
            ("H2O", "CO2"),
            (
                Range(ranges.GAS_TEMPERATURE, coldest, hottest),
                Range(ranges.WALL_TEMPERATURE, coldest, hottest),
                Range(ranges.PRESSURE, 0.9 * pressure, 1.1 * pressure),
                Range(ranges.pressure_path("CO2", "H2O"), shortest, longest),
                Range(ranges.STEAM_RATIO, _ratio(driest) / slack, _ratio(wettest) * slack),
                Range(_RADIATING_FRACTION, 0.8 * fraction, min(1.25 * fraction, 1)),
            ),
            spectral=True,
        )

    def coefficients_for(self, gas: GasState) -> WsggSet:
        mixing = log_ratio(np.clip(steam_share(gas), *self.share_limits))[:, None, None]
        k_terms, a_terms = (
            polynomial(np.moveaxis(table, -1, 0), mixing) for table in (self.k, self.a)
        )
        reduced = (
            np.clip(gas.temperature, *self.temperature_limits)[:, None] / REFERENCE_TEMPERATURE
        )
        return WsggSet(np.maximum(polynomial(np.moveaxis(k_terms, -1, 0), reduced), 0), a_terms)


def shipped_nie() -> FittedWsgg:
    return FittedWsgg("wsgg-nie", published("nie"))
