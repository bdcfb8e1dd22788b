"""What every weighted sum of grey gases shares: ε = Σ a_j(T) (1 − exp(−κ_j L))."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial, ratio, take
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.gas.coefficient_file import SHIPPED, read_coefficients
from gasrad_cli.gas.model import (
    Coefficients,
    GasModel,
    GasPath,
    GreyGases,
    LayeredGases,
    Resolution,
    Spectrum,
    spread_over,
)
from gasrad_cli.gas.ranges import Excursion, steam_ratio, steam_share
from gasrad_cli.gas.state import GasState

# How far a gas's share of steam may lie from a published set's before that earns a warning.
_SAME_SHARE = 0.01


class WsggSet(NamedTuple):
    """κ per unit pressure path as [state, gas], and the weights' terms as [state, gas, power of
    T/T_ref].
    """

    kappa: Array
    weight_terms: Array


def nearest_radiating_layers(per_metre: Array) -> Array:
    """A wall's weights need a composition. Each takes that of the nearest layer that radiates."""
    radiating = np.flatnonzero(per_metre.any(axis=1))
    return radiating[[0, -1]] if radiating.size else np.array([0, -1])


class Wsgg(GasModel):
    """A subclass gives the set for each state.

    Absorptivity takes the weights at the source's temperature.
    """

    temperature_limits: tuple[float, float]
    takes_one_ratio = True
    reference_temperature: float = 1.0
    pressure_unit: float = ATMOSPHERE

    @abstractmethod
    def coefficients_for(self, gas: GasState) -> WsggSet:
        """The coefficients that hold in each state."""

    def coefficients(self, gas: GasState, length: Array) -> Coefficients:
        kappa, terms = self.coefficients_for(gas)
        per_metre = kappa * (gas.partial_pressure("CO2", "H2O") / self.pressure_unit)[:, None]
        return Coefficients(np.column_stack([np.zeros(len(kappa)), per_metre]), self._shares(terms))

    def path(self, gas: GasState, length: Array) -> GasPath:
        per_metre, shares = self.coefficients(gas, length)
        absorptance = -np.expm1(-per_metre * length[:, None])

        def absorptivity(source: Array) -> Array:
            return floats(np.minimum((shares(source) * absorptance).sum(axis=-1), 1))

        return GasPath(absorptivity(gas.temperature), absorptivity)

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        per_metre, shares = self.coefficients(gas, length)
        return GreyGases(np.exp(-per_metre * length[:, None]), shares)

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        per_metre, shares = self.coefficients(layers, floats(1.0))
        wall_shares = shares(wall_temperatures[:, None])[
            [0, 1], nearest_radiating_layers(per_metre)
        ]
        yield LayeredGases(per_metre, shares(layers.temperature), wall_shares)

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        """One H2O/CO2 ratio, the mean, serves throughout: weights that varied would make heat
        flow unbidden.
        """
        steam, carbon = (gas.fraction(species).mean() for species in ("H2O", "CO2"))

        def at_mean_ratio(states: GasState) -> Coefficients:
            mixed = replace(
                states, fractions={"H2O": steam + 0 * states.soot, "CO2": carbon + 0 * states.soot}
            )
            per_metre, shares = self.coefficients(mixed, floats(1.0))
            amount = ratio(states.fraction("H2O") + states.fraction("CO2"), steam + carbon)
            return Coefficients(per_metre * amount[:, None], shares)

        per_metre, shares = at_mean_ratio(take(gas, slice(1)))
        band = np.zeros(per_metre.shape[1], dtype=int)
        spectrum = Spectrum(lambda states: at_mean_ratio(states).per_metre, shares, band)
        return spread_over(spectrum, resolution.cuts)

    def _shares(self, terms: Array) -> Callable[[Array], Array]:
        def shares(source: Array) -> Array:
            reduced = (
                np.clip(source, *self.temperature_limits)[..., None] / self.reference_temperature
            )
            # Published polynomials dip a little below zero at the ends of their range.
            weights = np.maximum(polynomial(np.moveaxis(terms, -1, 0), reduced), 0)
            weights /= np.maximum(weights.sum(axis=-1, keepdims=True), 1)
            return np.concatenate([1 - weights.sum(axis=-1, keepdims=True), weights], axis=-1)

        return shares


@cache
def published(author: str) -> dict[str, Any]:
    return read_coefficients(SHIPPED / f"wsgg-{author}.json")


class NearestSetWsgg(Wsgg):
    """A WSGG published for a few compositions.

    Each state takes the set nearest in H2O/(H2O + CO2).
    """

    author: str

    def _sets(self) -> dict[str, dict[str, Any]]:
        return dict(published(self.author)["sets"])

    def _set_shares(self) -> Array:
        return np.array([entry["steam_share"] for entry in self._sets().values()])

    def chosen_sets(self, gas: GasState) -> Array:
        """The index of each state's set."""
        return np.asarray(np.abs(steam_share(gas)[:, None] - self._set_shares()).argmin(axis=1))

    def coefficients_for(self, gas: GasState) -> WsggSet:
        chosen, sets = self.chosen_sets(gas), self._sets().values()
        return WsggSet(
            *(np.array([entry[key] for entry in sets])[chosen] for key in ("kappa", "b"))
        )

    def coefficient_set(self, gas: GasState) -> Array:
        return np.array(list(self._sets()), dtype=object)[self.chosen_sets(gas)]

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        found, chosen = super().excursions(gas, length, source), self.chosen_sets(gas)
        between = np.abs(steam_share(gas) - self._set_shares()[chosen]) > _SAME_SHARE
        for index, name in enumerate(self._sets()):
            text = (
                f"{self.info.name}: H2O/CO2 ratio {{}} has no set of its own; the nearest, "
                f"{name}, is used"
            )
            found.append(
                Excursion(text, np.where(between & (chosen == index), steam_ratio(gas), np.nan))
            )
        return found
