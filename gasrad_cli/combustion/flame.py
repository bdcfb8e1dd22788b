"""A fuel as it is fired, and the heat that it brings."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.stoichiometry import Fuel, Streams, mole_fractions
from gasrad_cli.combustion.thermo import enthalpy, frozen_temperature, sensible_heat
from gasrad_cli.constants import STANDARD_TEMPERATURE


class Flame(NamedTuple):
    """Heats are J for each kilogram of fuel, above 298.15 K with water as vapour."""

    fuel: Fuel
    streams: Streams
    excess: Array
    fuel_temperature: Array
    oxidizer_temperature: Array
    recirculation_temperature: Array

    def composition(self) -> dict[str, Array]:
        """The furnace gas's wet mole fractions."""
        return mole_fractions(self.streams.furnace_gas)

    def lower_heating_value(self) -> Array:
        if self.fuel.stated_heating_value is not None:
            return self.fuel.stated_heating_value
        # Oxygen has no heat of formation, so the difference is that of fuel and products alone.
        standard = floats(STANDARD_TEMPERATURE)
        return floats(
            enthalpy(self.fuel.molecules, standard) - enthalpy(self.fuel.products, standard)
        )

    def preheat(self) -> Array:
        fuel = sensible_heat(self.fuel.molecules, self.fuel_temperature)
        return floats(fuel + sensible_heat(self.streams.oxidizer, self.oxidizer_temperature))

    def recirculated_heat(self) -> Array:
        return sensible_heat(self.streams.recirculated, self.recirculation_temperature)

    def temperature(self) -> Array:
        """The adiabatic flame temperature without dissociation."""
        heat = self.lower_heating_value() + self.preheat() + self.recirculated_heat()
        return frozen_temperature(self.streams.furnace_gas, heat)
