"""A model's stated ranges, and the warnings for states that lie outside them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.constants import BAR
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState

_ROUNDING = 1e-9


class Measure(NamedTuple):
    """Something a range limits. `measure` takes gas, length and source temperature; NaN means "does
    not apply".
    """

    label: str
    unit: str
    measure: Callable[[GasState, Array, Array], Array]


class Range(NamedTuple):
    measured: Measure
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.measured.label} {_span(self.low, self.high, self.measured.unit)}"


class Excursion(NamedTuple):
    """One kind of warning. `values` is NaN in the states it does not concern; `text` has `{}` for
    the value.
    """

    text: str
    values: Array


class Remark(Excursion):
    """One that cannot move a result: a note, which neither fills the `warnings` column nor fails
    `--strict`.
    """


def warning_where(concerned: Array, text: str, values: Array) -> Excursion:
    return Excursion(text, np.where(concerned, values, np.nan))


def _span(low: float, high: float, unit: str) -> str:
    return f"{low:.5g} {unit}".strip() if low == high else f"{low:.5g} to {high:.5g} {unit}".strip()


def check_span(
    owner: str, label: str, unit: str, ends: tuple[float, float], values: Array
) -> list[Excursion]:
    outside = (values < ends[0] * (1 - _ROUNDING)) | (values > ends[1] * (1 + _ROUNDING))
    if not outside.any():
        return []
    amount = f"{{}} {unit}".strip()
    text = f"{owner}: {label} {amount} is outside its range, {_span(*ends, unit)}"
    return [Excursion(text, np.where(outside, values, np.nan))]


def check_ranges(
    owner: str, limits: tuple[Range, ...], gas: GasState, length: Array, source: Array
) -> list[Excursion]:
    return [
        found
        for (label, unit, measure), low, high in limits
        for found in check_span(owner, label, unit, (low, high), measure(gas, length, source))
    ]


def where_positive(values: Array, amount: Array) -> Array:
    return np.where(amount > 0, values, np.nan)


def pressure_path(*species: str) -> Measure:
    def measure(gas: GasState, length: Array, source: Array) -> Array:
        path = gas.partial_pressure(*species) * length / BAR
        return where_positive(path, path)

    label = "radiating gases" if species == MODELLED_SPECIES else "+".join(species)
    return Measure(f"pressure path of {label}", "bar m", measure)


def in_mixtures(limited: Measure) -> Measure:
    """The quantity, but only where both CO2 and H2O are present."""

    def measure(gas: GasState, length: Array, source: Array) -> Array:
        return where_positive(
            limited.measure(gas, length, source), gas.fraction("CO2") * gas.fraction("H2O")
        )

    return limited._replace(measure=measure)


def steam_share(gas: GasState) -> Array:
    """p_H2O / (p_H2O + p_CO2), and 0 where there is neither."""
    return ratio(gas.fraction("H2O"), gas.fraction("H2O") + gas.fraction("CO2"))


def steam_ratio(gas: GasState) -> Array:
    """p_H2O / p_CO2: infinite in steam alone, NaN where there is neither."""
    steam, carbon = gas.fraction("H2O"), gas.fraction("CO2")
    return where_positive(ratio(steam, carbon, np.inf), steam + carbon)


GAS_TEMPERATURE = Measure("gas temperature", "K", lambda gas, length, source: gas.temperature)
WALL_TEMPERATURE = Measure("wall temperature", "K", lambda gas, length, source: source)
PRESSURE = Measure("pressure", "bar", lambda gas, length, source: floats(gas.pressure / BAR))
STEAM_PRESSURE = Measure(
    "H2O pressure", "bar", lambda gas, length, source: gas.partial_pressure("H2O") / BAR
)
STEAM_RATIO = Measure("H2O/CO2 ratio", "", lambda gas, length, source: steam_ratio(gas))
STEAM_SHARE = Measure("H2O/(H2O+CO2)", "", lambda gas, length, source: steam_share(gas))
METHANE_TEMPERATURE = Measure(
    "temperature of CH4",
    "K",
    lambda gas, length, source: where_positive(gas.temperature, gas.fraction("CH4")),
)
# "Atmospheric" to a correlation's author: 1 bar, 1 atm, and a furnace's draught or altitude.
ATMOSPHERIC = Range(PRESSURE, 0.9, 1.1)
