"""Heating values of liquid and solid fuels, J/kg."""

from __future__ import annotations

from collections.abc import Mapping

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.species import molar_mass
from gasrad_cli.combustion.stoichiometry import Fuel

LATENT_HEAT = 2.442e6
# MJ/kg for each mass percent (Channiwala and Parikh, Fuel 81 (2002) 1051)
_CHANNIWALA = {"C": 0.3491, "H": 1.1783, "S": 0.1005, "O": -0.1034, "N": -0.0151, "ash": -0.0211}


def estimated_higher_value(mass_fractions: Mapping[str, Array]) -> Array:
    """From an ultimate analysis, on the same basis. It is good to about 3 %."""
    return floats(
        1e8 * sum(_CHANNIWALA.get(part, 0) * share for part, share in mass_fractions.items())
    )


def latent_heat(fuel: Fuel) -> Array:
    """The higher heating value less the lower: what the water that the fuel makes and holds would
    give up.
    """
    return floats(LATENT_HEAT * molar_mass("H2O") * fuel.products.get("H2O", 0))
