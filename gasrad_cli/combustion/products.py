"""The burnt gas, whose composition follows its temperature where it is rich or very hot."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.equilibrium import equilibrium
from gasrad_cli.combustion.stoichiometry import Moles, mole_fractions
from gasrad_cli.combustion.thermo import HOTTEST, enthalpy
from gasrad_cli.constants import STANDARD_TEMPERATURE
from gasrad_cli.gas.state import GasState

# Below this the reactions are too slow to follow the gas as it cools.
FROZEN_BELOW = 1000.0
# A lean gas holds about 1 % of its heat in dissociation at the first, and is in equilibrium from
# the second.
JOINS_EQUILIBRIUM = (1900.0, 2100.0)
ALWAYS, NEVER = (0.0, 1.0), (1e9, 2e9)
_OF_A_STATE = ("CO2", "H2O", "CO", "O2", "H2")


@dataclass(frozen=True)
class Products:
    """`complete` is what the gas would be if all of it burnt, with a negative amount of O2 where it
    is rich.

    Arrays are [state], and temperatures may have further leading axes. A lean gas passes from
    `complete` to equilibrium between the two temperatures of `joins`.
    """

    complete: Moles
    pressure: Array
    joins: tuple[float, float] = JOINS_EQUILIBRIUM

    @property
    def is_rich(self) -> Array:
        return np.asarray(self.complete["O2"] < 0)

    def times(self, factor: Array) -> Products:
        return replace(self, complete={name: own * factor for name, own in self.complete.items()})

    def at(self, temperature: Array) -> Moles:
        shape = np.broadcast_shapes(temperature.shape, self.pressure.shape)
        hot, (first, second) = np.broadcast_to(temperature, shape), self.joins
        way = np.clip((hot - first) / (second - first), 0, 1)
        reacted = np.where(self.is_rich, 1, way * way * (3 - 2 * way) * (hot > FROZEN_BELOW))
        if not (reacts := reacted > 0).any():
            return self.complete
        complete = {name: np.broadcast_to(own, shape) for name, own in self.complete.items()}
        found = equilibrium(
            {name: own[reacts] for name, own in complete.items()},
            np.clip(hot[reacts], FROZEN_BELOW, HOTTEST),
            np.broadcast_to(self.pressure, shape)[reacts],
        )
        moles = {name: floats(complete.get(name, 0) * (1 - reacted)) for name in complete | found}
        for name, amount in found.items():
            moles[name][reacts] += reacted[reacts] * amount
        return moles

    def carried(self, temperature: Array) -> Array:
        """The heat in the gas above that of its complete combustion at 298.15 K: sensible and
        unburnt.
        """
        return floats(enthalpy(self.at(temperature), temperature) - self._reference())

    def unburnt(self, temperature: Array) -> Array:
        """The part of that heat which the gas would give by burning."""
        return floats(
            enthalpy(self.at(temperature), floats(STANDARD_TEMPERATURE)) - self._reference()
        )

    def _reference(self) -> Array:
        return enthalpy(self.complete, floats(STANDARD_TEMPERATURE))

    def heated(self, gas: GasState, temperature: Array) -> GasState:
        """The gas at this temperature, with the composition that it then has."""
        if (moles := self.at(temperature)) is self.complete and "CO" not in gas.fractions:
            return replace(gas, temperature=temperature)
        shares, none = mole_fractions(moles), np.zeros(temperature.shape)
        fractions = {name: shares.get(name, 0) + none for name in (*gas.fractions, *_OF_A_STATE)}
        return replace(gas, temperature=temperature, fractions=fractions)
