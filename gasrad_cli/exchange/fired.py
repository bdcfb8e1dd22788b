"""The fired, well-stirred furnace: what the fuel brings and where it goes, in W above 298.15 K."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.flame import Flame
from gasrad_cli.combustion.thermo import sensible_heat
from gasrad_cli.exchange.enclosure import GasHeat

# Above this the heat held in dissociated CO2 and H2O, which the balance leaves out, starts to
# count.
DISSOCIATION_TEMPERATURE = 2200.0


class HeatInput(NamedTuple):
    """Each is [state]: the fuel in kg/s, and the heats in W."""

    flame: Flame
    rate: Array
    fuel_flow: Array
    preheat: Array
    recirculated: Array
    casing_loss: Array
    gas_heat: GasHeat

    def flue_loss(self, gas_temperature: Array) -> Array:
        """What the gas carries out, less what recirculation brings back."""
        return floats(sensible_heat(self.gas_heat.outflow, gas_temperature) - self.recirculated)


def heat_input(flame: Flame, rate: Array, casing_share: Array) -> HeatInput:
    """`rate` is on the lower heating value; `casing_share` of it is lost before any surface sees
    it.
    """
    fuel_flow = rate / flame.lower_heating_value()
    preheat, recirculated, casing = (
        fuel_flow * flame.preheat(),
        fuel_flow * flame.recirculated_heat(),
        rate * casing_share,
    )
    outflow = {species: fuel_flow * moles for species, moles in flame.streams.furnace_gas.items()}
    return HeatInput(
        flame=flame,
        rate=rate,
        fuel_flow=fuel_flow,
        preheat=preheat,
        recirculated=recirculated,
        casing_loss=casing,
        gas_heat=GasHeat(rate + preheat + recirculated - casing, outflow),
    )
