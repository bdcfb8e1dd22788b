"""A fuel as it is fired, and the heat that it brings."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.products import ALWAYS, NEVER, Products
from gasrad_cli.combustion.stoichiometry import Fuel, Moles, Streams, mole_fractions
from gasrad_cli.combustion.thermo import enthalpy, sensible_heat, temperature_holding
from gasrad_cli.constants import STANDARD_TEMPERATURE
from gasrad_cli.gas.state import SPECIES

# A rich gas has no one composition. Where nothing gives its temperature, it is taken at this.
RICH_TEMPERATURE = 1500.0


def formation_heating_value(fuel: Fuel) -> Array:
    """A gas's lower heating value from its composition. Oxygen has no heat of formation."""
    standard = floats(STANDARD_TEMPERATURE)
    return floats(enthalpy(fuel.molecules, standard) - enthalpy(fuel.products, standard))


class Flame(NamedTuple):
    """Heats are J for each kilogram of fuel, above 298.15 K with water as vapour.

    Arrays are [state], or have one value.
    """

    fuel: Fuel
    streams: Streams
    products: Products
    excess: Array
    fuel_temperature: Array
    oxidizer_temperature: Array
    recirculation_temperature: Array
    stack_temperature: Array

    def flue_gas(self, temperature: Array) -> Moles:
        """The furnace gas as an analyser finds it: burnt out if lean, and as at this
        temperature if rich.
        """
        lean_unreacted = replace(self.products, joins=NEVER)
        return lean_unreacted.at(np.nan_to_num(temperature, nan=RICH_TEMPERATURE))

    def composition(self, temperature: Array) -> dict[str, Array]:
        """Its wet mole fractions, of the species that a gas's state holds."""
        shares = mole_fractions(self.flue_gas(temperature))
        return {name: own for name, own in shares.items() if name in SPECIES and name != "NO"}

    def lower_heating_value(self) -> Array:
        stated = self.fuel.stated_heating_value
        return formation_heating_value(self.fuel) if stated is None else stated

    def preheat(self) -> Array:
        fuel = sensible_heat(self.fuel.molecules, self.fuel_temperature)
        return floats(fuel + sensible_heat(self.streams.oxidizer, self.oxidizer_temperature))

    def recirculated_heat(self) -> Array:
        return sensible_heat(self.streams.recirculated, self.recirculation_temperature)

    def temperature(self, *, dissociated: bool = False) -> Array:
        """The adiabatic flame temperature. A rich flame's is always that of equilibrium."""
        heat = self.lower_heating_value() + self.preheat() + self.recirculated_heat()
        products = replace(self.products, joins=ALWAYS if dissociated else NEVER)
        return temperature_holding(products.carried, heat + 0 * products.pressure)
