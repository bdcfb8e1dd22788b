"""The state of a gas."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, Values, floats
from gasrad_cli.constants import ATMOSPHERE, ZERO_CELSIUS

MODELLED_SPECIES = ("H2O", "CO2", "CO", "CH4")
RADIATING_SPECIES = (*MODELLED_SPECIES, "SO2", "NO", "NO2", "N2O", "NH3", "HCl")
SPECIES = (*RADIATING_SPECIES, "N2", "O2", "Ar", "H2", "He")


@dataclass(frozen=True)
class GasState:
    """Any number of states in SI units, every array of one shape. Build it with `GasState.of`.

    The `given_` fields describe a grey gas that the user states outright. Particles absorb `dust`
    (1/m), and besides `normal_dust` at 0 °C and 1 atm, which thins with the gas.
    """

    temperature: Array
    pressure: Array
    fractions: dict[str, Array]
    soot: Array
    given_emissivity: Array | None = None
    given_absorptivity: Array | None = None
    given_coefficient: Array | None = None
    dust: Array | None = None
    normal_dust: Array | None = None

    @classmethod
    def of(
        cls,
        temperature: Values,
        pressure: Values = ATMOSPHERE,
        fractions: Mapping[str, Values] | None = None,
        soot: Values = 0.0,
        *,
        emissivity: Values | None = None,
        absorptivity: Values | None = None,
        coefficient: Values | None = None,
    ) -> GasState:
        """Broadcast numbers and arrays into one state."""
        fractions = fractions or {}
        given = (emissivity, absorptivity, coefficient)
        parts = (
            temperature,
            pressure,
            soot,
            *fractions.values(),
            *(g for g in given if g is not None),
        )
        shape = np.broadcast_shapes(*(floats(part).shape for part in parts))

        def spread(values: Values) -> Array:
            array = floats(values)
            return array if array.shape == shape else np.broadcast_to(array, shape)

        return cls(
            spread(temperature),
            spread(pressure),
            {name: spread(values) for name, values in fractions.items()},
            spread(soot),
            *(None if values is None else spread(values) for values in given),
        )

    def flattened(self, shape: tuple[int, ...]) -> GasState:
        """The states broadcast to `shape` and laid out in one row."""
        if len(shape) == 1 and shape == self.temperature.shape:
            return self

        def flat(values: Array) -> Array:
            return np.broadcast_to(values, shape).reshape(-1)

        given = [self.given_emissivity, self.given_absorptivity, self.given_coefficient]
        given += [self.dust, self.normal_dust]
        return GasState(
            flat(self.temperature),
            flat(self.pressure),
            {name: flat(values) for name, values in self.fractions.items()},
            flat(self.soot),
            *(None if values is None else flat(values) for values in given),
        )

    @property
    def is_given(self) -> bool:
        return self.given_emissivity is not None or self.given_coefficient is not None

    @property
    def particle_coefficient(self) -> Array:
        if self.dust is None or self.normal_dust is None:
            return np.zeros(self.temperature.shape)
        return floats(
            self.dust
            + self.normal_dust * self.pressure / ATMOSPHERE * ZERO_CELSIUS / self.temperature
        )

    def with_particles(self, dust: Array | None, normal_dust: Array | None) -> GasState:
        if dust is None or normal_dust is None:
            return self
        none = np.zeros(self.temperature.shape)
        return replace(self, dust=dust + none, normal_dust=normal_dust + none)

    def with_particles_of(self, other: GasState, state: int) -> GasState:
        return self.with_particles(
            *(own if own is None else own[state] for own in (other.dust, other.normal_dust))
        )

    def fraction(self, species: str) -> Array:
        found = self.fractions.get(species)
        return np.zeros(self.temperature.shape) if found is None else found

    def partial_pressure(self, *species: str) -> Array:
        """The summed partial pressure of these species, Pa."""
        return floats(self.pressure * sum(self.fraction(name) for name in species))

    def contains(self, species: str) -> bool:
        return species in self.fractions and bool(self.fractions[species].any())


def mean_state(
    gases: Sequence[GasState], weights: Sequence[Array | None], power: int = 4
) -> GasState:
    """One state for each of these uneven gases: the mean of each part, and of this power of the
    temperature.
    """

    def mean(values: list[Any]) -> Any:
        if isinstance(values[0], dict):
            names = dict.fromkeys(name for own in values for name in own)
            return {name: mean([gas.fraction(name) for gas in gases]) for name in names}
        if values[0] is None:
            return None
        return floats([np.average(own, weights=w) for own, w in zip(values, weights, strict=True)])

    parts = {own.name: mean([getattr(gas, own.name) for gas in gases]) for own in fields(GasState)}
    parts["temperature"] = mean([gas.temperature**power for gas in gases]) ** (1 / power)
    return GasState(**parts)
